/** Has a model answer a question from the sources that the search found. */

import { UserError } from "../util/errors.ts";
import { pluralise } from "../util/format.ts";
import { checkCitations } from "./citations.ts";
import { type Caller, generate, problemOf } from "./generate.ts";
import { questionPrompt, type Source } from "./prompt.ts";
import { type Route, routeQuestion } from "./router.ts";

export interface AnswerRequest extends Caller {
  /** The brief, or a function that gives it and is called only once a model is available. */
  brief: string | (() => string);
  question: string;
  /** The sources, best first. */
  sources: Source[];
  useCloud?: boolean;
}

/** Holds the model's text, or a `problem`, which is one line on what to fix. */
export type Answer = { text: string; model: string } | { problem: string };

/** Returns the answer or the problem. It never throws, so that the caller can always show its sources. */
export async function answerQuestion(request: AnswerRequest): Promise<Answer> {
  let route: Route | undefined;
  try {
    route = routeQuestion(request.settings, request.question, request.useCloud);
    return await answerBy(route, request);
  } catch (error) {
    return { problem: [route?.notice, problemOf(error)].filter(Boolean).join(" ") };
  }
}

async function answerBy(route: Route, request: AnswerRequest): Promise<Answer> {
  const { brief } = request;
  const reply = await generate(request, {
    purpose: "answer",
    route,
    prompt: (model, share) =>
      questionPrompt({ ...request, brief: typeof brief === "string" ? brief : brief() }, model, share),
  });
  const citable = reply.sent.sources.filter((source) => "path" in source);
  const { text, removed } = checkCitations(reply.text, citable);
  if (text === "") throw new UserError(`${reply.model} gave only invented citations. Ask again, or use another model.`);
  const remarks = [
    route.notice,
    reply.isCutShort && "The model was stopped before it had finished.",
    removed > 0 && `Removed ${pluralise(removed, "citation")} that matched no source.`,
  ].filter(Boolean);
  return { text: remarks.length > 0 ? `${text}\n\n(${remarks.join(" ")})` : text, model: reply.model };
}
