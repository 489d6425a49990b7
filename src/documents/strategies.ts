/** Implements the five strategies that cut a section's text into chunks. */

import { builtinModel } from "../embed/builtin.ts";
import { LINE, PARAGRAPH, PUNCTUATION, SENTENCE, WORD } from "../parse/chunking/boundaries.ts";
import type { Budget } from "../parse/chunking/budget.ts";
import { type Chunk, chunkAt, chunkBlocks } from "../parse/chunking/chunk.ts";
import type { TextSpan } from "../parse/chunking/span.ts";
import { splitTopics } from "../parse/chunking/topics.ts";
import type { ChunkStrategy } from "./document.ts";
import type { Outline } from "./outline.ts";

type Strategy = (outline: Outline, span: TextSpan, budget: Budget, overlap: number) => Iterable<Chunk>;

const BY_SENTENCE = [SENTENCE, LINE, WORD, PUNCTUATION];

export const STRATEGIES: Record<ChunkStrategy, Strategy> = {
  structure: ({ text, blocksIn }, span, budget) => chunkBlocks(text, span, blocksIn(span), budget),
  recursive: ({ text }, span, budget) => chunkAt(text, span, [PARAGRAPH, LINE, SENTENCE, WORD, PUNCTUATION], budget),
  sentence: ({ text }, span, budget) => chunkAt(text, span, BY_SENTENCE, budget),
  token: ({ text }, span, budget, overlap) => chunkAt(text, span, [], budget, overlap),
  *semantic({ text }, span, budget) {
    for (const topic of splitTopics(text, span, builtinModel())) yield* chunkAt(text, topic, BY_SENTENCE, budget);
  },
};
