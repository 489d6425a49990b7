/** Decides who writes a text: Ollama, or one of DeepSeek's two models. */

import type { Settings } from "../config/settings.ts";
import { NoModelError } from "./chat-model.ts";
import { lacksKey } from "./deepseek.ts";

export type ModelRoute =
  | {
      provider: "ollama";
      /** Whether a model that Ollama runs in its cloud is acceptable. */
      allowCloudModel: boolean;
      /** The reason that the route is not the one that the user would expect. */
      notice?: string;
    }
  | {
      provider: "deepseek";
      pro: boolean;
      notice?: undefined;
      /** The route to take if the server turns out to need the key that is not set. */
      withoutKey?: ModelRoute;
    };

const LONG_QUESTION_WORDS = 40;
const PRO_WORDS = "architect,architecture,design,redesign,tradeoff,trade-off,audit";
const SUFFIXES = ["", "s", "es", "d", "ed", "ing", "al"];

export function routeQuestion(settings: Settings, question: string, useCloud?: boolean): ModelRoute {
  const isLong = question.trim().split(/\s+/).length >= LONG_QUESTION_WORDS;
  const isArchitectural = mentions(question, settings.ARCHITECTURE_WORDS);
  const isHeavy = mentions(question, PRO_WORDS) || (isLong && isArchitectural);
  return route(settings, { useCloud, prefersCloud: isArchitectural || isLong, isHeavy });
}

/** Routes a brief to the cloud whenever that is allowed, since it is written once and read on every call. */
export function routeBrief(settings: Settings): ModelRoute {
  return route(settings, { prefersCloud: true, isHeavy: false });
}

function route(
  settings: Settings,
  { useCloud, prefersCloud, isHeavy }: { useCloud?: boolean; prefersCloud: boolean; isHeavy: boolean },
): ModelRoute {
  const mode = settings.MEMORY_MODE;
  if (mode === "off") throw new NoModelError("MEMORY_MODE is off. Set it to local, cloud or hybrid to use a model.");
  if (mode === "local") {
    const notice = "use_cloud was ignored: MEMORY_MODE is local, so nothing leaves this machine.";
    return { provider: "ollama", allowCloudModel: false, notice: useCloud ? notice : undefined };
  }
  const wantsCloud = useCloud ?? (mode === "cloud" || prefersCloud);
  if (!wantsCloud) return { provider: "ollama", allowCloudModel: useCloud === undefined };
  const cloud = { provider: "deepseek", pro: settings.ENABLE_DEEPSEEK_PRO && isHeavy } as const;
  if (mode === "cloud" || settings.DEEPSEEK_API_KEY !== undefined) return cloud;
  const notice = "DEEPSEEK_API_KEY is not set, so this went to Ollama instead of the cloud.";
  const withoutKey = { provider: "ollama", allowCloudModel: true, notice } as const;
  return lacksKey(settings) ? withoutKey : { ...cloud, withoutKey };
}

/** Tells whether the text has one of the comma-separated words or phrases, as prose and not inside an identifier. */
function mentions(text: string, list: string): boolean {
  const prose = ` ${wordsOf(text)} `;
  return list
    .split(",")
    .map(wordsOf)
    .some((phrase) => phrase !== "" && inflectionsOf(phrase).some((form) => prose.includes(` ${form} `)));
}

function wordsOf(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? []).join(" ");
}

function inflectionsOf(phrase: string): string[] {
  const respelled = [phrase.replace(/e$/, "ing"), phrase.replace(/e$/, "al"), phrase.replace(/y$/, "ies")];
  return [...SUFFIXES.map((suffix) => phrase + suffix), ...respelled];
}
