/** Defines a framework's description. The build checks each one against it, and `src/` imports only the types. */

import { z } from "zod";
import { pattern, word, words } from "../grammars/schema.ts";
import { routesSchema } from "./routes-schema.ts";

export const frameworkSchema = z.strictObject({
  name: word.describe("What people call it"),
  languages: words.describe("The languages of the files that it is used in"),
  detect: pattern.optional().describe("Tests a file's text for whether it may use the framework"),
  detectPath: pattern.optional().describe("Tests its path for the same"),
  routes: routesSchema.optional(),
});

export type FrameworkFile = z.infer<typeof frameworkSchema>;
