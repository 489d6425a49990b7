/** Defines the schema of a document that an agent has already structured. The MCP prompt `document` carries it. */

import * as z from "zod";

export const MAX_BLOCK_TOKENS = 512;
export const MAX_SECTION_TOKENS = 8192;

const nonBlank = z.string().regex(/\S/, "must not be blank");

const block = z.strictObject({
  type: z.enum(["text", "code", "data", "diagram"]),
  content: nonBlank.describe("Prose, source code, data as JSON, CSV or a table, or a diagram's source"),
  language: z
    .string()
    .regex(/^[\w+#.-]{1,40}$/, "must be one word, such as python, csv or mermaid")
    .optional(),
  caption: z.string().optional(),
});

const section = z.strictObject({
  id: nonBlank.optional().describe("A unique name, for cross-references"),
  title: nonBlank,
  blocks: z.array(block).optional(),
  get subsections() {
    return z.array(section).optional();
  },
});

export const structuredDocument = z.strictObject({
  title: nonBlank.optional(),
  summary: z.string().optional(),
  keywords: z.array(z.string()).optional(),
  sections: z.array(section).min(1),
  cross_references: z
    .array(z.strictObject({ from: nonBlank, to: nonBlank, label: z.string().optional() }))
    .optional()
    .describe("Links between sections, by their ids"),
});

export type StructuredDocument = z.infer<typeof structuredDocument>;
export type StructuredSection = z.infer<typeof section>;
export type StructuredBlock = z.infer<typeof block>;
