/** Sends the requests to a Chroma server. It follows no redirect, and uses no proxy for loopback addresses. */

import type { AgentOptions } from "node:http";
import { text as readText } from "node:stream/consumers";
import { isLoopback } from "../../services/loopback.ts";
import { errorCode, errorMessage, tryOrUndefined } from "../../util/errors.ts";

type ChromaErrorKind = "Connection" | "Redirect" | "Auth" | "NotFound" | "Unique" | "Request" | "Server";

interface Reply {
  status: number;
  text: string;
}

class ChromaError extends Error {
  constructor(
    readonly kind: ChromaErrorKind,
    message: string,
  ) {
    super(message);
  }
}

const KIND_BY_STATUS: Record<number, ChromaErrorKind> = { 401: "Auth", 403: "Auth", 404: "NotFound", 409: "Unique" };
/** Node's types lack this option before version 24. */
const NO_PROXY = { proxyEnv: null } as AgentOptions;

export function isChromaError(error: unknown, kind: ChromaErrorKind): boolean {
  return error instanceof ChromaError && error.kind === kind;
}

/** Serves as the client library's `fetch`. It returns only a successful JSON response, and throws for any other. */
export async function fetchChroma(request: Request, signal: AbortSignal): Promise<Response> {
  const send = isLoopback(request.url) ? sendDirectly : sendByFetch;
  const { status, text } = await send(request, signal).catch((error: unknown) => {
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    throw new ChromaError("Connection", errorCode(cause) || errorMessage(cause));
  });
  const json: { message?: unknown; error?: unknown } | null | undefined = tryOrUndefined(() =>
    JSON.parse(text || "{}"),
  );
  if (status >= 300) {
    const kind = KIND_BY_STATUS[status] ?? (status >= 500 ? "Server" : status >= 400 ? "Request" : "Redirect");
    const isPlainText = json === undefined && !text.includes("<");
    const reason = isPlainText ? text : (json?.message ?? json?.error);
    throw new ChromaError(kind, `HTTP ${status}${typeof reason === "string" ? `, ${reason}` : ""}`);
  }
  if (json === undefined) throw new ChromaError("Request", "its reply is not JSON");
  return new Response(text || "{}", { headers: { "content-type": "application/json" } });
}

/** `fetch` can be set to use a proxy for every address, and has no option to do without it. */
async function sendDirectly(request: Request, signal: AbortSignal): Promise<Reply> {
  const http = request.url.startsWith("https:") ? await import("node:https") : await import("node:http");
  const body = await request.text();
  const { method, headers } = request;
  const options = { method, headers: Object.fromEntries(headers), signal, agent: new http.Agent(NO_PROXY) };
  return new Promise((resolve, reject) => {
    http
      .request(request.url, options, (response) => {
        readText(response).then((text) => resolve({ status: response.statusCode ?? 0, text }), reject);
      })
      .on("error", reject)
      .end(body);
  });
}

/** A redirect could carry the key and the records to another host. */
async function sendByFetch(request: Request, signal: AbortSignal): Promise<Reply> {
  const response = await fetch(request, { signal, redirect: "manual" });
  return { status: response.status, text: await response.text() };
}
