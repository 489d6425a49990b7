/** Checks the servers that the settings name. Only in `cloud` and `hybrid` mode is another machine contacted. */

import { withTimeout } from "../../async/deadline.ts";
import type { Settings } from "../../config/settings.ts";
import { remoteEmbedder } from "../../embed/remote.ts";
import { deepSeekServer, lacksKey } from "../../llm/deepseek.ts";
import { checkOllama } from "../../llm/models.ts";
import { displayAddress } from "../../services/http.ts";
import { isLoopback } from "../../services/loopback.ts";
import { hasCloudTag, ollamaAddress } from "../../services/ollama.ts";
import { listModels, MissingKeyError } from "../../services/openai.ts";
import { oneLine } from "../../util/format.ts";
import { type CheckResult, ok, skipped } from "./check.ts";
import { checkVectorStore } from "./vector-store.ts";

const KEY_TIMEOUT_MS = 10_000;
const MAX_LIST_LENGTH = 300;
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

/** Checks the DeepSeek key and the models' names by listing the models, which costs nothing. */
export async function checkKey(settings: Settings): Promise<CheckResult> {
  const { MEMORY_MODE: mode } = settings;
  if (mode === "off" || mode === "local") return skipped(`MEMORY_MODE=${mode} does not use it.`);
  const missingKey: CheckResult = {
    outcome: "failure",
    detail: `MEMORY_MODE=${mode} needs DEEPSEEK_API_KEY.`,
    fix: `Set it in .env in ${settings.CODE_MEMORY_HOME}, or set MEMORY_MODE to local or off.`,
  };
  if (lacksKey(settings)) return missingKey;
  const server = deepSeekServer(settings);
  const address = displayAddress(server.baseUrl);
  const timeoutMessage = `${address} does not respond. Check the network and DEEPSEEK_BASE_URL.`;
  let listed: string[] | undefined;
  try {
    listed = await withTimeout({ timeoutMs: KEY_TIMEOUT_MS, timeoutMessage }, (signal) => listModels(server, signal));
  } catch (error) {
    if (error instanceof MissingKeyError) return missingKey;
    throw error;
  }
  if (listed === undefined) {
    const fix = "If questions get no written answer, check DEEPSEEK_BASE_URL.";
    return { outcome: "warning", detail: `${address} lists no models, so the key could not be tried.`, fix };
  }
  const access = server.apiKey === undefined ? `${address} answers without a key` : `${address} accepts it`;
  return listed.length === 0 ? ok(`${access}.`) : checkModelNames(settings, listed, access);
}

/** An unlisted name is only a warning, because servers have aliases, and one with a single model may take any name. */
function checkModelNames(settings: Settings, listed: string[], access: string): CheckResult {
  const used = ["DEEPSEEK_MODEL", ...(settings.ENABLE_DEEPSEEK_PRO ? (["DEEPSEEK_PRO_MODEL"] as const) : [])] as const;
  const plain = (name: string): string => name.replace(/^models\/|:latest$/g, "");
  const unlisted = used.filter((setting) => !listed.map(plain).includes(plain(settings[setting])));
  const namesIn = (some: typeof unlisted): string => some.map((setting) => settings[setting]).join(" and ");
  if (unlisted.length === 0) return ok(`${access}, and lists ${namesIn([...used])}.`);
  return {
    outcome: "warning",
    detail: `${access}, but does not list ${namesIn(unlisted)}.`,
    fix: `Set ${unlisted.join(" and ")} to one that it lists: ${oneLine(listed.join(", "), MAX_LIST_LENGTH)}`,
  };
}
