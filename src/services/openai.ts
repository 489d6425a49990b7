/** Talks to DeepSeek and other OpenAI-compatible servers, and explains their failures. */

import type OpenAI from "openai";
import { UserError } from "../util/errors.ts";
import { displayAddress, postWithRetries, ServiceError } from "./http.ts";

export interface OpenAiServer {
  baseUrl: string;
  apiKey: string | undefined;
  /** The settings to name when something is wrong. */
  settingNames: { baseUrl: string; apiKey: string; model: string };
}

/** Makes one call. The library shapes its path and body; the headers are ours, so no `OPENAI_*` variable is sent. */
export async function callOpenAi<Result>(
  { baseUrl, apiKey }: OpenAiServer,
  signal: AbortSignal,
  call: (client: OpenAI) => Promise<Result>,
): Promise<Result> {
  const { default: Client } = await import("openai");
  let failure: unknown;
  const client = new Client({
    baseURL: baseUrl,
    apiKey: "unused",
    adminAPIKey: null,
    organization: null,
    project: null,
    // The library logs to stdout, and its pauses between retries cannot be aborted.
    logLevel: "off",
    maxRetries: 0,
    fetch: (url, init) =>
      postWithRetries(String(url), { body: String(init?.body), apiKey, signal }).catch((error: unknown) => {
        failure = error;
        throw error;
      }),
  });
  try {
    return await call(client);
  } catch (error) {
    // The library replaces a failure of `fetch` with a vaguer one of its own.
    throw failure ?? error;
  }
}

/** Turns a failed request into advice, and leaves any other error as it is. */
export function explainOpenAiFailure(error: unknown, { baseUrl, settingNames }: OpenAiServer): unknown {
  if (!(error instanceof ServiceError)) return error;
  const server = displayAddress(baseUrl);
  const { status, message } = error;
  if (status === undefined) {
    return new UserError(`Cannot reach ${server} (${message}). Check the network and ${settingNames.baseUrl}.`);
  }
  // The reason is left out here, because servers quote a part of the key in it.
  if (status === 401) return new UserError(`${server} refused the API key (401). Check ${settingNames.apiKey}.`);
  if (status === 402) return new UserError(`The account at ${server} is out of credit (402). Top up its balance.`);
  if (status === 429 || status >= 500) {
    return new UserError(`${server} is overloaded or failing (${status}: ${message}). Try again later.`);
  }
  return new UserError(
    `The request to ${server} failed (${status}: ${message}). Check ${settingNames.model} and ${settingNames.baseUrl}.`,
  );
}
