/** Adapts the two kinds of embedding server: Ollama, and any that is compatible with OpenAI. */

import type { Settings } from "../config/settings.ts";
import { isLoopback } from "../services/loopback.ts";
import { hasCloudTag, OllamaApi } from "../services/ollama.ts";
import { callOpenAi, explainOpenAiFailure, type OpenAiServer } from "../services/openai.ts";
import { UserError } from "../util/errors.ts";

export interface EmbeddingServer {
  address: string;
  /** Returns what the server sent for the inputs, in their order and not yet checked. */
  embed(inputs: string[], signal: AbortSignal): Promise<unknown>;
  /** Turns a failure of `embed` into advice. */
  explain(error: unknown): unknown;
}

export function ollamaEmbeddingServer(settings: Settings, model: string): EmbeddingServer {
  const ollama = new OllamaApi(settings);
  const cloudModelError = new UserError(
    `"${model}" runs in Ollama's cloud, and nothing leaves this machine in local mode. Choose another EMBEDDING_MODEL.`,
  );
  let mustVerifyLocal = settings.MEMORY_MODE === "local";
  if (mustVerifyLocal && hasCloudTag(model)) throw cloudModelError;
  return {
    address: ollama.address,
    explain: (error) => ollama.explain(error, model),
    async embed(input, signal): Promise<unknown> {
      if (mustVerifyLocal) {
        const installed = await ollama.listModels(signal);
        if ((await ollama.inspectModel(model, installed, signal)).isCloud) throw cloudModelError;
        mustVerifyLocal = false;
      }
      return ollama.embed(model, input, signal);
    },
  };
}

export function openAiEmbeddingServer(settings: Settings, model: string): EmbeddingServer {
  const address = settings.EMBEDDING_BASE_URL;
  if (address === undefined) {
    throw new UserError("EMBEDDING_PROVIDER=openai needs EMBEDDING_BASE_URL, such as https://api.openai.com/v1.");
  }
  if (settings.MEMORY_MODE === "local" && !isLoopback(address)) {
    throw new UserError(
      "EMBEDDING_BASE_URL is not this machine, and nothing leaves it in local mode. " +
        "Set EMBEDDING_PROVIDER=builtin, or choose another MEMORY_MODE.",
    );
  }
  const server: OpenAiServer = {
    baseUrl: address,
    apiKey: settings.EMBEDDING_API_KEY,
    settingNames: { baseUrl: "EMBEDDING_BASE_URL", apiKey: "EMBEDDING_API_KEY", model: "EMBEDDING_MODEL" },
  };
  return {
    address,
    explain: (error) => explainOpenAiFailure(error, server),
    async embed(input, signal): Promise<unknown> {
      // The library's default is base64, which many compatible servers do not offer.
      const { data } = await callOpenAi(server, signal, (client) =>
        client.embeddings.create({ model, input, encoding_format: "float" }),
      );
      return Array.isArray(data) && data.sort((left, right) => left.index - right.index).map((item) => item.embedding);
    },
  };
}
