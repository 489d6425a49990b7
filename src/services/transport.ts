/** Sends one HTTP request. It follows no redirect, and uses no proxy for loopback addresses. */

import type { AgentOptions } from "node:http";
import { text as readText } from "node:stream/consumers";
import { errorCode, errorMessage } from "../util/errors.ts";
import { isLoopback } from "./loopback.ts";

export interface HttpRequest {
  method: string;
  headers: Record<string, string>;
  body?: string;
  signal: AbortSignal;
}

interface HttpReply {
  status: number;
  text: string;
}

/** Node's types lack this option before version 24. */
const NO_PROXY = { proxyEnv: null } as AgentOptions;

/** Returns the reply, whatever its status. If none arrives, it throws an error that names the cause, as `ECONNRESET`. */
export function sendRequest(url: string, request: HttpRequest): Promise<HttpReply> {
  return (isLoopback(url) ? sendDirectly : sendByFetch)(url, request).catch((error: unknown) => {
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    throw new Error(errorCode(cause) || errorMessage(cause));
  });
}

/** `fetch` can be set to use a proxy for every address, and takes long to load for a port on which nothing listens. */
async function sendDirectly(url: string, { body, ...options }: HttpRequest): Promise<HttpReply> {
  const http = url.startsWith("https:") ? await import("node:https") : await import("node:http");
  return new Promise((resolve, reject) => {
    http
      .request(url, { ...options, agent: new http.Agent(NO_PROXY) }, (response) => {
        readText(response).then((text) => resolve({ status: response.statusCode ?? 0, text }), reject);
      })
      .on("error", reject)
      .end(body);
  });
}

/** A redirect could carry the key and the body to another host. */
async function sendByFetch(url: string, request: HttpRequest): Promise<HttpReply> {
  const response = await fetch(url, { ...request, redirect: "manual" });
  return { status: response.status, text: await response.text() };
}
