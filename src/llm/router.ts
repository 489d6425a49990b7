/** Decides who writes a text: Ollama, or one of DeepSeek's two models. */

import type { Settings } from "../config/settings.ts";
import { NoModel } from "./chat-model.ts";

export type Route =
  | {
      provider: "ollama";
      /** Whether a model that Ollama runs in its cloud is acceptable. */
      allowCloudModel: boolean;
      /** The reason that the route is not the one that the user would expect. */
      notice?: string;
    }
  | { provider: "deepseek"; pro: boolean; notice?: undefined };

const LONG_QUESTION_WORDS = 40;
const PRO_WORDS = "architect,architecture,design,redesign,tradeoff,trade-off,audit";
const WORD_ENDINGS = ["", "s", "es", "d", "ed", "ing", "al"];

export function routeQuestion(settings: Settings, question: string, useCloud?: boolean): Route {
  const isLong = question.trim().split(/\s+/).length >= LONG_QUESTION_WORDS;
  const isArchitectural = mentions(question, settings.ARCHITECTURE_WORDS);
  const isHeavy = mentions(question, PRO_WORDS) || (isLong && isArchitectural);
  return route(settings, { useCloud, deservesCloud: isArchitectural || isLong, isHeavy });
}

/** Routes a brief to the cloud whenever that is allowed, since it is written once and read on every call. */
export function routeBrief(settings: Settings): Route {
  return route(settings, { deservesCloud: true, isHeavy: false });
}

function route(
  settings: Settings,
  { useCloud, deservesCloud, isHeavy }: { useCloud?: boolean; deservesCloud: boolean; isHeavy: boolean },
): Route {
  const mode = settings.MEMORY_MODE;
  if (mode === "off") throw new NoModel("MEMORY_MODE is off. Set it to local, cloud or hybrid to use a model.");
  if (mode === "local") {
    const notice = "use_cloud was ignored: MEMORY_MODE is local, so nothing leaves this machine.";
    return { provider: "ollama", allowCloudModel: false, notice: useCloud ? notice : undefined };
  }
  const wantsCloud = useCloud ?? (mode === "cloud" || deservesCloud);
  if (!wantsCloud) return { provider: "ollama", allowCloudModel: useCloud === undefined };
  if (mode === "hybrid" && settings.DEEPSEEK_API_KEY === undefined) {
    const notice = "DEEPSEEK_API_KEY is not set, so this went to Ollama instead of the cloud.";
    return { provider: "ollama", allowCloudModel: true, notice };
  }
  return { provider: "deepseek", pro: settings.ENABLE_DEEPSEEK_PRO && isHeavy };
}

/** Tells whether the text has one of the comma-separated words or phrases, as prose and not inside an identifier. */
function mentions(text: string, list: string): boolean {
  const prose = ` ${wordsOf(text)} `;
  return list
    .split(",")
    .map(wordsOf)
    .some((phrase) => phrase !== "" && formsOf(phrase).some((form) => prose.includes(` ${form} `)));
}

function wordsOf(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? []).join(" ");
}

function formsOf(phrase: string): string[] {
  const respelled = [phrase.replace(/e$/, "ing"), phrase.replace(/e$/, "al"), phrase.replace(/y$/, "ies")];
  return [...WORD_ENDINGS.map((ending) => phrase + ending), ...respelled];
}
