/** Recognises a question about the whole project, and answers it from the map. */

import type { IndexView } from "../../index/view.ts";
import { wordsOf } from "../../terms/terms.ts";
import { listLevel } from "./levels.ts";
import { codeMap } from "./map.ts";
import { type MapText, writeMap } from "./text.ts";

const PROJECT_NOUN =
  "(?:code ?base|code|project|repo|repository|app|application|library|package|system|workspace|source|thing)";
const THIS_PROJECT = `(?:this|the|our|my|your) (?:whole |entire )?${PROJECT_NOUN}`;
const PARTS =
  "(?:parts|pieces|components|modules|packages|areas|subsystems|layers|folders|directories|building blocks|abstractions)";

/** A broad question must contain one of these phrases. */
const BROAD_REQUEST = new RegExp(
  [
    "overview|architecture|big picture|bird s eye view|lay of the land|orient me|show me around",
    `(?:main|major|key|core|important|principal|top level|high level) ${PARTS}`,
    `(?:${PROJECT_NOUN}|folder|directory|overall|high level) (?:structure|layout|organi[sz]ation|design|map|tour|summary)`,
    `(?:structure|layout|organi[sz]ation|design|map|tour|summary|${PARTS}) (?:of|in) ${THIS_PROJECT}`,
    `(?:${PROJECT_NOUN}|this|it|everything|things) (?:is |are )?(?:organi[sz]ed|structured|laid out|architected|divided|split up|put together|fits? together)`,
    `(?:explain|describe|summari[sz]e|understand|about|through|around|new to|what is|what s|what is in|what s in) ${THIS_PROJECT}`,
    `(?:what|how) does ${THIS_PROJECT} (?:do|work)`,
  ]
    .map((request) => `\\b(?:${request})\\b`)
    .join("|"),
  "g",
);

/** Any other word names a topic, and a question with a topic is better served by search. */
const FILLER_WORD = new RegExp(
  `^(?:${PROJECT_NOUN}|${PARTS}|${`a about all am an and are at base be brief briefly can could describe do does each entire explain fit
  for general get give have help here high how i in into is it its just level like list look m main me my need of on other our overall please
  provide quick relate s short should show software start summarise summarize tell the there these they this through to together top
  understand up us walk want we what where which whole with work would you your`.replace(/\s+/g, "|")})$`,
);
const MAX_WORDS = 30;

/** The tokens that a community takes with its summary, dependencies and two key symbols. */
const TOKENS_PER_ENTRY = 80;

export function isBroadQuestion(text: string): boolean {
  const words = wordsOf(text.toLowerCase());
  if (words.length > MAX_WORDS) return false;
  const rest = words.join(" ").replace(BROAD_REQUEST, "");
  return rest !== words.join(" ") && wordsOf(rest).every((word) => FILLER_WORD.test(word));
}

/** Writes and cites the map's top level, or its second when the top has one entry or the budget has room for it. */
export function answerBroadQuestion(view: IndexView, budget: number, preface?: string[]): MapText {
  const communities = codeMap(view);
  const [top, second] = [listLevel(communities, 1), listLevel(communities, 2)];
  const goesDeeper = top.entries.length === 1 || second.entries.length * TOKENS_PER_ENTRY <= budget;
  return writeMap(view, { ...(goesDeeper ? second : top), preface }, budget);
}
