/** Embeds through a server, with timeouts. It shortens inputs that are too long, and checks which model answers. */

import { withTimeout } from "../async/deadline.ts";
import type { Settings } from "../config/settings.ts";
import { displayAddress, isTooLong, ServiceError } from "../services/http.ts";
import { UserError } from "../util/errors.ts";
import { truncate } from "../util/format.ts";
import { type EmbeddingServer, ollamaEmbeddingServer, openAiEmbeddingServer } from "./servers.ts";
import { taskPrefixes } from "./task-prefixes.ts";
import { dot, normalise } from "./vector.ts";

/** Embeds texts through a server. A failure is thrown as a `UserError`, and an abort as its reason. */
export interface RemoteEmbedder {
  /** The provider, the server and the model's name. */
  id: string;
  model: string;
  embedQuery(text: string, signal?: AbortSignal): Promise<Embeddings>;
  /** Embeds up to `MAX_EMBEDDING_BATCH` texts. One that the server refuses at any length gets a zero vector. */
  embedDocuments(texts: string[], signal?: AbortSignal): Promise<Embeddings>;
}

export interface Embeddings {
  /** A unit vector for each text. */
  vectors: Float32Array[];
  /** The vector of a fixed text that goes with every request. It tells a model from another that took its name. */
  probe: Float32Array;
}

/** Limits the texts in one request. With the probe they make 32 inputs, which is some servers' limit. */
export const MAX_EMBEDDING_BATCH = 31;

const PROBE_TEXT = "function that opens a file and counts its lines";
/** One model's vectors differ a little with the hardware and with the rest of the batch. */
const MIN_SAME_MODEL_COSINE = 0.98;
const QUERY_TIMEOUT_MS = 15_000;
const BATCH_TIMEOUT_MS = 120_000;
/** An input that the server finds too long is halved, until it has fewer characters than the minimum. */
const MAX_INPUT_LENGTH = 8000;
const MIN_INPUT_LENGTH = 128;
/** The statuses that one bad input can cause. */
const INPUT_ERRORS = [400, 422, 500];

/** Returns the remote embedder, if any, without a request. It throws if the set-up is incomplete or forbidden. */
export function remoteEmbedder(settings: Settings): RemoteEmbedder | undefined {
  const { EMBEDDING_PROVIDER: provider, EMBEDDING_MODEL: model } = settings;
  if (provider === "builtin") return undefined;
  if (model === undefined) throw new UserError(`EMBEDDING_PROVIDER=${provider} needs EMBEDDING_MODEL. Name a model.`);
  const server = (provider === "ollama" ? ollamaEmbeddingServer : openAiEmbeddingServer)(settings, model);
  const prefixes = taskPrefixes(model);
  const embed = (context: RequestContext, prefix: string, texts: string[]): Promise<Embeddings> => {
    // Servers refuse an empty input.
    const inputs = texts.map((text) => truncate(prefix + text, MAX_INPUT_LENGTH) || " ");
    return embedInputs(context, inputs).catch((error) => Promise.reject(server.explain(error)));
  };
  return {
    id: `${provider} ${displayAddress(server.address)} ${model}`,
    model,
    embedQuery: (text, signal) => embed({ server, timeoutMs: QUERY_TIMEOUT_MS, signal }, prefixes.query, [text]),
    embedDocuments: (texts, signal) => embed({ server, timeoutMs: BATCH_TIMEOUT_MS, signal }, prefixes.document, texts),
  };
}

export function isSameModel(probe: ArrayLike<number>, otherProbe: ArrayLike<number>): boolean {
  return probe.length === otherProbe.length && dot(probe, otherProbe) >= MIN_SAME_MODEL_COSINE;
}

interface RequestContext {
  server: EmbeddingServer;
  timeoutMs: number;
  signal: AbortSignal | undefined;
}

/** A refusal does not say which input it means, so a batch is split until that one stands alone. */
async function embedInputs(context: RequestContext, inputs: string[]): Promise<Embeddings> {
  try {
    return await request(context, inputs);
  } catch (error) {
    const [input, ...others] = inputs;
    const isRejected = isTooLong(error) || (error instanceof ServiceError && INPUT_ERRORS.includes(error.status ?? 0));
    if (!isRejected || input === undefined) throw error;
    if (others.length > 0) return embedHalves(context, inputs);
    if (isTooLong(error) && input.length >= MIN_INPUT_LENGTH) {
      return embedInputs(context, [truncate(input, Math.floor(input.length / 2))]);
    }
    // The input is to blame only if the server answers without it.
    const { probe } = await request(context, []);
    return { vectors: [new Float32Array(probe.length)], probe };
  }
}

async function embedHalves(context: RequestContext, inputs: string[]): Promise<Embeddings> {
  const half = Math.ceil(inputs.length / 2);
  const first = await embedInputs(context, inputs.slice(0, half));
  const second = await embedInputs(context, inputs.slice(half));
  if (!isSameModel(first.probe, second.probe)) throw invalidReplyError(context.server);
  return { vectors: [...first.vectors, ...second.vectors], probe: first.probe };
}

async function request({ server, timeoutMs, signal }: RequestContext, inputs: string[]): Promise<Embeddings> {
  const timeoutMessage =
    `The embedder at ${displayAddress(server.address)} did not answer within ${timeoutMs / 1000} s. ` +
    "Check that server, or choose a smaller EMBEDDING_MODEL.";
  const sent = [...inputs, PROBE_TEXT];
  const reply = await withTimeout({ timeoutMs, timeoutMessage, signal }, (limit) => server.embed(sent, limit));
  if (!isVectors(reply, sent.length)) throw invalidReplyError(server);
  const vectors = reply.map((numbers) => normalise(Float32Array.from(numbers)));
  const probe = vectors.pop()!;
  if (!isSameModel(probe, probe)) throw invalidReplyError(server);
  return { vectors, probe };
}

function isVectors(reply: unknown, count: number): reply is number[][] {
  return (
    Array.isArray(reply) &&
    reply.length === count &&
    reply.every((row) => Array.isArray(row) && row.length === reply[0].length && row.every(Number.isFinite))
  );
}

function invalidReplyError(server: EmbeddingServer): UserError {
  return new UserError(
    `The embedder at ${displayAddress(server.address)} did not send one vector of one size for each input. ` +
      "Check that EMBEDDING_MODEL is an embedding model.",
  );
}
