/** Lists the words that wrap a topic in a question. Comments seldom hold them, so they would seem rare and informative. */

export const QUESTION_FRAMES = [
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
