/** Serves the MCP prompt `document`. It holds the structured document schema, so that no tool definition has to. */

import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  ErrorCode,
  GetPromptRequestSchema,
  ListPromptsRequestSchema,
  McpError,
} from "@modelcontextprotocol/sdk/types.js";
import * as z from "zod";
import { codeBlock, formatNumber } from "../util/format.ts";

const DOCUMENT_PROMPT = {
  name: "document",
  description: "Write a structured document and add it to the project's memory",
  arguments: [{ name: "topic", description: "What to document; by default, this conversation", required: false }],
};

export function registerPrompts(server: Server): void {
  server.registerCapabilities({ prompts: {} });
  server.setRequestHandler(ListPromptsRequestSchema, () => ({ prompts: [DOCUMENT_PROMPT] }));
  server.setRequestHandler(GetPromptRequestSchema, async ({ params }) => {
    if (params.name !== DOCUMENT_PROMPT.name) {
      throw new McpError(
        ErrorCode.InvalidParams,
        `There is no prompt ${params.name}. The one prompt is ${DOCUMENT_PROMPT.name}.`,
      );
    }
    const text = await documentPrompt(params.arguments?.topic?.trim());
    return { description: DOCUMENT_PROMPT.description, messages: [{ role: "user", content: { type: "text", text } }] };
  });
}

async function documentPrompt(topic: string | undefined): Promise<string> {
  const { MAX_BLOCK_TOKENS, MAX_SECTION_TOKENS, structuredDocument } = await import(
    "../documents/structured-schema.ts"
  );
  return [
    topic ? `Write a document on this topic:\n${codeBlock(topic)}` : "Write up what this conversation has established.",
    'Give it as JSON in the schema below: call ingest_document with the JSON as `content` and "structured" as `format`.',
    `A block holds at most ${MAX_BLOCK_TOKENS} tokens, and a section with its subsections ${formatNumber(MAX_SECTION_TOKENS)}. ` +
      "Blocks are recalled apart from each other, so let each make sense alone. " +
      "If the call is refused, correct the fields that it names and call again.",
    codeBlock(JSON.stringify(z.toJSONSchema(structuredDocument)), "json"),
  ].join("\n\n");
}
