/** Talks to Ollama: finds its address, tells its local models from its cloud ones, and explains its failures. */

import type { ChatRequest, ChatResponse, Ollama } from "ollama/browser";
import * as z from "zod";
import { withTimeout } from "../async/deadline.ts";
import type { Settings } from "../config/settings.ts";
import { UserError } from "../util/errors.ts";
import { displayAddress, postWithRetries, requestJson, ServiceError } from "./http.ts";
import { isLoopback } from "./loopback.ts";
import { sendKeepingLoad } from "./ollama-load.ts";

export interface OllamaModel {
  name: string;
  /** Whether Ollama passes its requests on to another server. */
  isCloud: boolean;
  /** The model's capabilities, which older servers do not report. */
  capabilities?: string[];
  architecture?: string;
  contextTokens?: number;
}

const DEFAULT_PORT = 11434;
/** Ollama lists its loaded models at once, unless one of them is still loading. */
const LOADED_LIST_TIMEOUT_MS = 1000;

const modelDetails = z.object({ remote_host: z.string().nullish(), capabilities: z.array(z.string()).nullish() });
const tagsReply = z.object({ models: z.array(modelDetails.extend({ name: z.string() })).nullable() });
const loadedReply = z.object({ models: z.array(z.object({ name: z.string(), context_length: z.number().nullish() })) });
const showReply = modelDetails.extend({ model_info: z.record(z.string(), z.unknown()).nullish() });

