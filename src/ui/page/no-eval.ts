/** Stops zod from trying `eval`, which every host's policy reports. Import this before the MCP libraries. */

import { config } from "zod/v4/core";

config({ jitless: true });
