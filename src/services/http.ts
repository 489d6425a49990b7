/** Sends JSON requests to the model services, retries them, and classifies their failures. */

import { setTimeout as sleep } from "node:timers/promises";
import { hideApiKeys } from "../secrets/api-keys.ts";
import { errorMessage, tryOrUndefined } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import { type HttpRequest, sendRequest } from "./transport.ts";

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

const MAX_REASON_LENGTH = 200;
const RETRY_DELAYS_MS = [250, 1000];

/** Returns a successful response's JSON. An abort is thrown as its reason, and other failures as a `ServiceError`. */
export async function requestJson(url: string, request: ServiceRequest): Promise<unknown> {
  const { status, text } = await sendRequest(url, toHttpRequest(request)).catch((error: unknown) => {
    request.signal.throwIfAborted();
    throw new ServiceError(errorMessage(error));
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

function toHttpRequest({ body, apiKey, signal }: ServiceRequest): HttpRequest {
  const headers: Record<string, string> = { accept: "application/json", "user-agent": "code-memory" };
  if (body !== undefined) headers["content-type"] = "application/json";
  if (apiKey !== undefined) headers.authorization = `Bearer ${apiKey}`;
  return { method: body === undefined ? "GET" : "POST", headers, body, signal };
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
