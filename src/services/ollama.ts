/** Talks to Ollama: finds its address, tells its local models from its cloud ones, and explains its failures. */

import type { Ollama } from "ollama/browser";
import * as z from "zod";
import type { Settings } from "../config/settings.ts";
import { UserError } from "../util/errors.ts";
import { displayAddress, postWithRetries, requestJson, ServiceError } from "./http.ts";
import { isLoopback } from "./loopback.ts";

export interface OllamaModel {
  name: string;
  /** Whether Ollama passes its requests on to another server. */
  isCloud: boolean;
  /** The model's capabilities, which older servers do not report. */
  capabilities?: string[];
  contextTokens?: number;
}

const DEFAULT_PORT = 11434;

const modelDetails = z.object({ remote_host: z.string().nullish(), capabilities: z.array(z.string()).nullish() });
const tagsReply = z.object({ models: z.array(modelDetails.extend({ name: z.string() })).nullable() });
const showReply = modelDetails.extend({ model_info: z.record(z.string(), z.unknown()).nullish() });

/** Reads OLLAMA_HOST as Ollama does. In `local` mode, refuses an address on another machine. */
export function ollamaAddress({ OLLAMA_HOST: host, MEMORY_MODE: mode }: Settings): string {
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
    const listed = installed.find((model) => withTag(model.name) === withTag(name));
    if (listed?.isCloud) return { ...listed, name };
    try {
      const body = JSON.stringify({ model: name });
      const details = showReply.parse(await requestJson(`${this.address}/api/show`, { body, signal }));
      const contextTokens = details.model_info?.[`${details.model_info["general.architecture"]}.context_length`];
      return {
        name,
        isCloud: Boolean(details.remote_host),
        capabilities: details.capabilities ?? listed?.capabilities,
        contextTokens: typeof contextTokens === "number" ? contextTokens : undefined,
      };
    } catch (error) {
      // Servers that imitate Ollama may have the list and no details.
      if (listed !== undefined && error instanceof ServiceError) return { ...listed, name };
      throw error;
    }
  }

  /** Returns a client that sees only successful responses, because on some failures the library writes to stdout. */
  async client(signal: AbortSignal): Promise<Ollama> {
    const { Ollama: Client } = await import("ollama/browser");
    const post: typeof fetch = (url, init) => postWithRetries(String(url), { body: String(init?.body), signal });
    return new Client({ host: this.address, fetch: post });
  }

  /** Turns a failed request into advice, and leaves any other error as it is. */
  explain(error: unknown, model?: string): unknown {
    if (!(error instanceof ServiceError)) return error;
    const server = displayAddress(this.address);
    if (error.status === undefined) {
      return new UserError(`Ollama is not reachable at ${server} (${error.message}). Start it, or check OLLAMA_HOST.`);
    }
    if (error.status === 404 && model !== undefined) {
      return new UserError(`Ollama has no model "${model}". Run \`ollama pull ${model}\`.`);
    }
    return new UserError(
      `Ollama at ${server} failed (${error.status}: ${error.message}). Check OLLAMA_HOST, the model and Ollama's log.`,
    );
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

function withTag(name: string): string {
  return (/:[^/]*$/.test(name) ? name : `${name}:latest`).toLowerCase();
}
