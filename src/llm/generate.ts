/** Calls a model with a timeout, and records the usage. Answers and briefs both come through here. */

import { withTimeout } from "../async/deadline.ts";
import type { Settings } from "../config/settings.ts";
import { hideApiKeys } from "../secrets/api-keys.ts";
import { isTooLong } from "../services/http.ts";
import type { Database } from "../store/sqlite.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import type { ChatModel, ChatReply, Prompt } from "./chat-model.ts";
import { deepSeekChatModel } from "./deepseek.ts";
import { ollamaChatModel } from "./ollama.ts";
import { runInBackground, runInForeground } from "./priority.ts";
import type { ModelRoute } from "./router.ts";
import { type CallPurpose, recordUsage } from "./usage.ts";

/** Says on whose behalf a model is called. */
export interface ModelCaller {
  settings: Settings;
  memory: Database;
  workspaceId: string;
  /** The time by which the call must end, in milliseconds since the epoch. */
  deadline: number;
  /** Whether nobody waits for the text. */
  isBackground?: boolean;
  signal?: AbortSignal;
}

interface Job<Sent extends Prompt> {
  purpose: CallPurpose;
  route: ModelRoute;
  /** Builds the prompt with this share of the material that ought to fit. */
  prompt(model: ChatModel, share: number): Sent;
}

interface Generation<Sent extends Prompt> extends ChatReply {
  model: string;
  sent: Sent;
}

/** Our count of tokens only estimates the model's, so a prompt that it refuses as too long is tried again smaller. */
const BUDGET_SHARES = [1, 0.5, 0.25];

const TIMEOUT_ADVICE = {
  ollama: "Ask again now that the model is loaded, or set OLLAMA_MODEL to a smaller one.",
  deepseek: "Try again later, or check DEEPSEEK_BASE_URL.",
};

/** Returns the model's reply, and throws when there is no text. `describeFailure` explains the error. */
export function generate<Sent extends Prompt>(caller: ModelCaller, job: Job<Sent>): Promise<Generation<Sent>> {
  if (job.route.provider !== "ollama") return generateNow(caller, job);
  return caller.isBackground
    ? runInBackground((signal) => generateNow({ ...caller, signal }, job), caller.signal)
    : runInForeground(() => generateNow(caller, job));
}

/** Describes any failure of `generate` in one line for the user. */
export function describeFailure(error: unknown): string {
  const message = oneLine(hideApiKeys(errorMessage(error)), 500);
  return error instanceof UserError ? message : `The call to the model failed (${message}). Try again.`;
}

async function generateNow<Sent extends Prompt>(caller: ModelCaller, job: Job<Sent>): Promise<Generation<Sent>> {
  const { settings, memory, workspaceId } = caller;
  const { route, purpose } = job;
  const timeoutMs = Math.max(0, Math.min(settings.LLM_TIMEOUT_MS, caller.deadline - Date.now()));
  const timeoutMessage = `The model did not answer within ${Math.ceil(timeoutMs / 1000)} s. ${TIMEOUT_ADVICE[route.provider]}`;
  return withTimeout({ timeoutMs, timeoutMessage, signal: caller.signal }, async (signal) => {
    const model =
      route.provider === "ollama"
        ? await ollamaChatModel(settings, route.allowCloudModel, signal)
        : deepSeekChatModel(settings, route.pro);
    const reply = await chatUntilItFits(model, job, signal);
    recordUsage(memory, { workspaceId, purpose, provider: model.provider, model: model.name, ...reply.usage });
    const text = hideApiKeys(stripReasoning(reply.text)).trim();
    if (text === "") throw new UserError(`${model.name} returned an empty answer. Ask again, or use another model.`);
    return { ...reply, text };
  });
}

async function chatUntilItFits<Sent extends Prompt>(
  model: ChatModel,
  job: Job<Sent>,
  signal: AbortSignal,
): Promise<Generation<Sent>> {
  for (const share of BUDGET_SHARES) {
    const sent = job.prompt(model, share);
    try {
      return { ...(await model.chat(sent, signal)), model: model.name, sent };
    } catch (error) {
      if (!isTooLong(error)) throw model.explain(error);
    }
  }
  throw new UserError(`The prompt is too long for ${model.name}. Use a model with a larger context.`);
}

/** Some models reason aloud at the start of their text, whatever they are told. */
function stripReasoning(text: string): string {
  return text.replace(/^\s*<think>[\s\S]*?(?:<\/think>|$)/, "");
}
