/** Splits a text into topics, at the points where the sentences before and after are least similar in meaning. */

import type { BuiltinModel } from "../../embed/builtin.ts";
import { dot, normalise } from "../../embed/vector.ts";
import { countTerms } from "../../terms/terms.ts";
import { splitSentences } from "./boundaries.ts";
import type { TextSpan } from "./span.ts";

/** How many sentences on each side of a point are compared. Two cuts are always further apart than this. */
const WINDOW = 3;
/** A shorter sentence says too little, and joins the next one. */
const MIN_SENTENCE_LENGTH = 24;
const MAX_SENTENCE_LENGTH = 4000;
/** The topic changes when the cosine falls below this fraction of the peaks on its two sides. */
const VALLEY_RATIO = 0.4;
/** Among nearby points, the end of a paragraph wins unless another's cosine is this much lower. */
const PARAGRAPH_BONUS = 0.1;

/** Yields the topics of a span, which cover it with no gap. */
export function* splitTopics(text: string, span: TextSpan, model: BuiltinModel): Generator<TextSpan> {
  const { offsets, cosines } = measureCohesion(text, span, model);
  const scores = cosines.map((cosine, at) => cosine - (text.startsWith("\n\n", offsets[at]) ? PARAGRAPH_BONUS : 0));
  const valleys = [...cosines.keys()].filter((at) => {
    const [before, after] = [cosines.slice(Math.max(0, at - WINDOW), at), cosines.slice(at + 1, at + 1 + WINDOW)];
    return cosines[at]! < (VALLEY_RATIO * (Math.max(...before) + Math.max(...after))) / 2;
  });
  // The deepest valleys come first, and each rules out its neighbours.
  const isCut = new Uint8Array(cosines.length);
  for (const at of valleys.sort((left, right) => scores[left]! - scores[right]!)) {
    if (!isCut.subarray(Math.max(0, at - WINDOW), at + WINDOW + 1).includes(1)) isCut[at] = 1;
  }
  let start = span.start;
  for (let at = isCut.indexOf(1); at >= 0; at = isCut.indexOf(1, at + 1)) {
    yield { start, end: offsets[at]! };
    start = offsets[at]!;
  }
  yield { start, end: span.end };
}

/** Returns the offset of each point between two sentences, and the cosine of the text on its two sides. */
function measureCohesion(text: string, span: TextSpan, model: BuiltinModel): { offsets: number[]; cosines: number[] } {
  const offsets: number[] = [];
  const cosines: number[] = [];
  const recent: Float32Array[] = [];
  const sum = (vectors: Float32Array[]): Float32Array => {
    const total = new Float32Array(model.dimensions);
    for (const vector of vectors) for (let at = 0; at < total.length; at++) total[at]! += vector[at]!;
    return normalise(total);
  };
  const compareSides = (following: number): void => {
    const preceding = recent.slice(-following - WINDOW, -following);
    if (preceding.length > 0) cosines.push(dot(sum(preceding), sum(recent.slice(-following))));
  };
  let start = span.start;
  for (const { end } of splitSentences(text, span)) {
    if (end - start < MIN_SENTENCE_LENGTH) continue;
    const sentence = text.slice(start, Math.min(end, start + MAX_SENTENCE_LENGTH));
    if (recent.push(model.embed(countTerms(sentence))) > 2 * WINDOW) recent.shift();
    compareSides(WINDOW);
    offsets.push(end);
    start = end;
  }
  for (let following = WINDOW - 1; following > 0; following--) compareSides(following);
  return { offsets, cosines };
}
