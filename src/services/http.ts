/** Sends HTTP requests to the model services. It follows no redirect, and uses no proxy for loopback addresses. */

import type { RequestOptions } from "node:http";
import { text as readText } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { hideApiKeys } from "../secrets/api-keys.ts";
import { errorCode, errorMessage, tryOrUndefined } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import { isLoopback } from "./loopback.ts";

export interface ServiceRequest {
  /** The JSON to post. Without it, the request is a GET. */
  body?: string;
  apiKey?: string;
  signal: AbortSignal;
}

/** Reports a failed request. Its message is the service's own reason, on one line and without our keys. */
export class ServiceError extends Error {
  constructor(
    reason: string,
    /** The HTTP status, or undefined when no complete response arrived. */
    readonly status?: number,
    /** The service's own names for this kind of failure. */
    readonly codes: string[] = [],
  ) {
    super(oneLine(hideApiKeys(reason), MAX_REASON_LENGTH).replace(/\.$/, ""));
  }
}

interface RawResponse {
  status: number;
  text: string;
}

const MAX_REASON_LENGTH = 200;
const RETRY_DELAYS_MS = [250, 1000];

/** Returns a successful response's JSON. An abort is thrown as its reason, and other failures as a `ServiceError`. */
export async function requestJson(url: string, request: ServiceRequest): Promise<unknown> {
  const send = isLoopback(url) ? sendDirectly : sendByFetch;
  const { status, text } = await send(url, request).catch((error: unknown) => {
    request.signal.throwIfAborted();
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    throw new ServiceError(errorCode(cause) || errorMessage(cause));
  });
  if (status >= 300 && status < 400) throw new ServiceError("it redirects, and redirects are not followed", status);
  const json: unknown = tryOrUndefined(() => JSON.parse(text)) ?? undefined;
  const failure = failureIn(json);
  if (failure !== undefined) throw new ServiceError(failure.message, status, failure.codes);
  if (status >= 400) throw new ServiceError(text || "no reason given", status);
  if (json === undefined) throw new ServiceError("its reply is not JSON", status);
  return json;
}

/** Serves as a client library's `fetch`. It retries, twice at most, after an overload or a dropped connection. */
export async function postWithRetries(url: string, options: ServiceRequest): Promise<Response> {
  for (let attempt = 0; ; attempt++) {
    try {
      return Response.json(await requestJson(url, options));
    } catch (error) {
      if (attempt === RETRY_DELAYS_MS.length || !isTransient(error)) throw error;
      await sleep(RETRY_DELAYS_MS[attempt], undefined, { signal: options.signal });
    }
  }
}

/** Tells whether the service refused its input for being longer than the model's context. */
export function isTooLong(error: unknown): boolean {
  if (!(error instanceof ServiceError) || error.status === 429) return false;
  const wording =
    /context (?:length|size|window)|too (?:long|large|many tokens)|max(?:imum)?\b.*\btokens|less than \d+ tokens/i;
  return error.status === 413 || wording.test(error.message);
}

/** Tells whether the account must be topped up. OpenAI says so with the status of a rate limit. */
export function isOutOfCredit({ status, codes }: ServiceError): boolean {
  return status === 402 || codes.includes("insufficient_quota");
}

/** Tells whether nothing listens at the address. */
export function isUnreachable(error: unknown): boolean {
  return error instanceof ServiceError && error.message === "ECONNREFUSED";
}

/** Returns the address without its password and query, so that it may be shown. */
export function displayAddress(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname.replace(/\/$/, "");
}

function isTransient(error: unknown): boolean {
  if (!(error instanceof ServiceError) || isTooLong(error) || isOutOfCredit(error)) return false;
  if (error.status === undefined) return /ECONNRESET|EPIPE|UND_ERR_SOCKET/.test(error.message);
  return [408, 429, 500, 502, 503, 504].includes(error.status);
}

/** `fetch` can be set to use a proxy for every address, and takes long to load for a port on which nothing listens. */
async function sendDirectly(url: string, request: ServiceRequest): Promise<RawResponse> {
  const http = url.startsWith("https:") ? await import("node:https") : await import("node:http");
  return new Promise((resolve, reject) => {
    http
      .request(url, { ...optionsOf(request), agent: false }, (response) => {
        readText(response).then((text) => resolve({ status: response.statusCode ?? 0, text }), reject);
      })
      .on("error", reject)
      .end(request.body);
  });
}

async function sendByFetch(url: string, request: ServiceRequest): Promise<RawResponse> {
  const response = await fetch(url, { ...optionsOf(request), body: request.body, redirect: "manual" });
  return { status: response.status, text: await response.text() };
}

function optionsOf({ body, apiKey, signal }: ServiceRequest): RequestInit & RequestOptions {
  const headers: Record<string, string> = { accept: "application/json", "user-agent": "code-memory" };
  if (body !== undefined) headers["content-type"] = "application/json";
  if (apiKey !== undefined) headers.authorization = `Bearer ${apiKey}`;
  return { method: body === undefined ? "GET" : "POST", headers, signal };
}

/** Ollama's `error` is a string, and that of an OpenAI-compatible server is an object, which some put in a list. */
function failureIn(json: unknown): { message: string; codes: string[] } | undefined {
  const body = (Array.isArray(json) ? json[0] : json) as { error?: string | Record<string, unknown> } | undefined;
  const error = body?.error;
  if (!error) return undefined;
  if (typeof error === "string") return { message: error, codes: [] };
  const message = typeof error.message === "string" ? error.message : JSON.stringify(error);
  return { message, codes: [error.code, error.type].filter((code) => typeof code === "string") };
}
