/** Lists the words that wrap a question's topic. Comments seldom hold them, so they would get too much weight. */

export const QUESTION_TEMPLATES = [
  "how does work",
  "how do work",
  "how is implemented",
  "how are handled",
  "how can we",
  "where is defined",
  "where are",
  "where does happen",
  "what does do",
  "what happens when",
  "what is responsible for",
  "which code",
  "why does",
  "explain the logic of",
];
