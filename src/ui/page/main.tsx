/** Starts the page. Its own server forbids framing, so in a frame it must be a view inside an MCP host. */

import { render } from "preact";
import { EmbeddedPage } from "./embedded.tsx";
import { LocalPage } from "./local.tsx";

render(window.parent === window ? <LocalPage /> : <EmbeddedPage />, document.body);
