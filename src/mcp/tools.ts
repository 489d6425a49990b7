/** Describes operations as MCP tools. */

import type { Tool, ToolAnnotations } from "@modelcontextprotocol/sdk/types.js";
import { parametersOf, WORKSPACE_INPUT } from "../operations/core/input.ts";
import type { Operation } from "../operations/core/operation.ts";
import type { JsonObject } from "../util/collections.ts";
import { oneLine } from "../util/format.ts";

export const INSTRUCTIONS =
  "code-memory keeps a live index of this codebase, and its saved decisions. To find where or how something is done, " +
  "call query_memory before grep or reading files, then get_symbol on a citation. Use grep only for every literal " +
  "occurrence. Call get_brief once at the start, trace_symbol before changing shared code, and save_to_memory for " +
  "decisions worth keeping. Repeat citations as #path:line. `workspace` (a path, name or id) defaults to the open project.";

/** Hints that equal MCP's defaults are omitted. */
const ANNOTATIONS = {
  read: { readOnlyHint: true, openWorldHint: false },
  write: { destructiveHint: false, openWorldHint: false },
  destroy: { destructiveHint: true, openWorldHint: false },
} satisfies Record<string, ToolAnnotations>;

export function toolDefinition({ tool, input }: Operation): Tool {
  const { name, description, effect, hidden = [] } = tool!;
  const parameters = parametersOf(input).filter((parameter) => !hidden.includes(parameter.name));
  const required = parameters.flatMap((parameter) => (parameter.required ? [parameter.name] : []));
  const properties = Object.fromEntries([
    ...parameters.map(({ name, schema }) => [name, schema]),
    // The instructions describe it once for all tools.
    ...parametersOf(WORKSPACE_INPUT).map(({ name, schema: { type } }) => [name, { type }]),
  ]);
  return {
    name,
    description,
    inputSchema: { type: "object", properties, required: required.length > 0 ? required : undefined },
    annotations: ANNOTATIONS[effect],
  };
}

/** Returns the arguments that the tool takes, and a notice of any other. A refusal would break released callers. */
export function knownArguments(operation: Operation, sent: JsonObject = {}): { given: JsonObject; notice?: string } {
  const known = Object.keys(toolDefinition(operation).inputSchema.properties!);
  const given = Object.fromEntries(Object.entries(sent).filter(([name]) => known.includes(name)));
  const unknown = Object.keys(sent).filter((name) => !known.includes(name) && sent[name] !== null);
  if (unknown.length === 0) return { given };
  const names = oneLine(unknown.join(", "), 200);
  return { given, notice: `Ignored: ${names}. ${operation.tool!.name} takes only ${known.join(", ")}.` };
}
