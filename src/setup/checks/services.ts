/** Checks the servers that the settings name. Only in `cloud` and `hybrid` mode is another machine contacted. */

import { withTimeout } from "../../async/deadline.ts";
import type { Settings } from "../../config/settings.ts";
import { remoteEmbedder } from "../../embed/remote.ts";
import { checkOllama } from "../../llm/models.ts";
import { displayAddress, requestJson, ServiceError } from "../../services/http.ts";
import { isLoopback } from "../../services/loopback.ts";
import { hasCloudTag, ollamaAddress } from "../../services/ollama.ts";
import { explainOpenAiFailure } from "../../services/openai.ts";
import { type CheckResult, ok, skipped } from "./check.ts";
import { checkVectorStore } from "./vector-store.ts";

const KEY_TIMEOUT_MS = 10_000;
const REMOTE_SKIPPED = "It is on another machine, which doctor does not contact with MEMORY_MODE=off.";

/** Checks the vector store. In `local` mode the store itself refuses another machine, and says so. */
export async function checkChroma(settings: Settings): Promise<CheckResult> {
  const { MEMORY_MODE, VECTOR_STORE, CHROMA_URL } = settings;
  const isRemote = VECTOR_STORE !== "sqlite" && CHROMA_URL !== undefined && !isLoopback(CHROMA_URL);
  return MEMORY_MODE === "off" && isRemote ? skipped(REMOTE_SKIPPED) : checkVectorStore(settings);
}

export async function checkEmbedder(settings: Settings): Promise<CheckResult> {
  const embedder = remoteEmbedder(settings);
  if (embedder === undefined) return ok("The built-in model serves.");
  const address = settings.EMBEDDING_PROVIDER === "ollama" ? ollamaAddress(settings) : settings.EMBEDDING_BASE_URL!;
  const isRemote = !isLoopback(address) || hasCloudTag(embedder.model);
  if (settings.MEMORY_MODE === "off" && isRemote) return skipped(REMOTE_SKIPPED);
  const { probe } = await embedder.embedQuery("probe");
  return ok(`${embedder.model} answers at ${displayAddress(address)}, with ${probe.length} dimensions.`);
}

export async function checkChatModel(settings: Settings): Promise<CheckResult> {
  const { MEMORY_MODE: mode } = settings;
  if (mode === "off" || mode === "cloud") return skipped(`MEMORY_MODE=${mode} does not use it.`);
  const found = await checkOllama(settings);
  if ("model" in found) return ok(`It answers, and has ${found.model}.`);
  const effect = mode === "local" ? "Questions get their sources, but no written answer" : "No local model answers";
  return { outcome: "warning", detail: `${effect}.`, fix: found.problem };
}

/** Checks the DeepSeek key by listing the models, which costs nothing. */
export async function checkKey(settings: Settings): Promise<CheckResult> {
  const { MEMORY_MODE: mode, DEEPSEEK_API_KEY: apiKey, DEEPSEEK_BASE_URL: baseUrl } = settings;
  if (mode === "off" || mode === "local") return skipped(`MEMORY_MODE=${mode} does not use it.`);
  if (apiKey === undefined) {
    const fix = `Set it in .env in ${settings.CODE_MEMORY_HOME}, or set MEMORY_MODE to local or off.`;
    return { outcome: "failure", detail: `MEMORY_MODE=${mode} needs DEEPSEEK_API_KEY.`, fix };
  }
  const server = displayAddress(baseUrl);
  const timeoutMessage = `${server} does not respond. Check the network and DEEPSEEK_BASE_URL.`;
  try {
    await withTimeout({ timeoutMs: KEY_TIMEOUT_MS, timeoutMessage }, (signal) =>
      requestJson(`${baseUrl.replace(/\/+$/, "")}/models`, { apiKey, signal }),
    );
    return ok(`${server} accepts it.`);
  } catch (error) {
    if (error instanceof ServiceError && [404, 405].includes(error.status ?? 0)) {
      const fix = "If questions get no written answer, check DEEPSEEK_BASE_URL.";
      return { outcome: "warning", detail: `${server} lists no models, so the key could not be tried.`, fix };
    }
    const settingNames = { baseUrl: "DEEPSEEK_BASE_URL", apiKey: "DEEPSEEK_API_KEY", model: "DEEPSEEK_MODEL" };
    throw explainOpenAiFailure(error, { baseUrl, apiKey, settingNames });
  }
}