/** Reads OLLAMA_HOST as Ollama does. In `local` mode, refuses an address on another machine. */
export function ollamaAddress({ OLLAMA_HOST, MEMORY_MODE: mode }: Settings): string {
  // Windows' `set` keeps the quotes around a value.
  const host = OLLAMA_HOST.replace(/^["'\s]+|["'\s]+$/g, "") || "127.0.0.1";
  const address = host.includes("://") ? host : `http://${withPort(host)}`;
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    throw new UserError(`OLLAMA_HOST is not an address. Use a form such as 127.0.0.1:${DEFAULT_PORT}.`);
  }
  const url = new URL(address);
  // These two mean "listen everywhere", and Windows cannot connect to them.
  if (url.hostname === "0.0.0.0") url.hostname = "127.0.0.1";
  if (url.hostname === "[::]") url.hostname = "[::1]";
  if (mode === "local" && !isLoopback(url)) {
    throw new UserError(
      `OLLAMA_HOST (${url.host}) is not this machine, and nothing leaves it in local mode. ` +
        "To use that server, set MEMORY_MODE=hybrid; without DEEPSEEK_API_KEY, that uses Ollama alone.",
    );
  }
  return url.href.replace(/\/$/, "");
}

/** Calls the Ollama server that the settings name. */
export class OllamaApi {
  readonly address: string;

  constructor(settings: Settings) {
    this.address = ollamaAddress(settings);
  }

  /** Lists the installed models, newest first. It loads no library, so it fails at once when Ollama is not running. */
  async listModels(signal: AbortSignal): Promise<OllamaModel[]> {
    const reply = tagsReply.safeParse(await requestJson(`${this.address}/api/tags`, { signal }));
    if (!reply.success) throw new ServiceError("its reply is not a list of models", 200);
    return (reply.data.models ?? []).map(({ name, remote_host, capabilities }) => ({
      name,
      isCloud: hasCloudTag(name) || Boolean(remote_host),
      capabilities: capabilities ?? undefined,
    }));
  }

  /** Returns all that Ollama knows of a model, given the list of those installed. */
  async inspectModel(name: string, installed: OllamaModel[], signal: AbortSignal): Promise<OllamaModel> {
    // Ollama would pass even this question on to its cloud.
    if (hasCloudTag(name)) return { name, isCloud: true };
    const listed = installed.find((model) => listedName(model.name) === listedName(name));
    if (listed?.isCloud) return { ...listed, name };
    try {
      const body = JSON.stringify({ model: name });
      const details = showReply.parse(await requestJson(`${this.address}/api/show`, { body, signal }));
      const architecture = details.model_info?.["general.architecture"]?.toString();
      const contextTokens = details.model_info?.[`${architecture}.context_length`];
      return {
        name,
        isCloud: Boolean(details.remote_host),
        capabilities: details.capabilities ?? listed?.capabilities,
        architecture,
        contextTokens: typeof contextTokens === "number" ? contextTokens : undefined,
      };
    } catch (error) {
      // Servers that imitate Ollama may have the list and no details.
      if (listed !== undefined && error instanceof ServiceError) return { ...listed, name };
      throw error;
    }
  }

  /** Returns the context with which the model is loaded, or undefined if it is not, or if Ollama does not say. */
  async loadedContextTokens(name: string, signal: AbortSignal): Promise<number | undefined> {
    const timeout = { timeoutMs: LOADED_LIST_TIMEOUT_MS, timeoutMessage: "Ollama is busy.", signal };
    const reply = await withTimeout(timeout, (limit) => requestJson(`${this.address}/api/ps`, { signal: limit })).catch(
      () => signal.throwIfAborted(),
    );
    const loaded = loadedReply
      .safeParse(reply)
      .data?.models.find((model) => listedName(model.name) === listedName(name));
    return loaded?.context_length ?? undefined;
  }

  /** Throws if Ollama says that nobody is signed in to its cloud. Older servers cannot tell. */
  async assertSignedIn(signal: AbortSignal): Promise<void> {
    await requestJson(`${this.address}/api/me`, { body: "{}", signal }).catch((error: unknown) => {
      if (error instanceof ServiceError && error.status === 401) throw this.explain(error);
    });
  }

  chat(request: Omit<ChatRequest, "stream">, isCloud: boolean, signal: AbortSignal): Promise<ChatResponse> {
    // Ollama would silently cut a prompt that is too long. `shift: false` also stops that, but reloads the model.
    const whole = { ...request, stream: false, truncate: false } as const;
    const send = async (limit: AbortSignal): Promise<ChatResponse> => (await this.client(limit)).chat(whole);
    if (isCloud) return send(signal);
    const body = JSON.stringify({ model: request.model, options: request.options, stream: false });
    return sendKeepingLoad(
      send,
      (limit) => requestJson(`${this.address}/api/generate`, { body, signal: limit }),
      signal,
    );
  }

  /** Returns what Ollama sent for the inputs, not yet checked. */
  async embed(model: string, inputs: string[], signal: AbortSignal): Promise<unknown> {
    const sending = (input: string[]) => async (limit: AbortSignal) =>
      (await (await this.client(limit)).embed({ model, input, truncate: true })).embeddings;
    return hasCloudTag(model) ? sending(inputs)(signal) : sendKeepingLoad(sending(inputs), sending([]), signal);
  }

  /** Turns a failed request into advice, and leaves any other error as it is. */
  explain(error: unknown, model?: string): unknown {
    if (!(error instanceof ServiceError)) return error;
    const server = displayAddress(this.address);
    if (error.status === undefined) {
      return new UserError(`Ollama is not reachable at ${server} (${error.message}). Start it, or check OLLAMA_HOST.`);
    }
    if (error.status === 401) {
      return new UserError(
        `Ollama at ${server} refused the request (401: ${error.message}). For a cloud model, run \`ollama signin\`.`,
      );
    }
    if (error.status === 404 && model !== undefined) {
      return new UserError(`Ollama has no model "${model}". Run \`ollama pull ${model}\`.`);
    }
    return new UserError(
      `Ollama at ${server} failed (${error.status}: ${error.message}). Check OLLAMA_HOST, the model and Ollama's log.`,
    );
  }

  /** Returns a client that sees only successful responses, because on some failures the library writes to stdout. */
  private async client(signal: AbortSignal): Promise<Ollama> {
    const { Ollama: Client } = await import("ollama/browser");
    const post: typeof fetch = (url, init) => postWithRetries(String(url), { body: String(init?.body), signal });
    return new Client({ host: this.address, fetch: post });
  }
}

export function hasCloudTag(name: string): boolean {
  return /:(?:[^:/]*-)?cloud$/i.test(name);
}

/** Completes `host`, `:port` or a bare IPv6 address, each of which may be followed by a path. */
function withPort(hostAndPath: string): string {
  const [authority = "", ...path] = hostAndPath.split("/");
  const isBareIpv6 = /^[\da-f]*:[\da-f]*:[\da-f:]*$/i.test(authority);
  const host = isBareIpv6 ? `[${authority}]` : authority.replace(/^:/, "127.0.0.1:");
  return [/:\d+$/.test(host) ? host : `${host}:${DEFAULT_PORT}`, ...path].join("/");
}

/** Returns the name as Ollama lists it: with a tag, and without the default registry. */
function listedName(name: string): string {
  const tagged = /:[^/]*$/.test(name) ? name : `${name}:latest`;
  return tagged.toLowerCase().replace(/^(?:registry\.ollama\.ai\/)?library\//, "");
}
