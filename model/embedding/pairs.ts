/** Extracts training pairs from source files: some words that describe code, and that code. */

import { namesOf } from "../../src/analysis/file-segment.ts";
import type { Entity } from "../../src/parse/entity.ts";
import { countTerms } from "../../src/terms/terms.ts";
import type { SourceFile } from "./sources.ts";

export type TermCounts = Map<string, number>;

export type PairKind = "doc" | "name" | "comment" | "heading" | "file" | "detail";

export interface Pair {
  kind: PairKind;
  language: string;
  path: string;
  /** The name of the entity or file that the pair is from. */
  name: TermCounts;
  question: TermCounts;
  answer: TermCounts;
}

const MIN_QUESTION_TERMS: Record<PairKind, number> = {
  doc: 3,
  name: 1,
  comment: 4,
  heading: 1,
  file: 1,
  detail: 4,
};
const MAX_QUESTION_TERMS = 30;
const MIN_ANSWER_TERMS = 6;
const MIN_DETAIL_TERMS = 12;
const MAX_ANSWER_TERMS = 150;

/** Matches the end of a doc comment's first sentence. The retrieval benchmark's questions depend on it too. */
export const SENTENCE_END = /(?<!\be\.g|\bi\.e)[.!?](?:\s|$)|\n\s*(?:\n|[@:\\][a-z])/;
const DOC_MARKUP = /https?:\/\/\S+|<\/?[a-z]{1,12}>|[@\\](?:link|code|brief|return|param)s?\b|:[a-z]{1,8}:(?=`)/g;
const LEGAL_NOTICE = /copyright|licen[sc]ed? |warrant/i;
const LINE_COMMENT = /^\s+(?:\/\/|#|--|\/\*) (.*)/;
const LINES_AFTER_COMMENT = 8;

/** Returns the pairs in source order. A repeated question is dropped, since it would be a false negative. */
export function extractPairs(files: SourceFile[]): Pair[] {
  const seen = new Set<string>();
  return files.flatMap(extractFilePairs).filter(({ kind, question, answer }) => {
    if (question.size < MIN_QUESTION_TERMS[kind] || question.size > MAX_QUESTION_TERMS) return false;
    if (answer.size < MIN_ANSWER_TERMS) return false;
    const key = `${kind} ${[...question.keys()].join(" ")}`;
    return !seen.has(key) && seen.add(key);
  });
}

function extractFilePairs(file: SourceFile): Pair[] {
  const pairs: Pair[] = [];
  const adder = (name: TermCounts) => (kind: PairKind, question: TermCounts, answer: TermCounts) =>
    pairs.push({ kind, language: file.language, path: file.path, name, question, answer: keepMostFrequent(answer) });
  const wholeFile: TermCounts = new Map();
  file.passages.forEach((passage, at) => {
    const entity = file.entities[passage.entity]!;
    if (entity.kind === "chunk") return;
    const terms = countTerms(`${passage.text} ${namesOf(entity)}`);
    for (const [term, count] of terms) wholeFile.set(term, (wholeFile.get(term) ?? 0) + count);
    if (file.passages[at - 1]?.entity === passage.entity) return;

    const name = countTerms(entity.name);
    const add = adder(name);
    if (entity.kind === "section") {
      add("heading", name, subtract(countTerms(passage.text), name));
      return;
    }
    add("name", name, withoutName(passage.text, entity));
    const summary = countTerms(firstSentence(entity.doc));
    const doc = countTerms(entity.doc);
    add("doc", summary, subtract(terms, doc));
    const detail = subtract(doc, summary);
    if (detail.size >= MIN_DETAIL_TERMS) add("detail", summary, detail);
    for (const [comment, lines] of commentedCode(passage.text, entity.startLine - entity.leadLine)) {
      add("comment", countTerms(comment), countTerms(`${entity.name} ${lines}`));
    }
  });
  const folderAndName = file.path.split("/").slice(-2).join(" ");
  const fileName = countTerms(folderAndName.replace(/\.\w+$/, ""));
  adder(fileName)("file", fileName, wholeFile);
  return pairs;
}

function firstSentence(doc: string): string {
  const sentence = doc.replace(DOC_MARKUP, " ").split(SENTENCE_END, 1)[0]!;
  return LEGAL_NOTICE.test(sentence) ? "" : sentence;
}

/** The first sentence of each comment inside a body, with the lines of code that follow it. */
function commentedCode(text: string, leadLines: number): [comment: string, code: string][] {
  const blocks: { comment: string[]; code: string[] }[] = [];
  for (const line of text.split("\n").slice(leadLines)) {
    const comment = LINE_COMMENT.exec(line)?.[1];
    const block = blocks.at(-1);
    if (comment === undefined) block?.code.push(line);
    else if (block?.code.length === 0) block.comment.push(comment);
    else blocks.push({ comment: [comment], code: [] });
  }
  return blocks.map(({ comment, code }) => [
    firstSentence(comment.join(" ")),
    code.slice(0, LINES_AFTER_COMMENT).join("\n"),
  ]);
}

function withoutName(text: string, entity: Entity): TermCounts {
  return countTerms(text.replace(/\w+/g, (word) => (word === entity.name ? "" : word)));
}

function subtract(counts: TermCounts, removed: TermCounts): TermCounts {
  const rest: TermCounts = new Map();
  for (const [term, count] of counts) {
    const left = count - (removed.get(term) ?? 0);
    if (left > 0) rest.set(term, left);
  }
  return rest;
}

function keepMostFrequent(counts: TermCounts): TermCounts {
  if (counts.size <= MAX_ANSWER_TERMS) return counts;
  return new Map([...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_ANSWER_TERMS));
}
