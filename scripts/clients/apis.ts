/** Implements the three model APIs that the agents speak. */

import assert from "node:assert/strict";
import { isObject, type JsonObject } from "../../src/util/collections.ts";
import type { ModelApi } from "./model.ts";

const LAST_WORDS = "Done.";

/** OpenAI's Responses API, in which Codex groups each server's tools in a namespace. */
export const responsesApi: ModelApi = {
  results: ({ input }) =>
    objectsIn(input).flatMap(({ type, output }) => (type === "function_call_output" ? [textIn(output)] : [])),
  reply({ tools }, call, id) {
    const offered = objectsIn(tools).flatMap((group) =>
      objectsIn(group.tools).map(({ name }) => ({ name, namespace: group.name })),
    );
    const item = call
      ? { type: "function_call", call_id: id, ...offer(offered, call.tool), arguments: JSON.stringify(call.input) }
      : { type: "message", role: "assistant", content: [{ type: "output_text", text: LAST_WORDS }] };
    return [
      { type: "response.created", response: { id } },
      { type: "response.output_item.done", item },
      { type: "response.completed", response: { id } },
    ];
  },
};

export const geminiApi: ModelApi = {
  results: ({ contents, tools }) =>
    objectsIn(tools).length === 0
      ? undefined
      : objectsIn(contents)
          .flatMap(({ parts }) => objectsIn(parts))
          .flatMap(({ functionResponse }) => objectsIn([functionResponse]).map(({ response }) => textIn(response))),
  reply({ tools }, call) {
    const offered = objectsIn(tools).flatMap(({ functionDeclarations }) => objectsIn(functionDeclarations));
    const part = call
      ? { functionCall: { name: offer(offered, call.tool).name, args: call.input } }
      : { text: LAST_WORDS };
    return [{ candidates: [{ content: { role: "model", parts: [part] }, finishReason: "STOP" }] }];
  },
};

export const chatCompletionsApi: ModelApi = {
  results: ({ messages, tools }) =>
    objectsIn(tools).length === 0
      ? undefined
      : objectsIn(messages).flatMap(({ role, content }) => (role === "tool" ? [textIn(content)] : [])),
  reply({ tools }, call, id) {
    const offered = objectsIn(tools).flatMap((tool) => objectsIn([tool.function]));
    const called = call && { name: offer(offered, call.tool).name, arguments: JSON.stringify(call.input) };
    const delta = called
      ? { tool_calls: [{ index: 0, id, type: "function", function: called }] }
      : { content: LAST_WORDS };
    return [{ id, choices: [{ index: 0, delta, finish_reason: called ? "tool_calls" : "stop" }] }];
  },
};

/** Agents put the server's name before a tool's. */
function offer(offered: JsonObject[], tool: string): JsonObject {
  return offered.find(({ name }) => String(name).endsWith(tool)) ?? assert.fail(`The model was not offered ${tool}.`);
}

function objectsIn(list: unknown): JsonObject[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

function textIn(value: unknown): string {
  return typeof value === "object" && value !== null ? Object.values(value).map(textIn).join("\n") : String(value);
}
