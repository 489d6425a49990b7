/** Talks to DeepSeek and other OpenAI-compatible servers, and explains their failures. */

import type OpenAI from "openai";
import * as z from "zod";
import { UserError } from "../util/errors.ts";
import { displayAddress, isOutOfCredit, postWithRetries, requestJson, ServiceError } from "./http.ts";

export interface OpenAiServer {
  baseUrl: string;
  apiKey: string | undefined;
  /** The settings to name when something is wrong. */
  settingNames: { baseUrl: string; apiKey: string; model: string };
}

/** Reports that the server needs a key, and that none is set. */
export class MissingKeyError extends UserError {}

const KEY_STATUSES = [401, 403];
const NO_LIST_STATUSES = [404, 405];

const models = z.array(z.object({ id: z.string() }));
/** Some servers send the bare list. */
const modelsReply = z.union([models, z.object({ data: models }).transform(({ data }) => data)]);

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

/** Returns the names of the server's models, or undefined if it has no such list. Its failures are explained. */
export async function listModels(server: OpenAiServer, signal: AbortSignal): Promise<string[] | undefined> {
  try {
    const reply = await requestJson(`${server.baseUrl.replace(/\/+$/, "")}/models`, { apiKey: server.apiKey, signal });
    return modelsReply.safeParse(reply).data?.map(({ id }) => id);
  } catch (error) {
    if (error instanceof ServiceError && NO_LIST_STATUSES.includes(error.status ?? 0)) return undefined;
    throw explainOpenAiFailure(error, server);
  }
}

/** Throws if the server wants a key even for its list of models. Any other failure is left for the next request. */
export async function assertNeedsNoKey(server: OpenAiServer, signal: AbortSignal): Promise<void> {
  await listModels(server, signal).catch((error: unknown) => {
    if (error instanceof MissingKeyError) throw error;
  });
}

/** Turns a failed request into advice, and leaves any other error as it is. */
export function explainOpenAiFailure(error: unknown, { baseUrl, apiKey, settingNames }: OpenAiServer): unknown {
  if (!(error instanceof ServiceError)) return error;
  const server = displayAddress(baseUrl);
  const { status, message } = error;
  if (status === undefined) {
    return new UserError(`Cannot reach ${server} (${message}). Check the network and ${settingNames.baseUrl}.`);
  }
  if (apiKey === undefined && KEY_STATUSES.includes(status)) {
    const setting = settingNames.apiKey;
    return new MissingKeyError(`${setting} is not set, and ${server} needs a key (${status}). Check ${setting}.`);
  }
  // The reason is left out here, because servers quote a part of the key in it.
  if (status === 401) return new UserError(`${server} refused the API key (401). Check ${settingNames.apiKey}.`);
  if (isOutOfCredit(error)) {
    return new UserError(`The account at ${server} is out of credit (${status}). Top up its balance.`);
  }
  if (status === 429 || status >= 500) {
    return new UserError(`${server} is overloaded or failing (${status}: ${message}). Try again later.`);
  }
  return new UserError(
    `The request to ${server} failed (${status}: ${message}). Check ${settingNames.model} and ${settingNames.baseUrl}.`,
  );
}
