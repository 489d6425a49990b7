/** Has a model answer a question from the sources that the search found. */

import { UserError } from "../util/errors.ts";
import { pluralise } from "../util/format.ts";
import { checkCitations } from "./citations.ts";
import { describeFailure, type Generation, generate, type ModelCaller } from "./generate.ts";
import { type PromptSource, type QuestionPrompt, questionPrompt } from "./prompt.ts";
import { textBeforeLoop } from "./repetition.ts";
import { type ModelRoute, routeQuestion } from "./router.ts";

export interface AnswerRequest extends ModelCaller {
  /** The brief, or a function that gives it and is called only once a model is available. */
  brief: string | (() => string);
  question: string;
  /** The sources, best first. */
  sources: PromptSource[];
  useCloud?: boolean;
}

/** Holds the model's text, or a `problem`, which is one line on what to fix. */
export type ModelAnswer = { text: string; model: string } | { problem: string };

/** Returns the answer or the problem. It never throws, so that the caller can always show its sources. */
export async function answerQuestion(request: AnswerRequest): Promise<ModelAnswer> {
  const { brief } = request;
  let route: ModelRoute | undefined;
  try {
    route = routeQuestion(request.settings, request.question, request.useCloud);
    const reply = await generate(request, {
      purpose: "answer",
      route,
      prompt: (model, share) =>
        questionPrompt({ ...request, brief: typeof brief === "string" ? brief : brief() }, model, share),
      onReroute: (other) => {
        route = other;
      },
    });
    return checkAnswer(reply, route);
  } catch (error) {
    return { problem: [route?.notice, describeFailure(error)].filter(Boolean).join(" ") };
  }
}

function checkAnswer(reply: Generation<QuestionPrompt>, route: ModelRoute): ModelAnswer {
  const citable = reply.sent.sources.filter((source) => "path" in source);
  const beforeLoop = reply.isTruncated ? textBeforeLoop(reply.text) : undefined;
  const { text, removed } = checkCitations(beforeLoop ?? reply.text, citable);
  if (text === "") throw new UserError(`${reply.model} gave only invented citations. Ask again, or use another model.`);
  const notices = [
    route.notice,
    beforeLoop !== undefined
      ? "The model began to repeat itself, and the rest was cut."
      : reply.isTruncated && "The model was stopped before it had finished.",
    reply.hasOverflowed && "The model ran out of context, and lost some sources. Raise OLLAMA_CONTEXT_TOKENS.",
    removed > 0 && `Removed ${pluralise(removed, "citation")} that matched no source.`,
  ].filter(Boolean);
  return { text: notices.length > 0 ? `${text}\n\n(${notices.join(" ")})` : text, model: reply.model };
}
