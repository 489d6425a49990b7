/** Calls a model with a timeout, and records the usage. Answers and briefs both come through here. */

import type { Settings } from "../config/settings.ts";
import { hideApiKeys } from "../secrets/api-keys.ts";
import { isTooLong, withTimeLimit } from "../services/http.ts";
import type { Database } from "../store/sqlite.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import type { ChatModel, Prompt, Reply } from "./chat-model.ts";
import { deepSeekChatModel } from "./deepseek.ts";
import { ollamaChatModel } from "./ollama.ts";
import type { Route } from "./router.ts";
import { inSpareTime, withPriority } from "./turns.ts";
import { type Purpose, recordUsage } from "./usage.ts";

/** Says on whose behalf a model is called. */
export interface Caller {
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
  purpose: Purpose;
  route: Route;
  /** Builds the prompt with this share of the material that ought to fit. */
  prompt(model: ChatModel, share: number): Sent;
}

interface Generated<Sent extends Prompt> extends Reply {
  model: string;
  sent: Sent;
}

/** Our count of tokens only estimates the model's, so a prompt that it refuses as too long is tried again smaller. */
const SHARES = [1, 0.5, 0.25];

const WHEN_LATE = {
  ollama: "Ask again now that the model is loaded, or set OLLAMA_MODEL to a smaller one.",
  deepseek: "Try again later, or check DEEPSEEK_BASE_URL.",
};

/** Returns the model's reply, and throws when there is no text. `describeFailure` explains the error. */
export function generate<Sent extends Prompt>(caller: Caller, job: Job<Sent>): Promise<Generated<Sent>> {
  if (job.route.provider !== "ollama") return generateNow(caller, job);
  return caller.isBackground
    ? inSpareTime((signal) => generateNow({ ...caller, signal }, job), caller.signal)
    : withPriority(() => generateNow(caller, job));
}

/** Describes any failure of `generate` in one line for the user. */
export function problemOf(error: unknown): string {
  const message = oneLine(hideApiKeys(errorMessage(error)), 500);
  return error instanceof UserError ? message : `The call to the model failed (${message}). Try again.`;
}

async function generateNow<Sent extends Prompt>(caller: Caller, job: Job<Sent>): Promise<Generated<Sent>> {
  const { settings, memory, workspaceId } = caller;
  const { route, purpose } = job;
  const milliseconds = Math.max(0, Math.min(settings.LLM_TIMEOUT_MS, caller.deadline - Date.now()));
  const whenLate = `The model did not answer within ${Math.ceil(milliseconds / 1000)} s. ${WHEN_LATE[route.provider]}`;
  return withTimeLimit({ milliseconds, whenLate, signal: caller.signal }, async (signal) => {
    const model =
      route.provider === "ollama"
        ? await ollamaChatModel(settings, route.allowCloudModel, signal)
        : deepSeekChatModel(settings, route.pro);
    const reply = await chatUntilItFits(model, job, signal);
    recordUsage(memory, { workspaceId, purpose, provider: model.provider, model: model.name, ...reply.usage });
    const text = hideApiKeys(withoutThoughts(reply.text)).trim();
    if (text === "") throw new UserError(`${model.name} returned an empty answer. Ask again, or use another model.`);
    return { ...reply, text };
  });
}

async function chatUntilItFits<Sent extends Prompt>(
  model: ChatModel,
  job: Job<Sent>,
  signal: AbortSignal,
): Promise<Generated<Sent>> {
  for (const share of SHARES) {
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
function withoutThoughts(text: string): string {
  return text.replace(/^\s*<think>[\s\S]*?(?:<\/think>|$)/, "");
}
