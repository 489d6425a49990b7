/** Calls a model with a timeout, and records the usage. Answers and briefs both come through here. */

import { withTimeout } from "../async/deadline.ts";
import type { Settings } from "../config/settings.ts";
import { hideApiKeys } from "../secrets/api-keys.ts";
import { isTooLong } from "../services/http.ts";
import { assertNeedsNoKey, MissingKeyError } from "../services/openai.ts";
import type { Database } from "../store/sqlite.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import type { ChatModel, ChatReply, Prompt } from "./chat-model.ts";
import { deepSeekChatModel, deepSeekServer } from "./deepseek.ts";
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
  /** Builds the prompt with this share of the material that it would otherwise hold. */
  prompt(model: ChatModel, share: number): Sent;
  /** Is told when another route is taken instead. */
  onReroute?(route: ModelRoute): void;
}

export interface Generation<Sent extends Prompt> extends ChatReply {
  model: string;
  sent: Sent;
}

/** Our count of tokens only estimates the model's, so a prompt that it refuses as too long is tried again smaller. */
const BUDGET_SHARES = [1, 0.5, 0.25];

const TIMEOUT_ADVICE = {
  ollama:
    "If it is still loading, that goes on while code-memory runs. Ask again, or set OLLAMA_MODEL to a smaller one.",
  deepseek: "Try again later, or check DEEPSEEK_BASE_URL.",
};

const REASONING_ADVICE = {
  ollama: "Raise OLLAMA_CONTEXT_TOKENS, or set OLLAMA_MODEL to a model that does not reason.",
  deepseek: "Use a model that reasons less.",
};

/** Returns the model's reply, and throws when there is no text. `describeFailure` explains the error. */
export function generate<Sent extends Prompt>(caller: ModelCaller, job: Job<Sent>): Promise<Generation<Sent>> {
  const { route } = job;
  if (route.provider === "ollama") {
    return caller.isBackground
      ? runInBackground((signal) => generateNow({ ...caller, signal }, job), caller.signal)
      : runInForeground(() => generateNow(caller, job));
  }
  return generateNow(caller, job).catch((error: unknown) => {
    if (!(error instanceof MissingKeyError && route.withoutKey)) throw error;
    job.onReroute?.(route.withoutKey);
    return generate(caller, { ...job, route: route.withoutKey });
  });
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
  const limit = `${Math.ceil(timeoutMs / 1000)} s${timeoutMs === settings.LLM_TIMEOUT_MS ? " (LLM_TIMEOUT_MS)" : ""}`;
  const timeoutMessage = `The model did not answer within ${limit}. ${TIMEOUT_ADVICE[route.provider]}`;
  return withTimeout({ timeoutMs, timeoutMessage, signal: caller.signal }, async (signal) => {
    const model = await modelFor(settings, route, signal);
    const chat = async (): Promise<Generation<Sent>> => {
      const reply = await chatUntilItFits(model, job, signal);
      recordUsage(memory, { workspaceId, purpose, provider: model.provider, model: model.name, ...reply.usage });
      return reply;
    };
    let reply = await chat();
    if (reply.isAllReasoning && model.makeRoomForReasoning?.()) reply = await chat();
    return { ...reply, text: answerIn(reply, model) };
  });
}

async function modelFor(settings: Settings, route: ModelRoute, signal: AbortSignal): Promise<ChatModel> {
  if (route.provider === "ollama") return ollamaChatModel(settings, route.allowCloudModel, signal);
  // A prompt holds the user's code, which a server that is going to refuse it need not see.
  if (route.withoutKey) await assertNeedsNoKey(deepSeekServer(settings), signal);
  return deepSeekChatModel(settings, route.pro);
}

function answerIn(reply: ChatReply, { name, provider }: ChatModel): string {
  if (reply.isAllReasoning) {
    throw new UserError(`${name} used up its reply on reasoning, and gave no answer. ${REASONING_ADVICE[provider]}`);
  }
  const text = hideApiKeys(reply.text).trim();
  if (text !== "") return text;
  if (reply.refusal) throw new UserError(`${name} refused (${oneLine(reply.refusal, 200)}). Reword the question.`);
  throw new UserError(`${name} returned an empty answer. Ask again, or use another model.`);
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
