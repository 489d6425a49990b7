/** Describes and checks the models that the settings select, for the status and for `doctor`. */

import { withTimeout } from "../async/deadline.ts";
import type { Settings } from "../config/settings.ts";
import { displayAddress } from "../services/http.ts";
import { OllamaApi, ollamaAddress } from "../services/ollama.ts";
import { lacksKey } from "./deepseek.ts";
import { describeFailure } from "./generate.ts";
import { ollamaChatModel } from "./ollama.ts";

const CHECK_TIMEOUT_MS = 5000;

/** Describes the models in one line, from the settings alone. */
export function describeModels(settings: Settings): string {
  switch (settings.MEMORY_MODE) {
    case "off":
      return "off (sources only)";
    case "local":
      return `local: ${describeOllama(settings)}`;
    case "cloud":
      return `cloud: ${describeDeepSeek(settings)}`;
    case "hybrid":
      return `hybrid: ${describeOllama(settings)}; ${describeDeepSeek(settings)}`;
  }
}

/** Asks Ollama whether it runs and has a model that we may use. It generates nothing. */
export async function checkOllama(settings: Settings): Promise<{ model: string } | { problem: string }> {
  const timeoutMessage = "Ollama does not respond. Restart it.";
  try {
    return await withTimeout({ timeoutMs: CHECK_TIMEOUT_MS, timeoutMessage }, async (signal) => {
      const model = await ollamaChatModel(settings, settings.MEMORY_MODE !== "local", signal);
      if (model.isCloud) await new OllamaApi(settings).assertSignedIn(signal);
      return { model: model.name };
    });
  } catch (error) {
    return { problem: describeFailure(error) };
  }
}

function describeOllama(settings: Settings): string {
  try {
    return `Ollama at ${displayAddress(ollamaAddress(settings))} (${settings.OLLAMA_MODEL ?? "an installed model"})`;
  } catch (error) {
    return describeFailure(error);
  }
}

function describeDeepSeek(settings: Settings): string {
  if (lacksKey(settings)) return "DEEPSEEK_API_KEY is not set";
  const pro = settings.ENABLE_DEEPSEEK_PRO ? ` and ${settings.DEEPSEEK_PRO_MODEL}` : "";
  return `${settings.DEEPSEEK_MODEL}${pro} at ${displayAddress(settings.DEEPSEEK_BASE_URL)}`;
}
