/** A loopback stand-in for an agent's model. It makes a fixed list of tool calls, and keeps what comes back. */

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import type { JsonObject } from "../../src/util/collections.ts";

export interface ToolCall {
  tool: string;
  input: JsonObject;
}

/** One model API, as far as tool calls need it. */
export interface ModelApi {
  /** Returns the tool results in a request, oldest first, or undefined if it is not part of the conversation. */
  results(request: JsonObject): string[] | undefined;
  /** Returns the events of a reply that makes the call, or that ends the turn. It throws if the tool is not offered. */
  reply(request: JsonObject, call: ToolCall | undefined, id: string): unknown[];
}

export interface Model {
  url: string;
  results: string[];
  errors: unknown[];
  /** Every request's body, joined. */
  received: string;
  stop(): void;
}

export async function startModel(api: ModelApi, calls: ToolCall[]): Promise<Model> {
  const server = createServer(async (incoming, response) => {
    try {
      const body = await text(incoming);
      if (incoming.method !== "POST") return void response.writeHead(404).end();
      model.received += body;
      const request = JSON.parse(body);
      const results = api.results(request);
      if (results) model.results = results;
      const events = api.reply(request, results && calls[results.length], `call_${results?.length}`);
      response.writeHead(200, { "content-type": "text/event-stream" });
      response.end(events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join(""));
    } catch (error) {
      model.errors.push(error);
      response.writeHead(400).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const model: Model = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    results: [],
    errors: [],
    received: "",
    stop: () => server.close().closeAllConnections(),
  };
  return model;
}
