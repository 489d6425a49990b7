/** Generates synthetic cases, which need no labels since the repository itself gives their answers. */

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { SENTENCE_END } from "../../model/embedding/pairs.ts";
import { entitiesOfFile, type IndexedEntity } from "../../src/index/entity-table.ts";
import type { IndexedFile } from "../../src/index/snapshot.ts";
import type { IndexView } from "../../src/index/view.ts";
import { categoryOf } from "../../src/parse/languages.ts";
import { phraseKey } from "../../src/search/question.ts";
import { wordsOf } from "../../src/terms/terms.ts";
import { contentHash } from "../../src/util/hash.ts";
import type { Repository } from "../repositories.ts";
import { groupBy } from "../stats.ts";
import type { EvalCase, Target } from "./eval-case.ts";

type CaseCandidate = Pick<EvalCase, "question" | "category"> & { target: Target };

const FUNCTIONS_PER_REPOSITORY = 100;
const OTHERS_PER_REPOSITORY = 20;
const SENTENCE_WORDS = { min: 4, max: 40 };
const MESSAGE = /"([A-Za-z][\w ,.:'-]{20,120})"/g;
const DOCSTRING = /(:[ \t]*(?:#.*)?\n\s*)[rRuU]?("""|''')([\s\S]*?)\2/g;

/** Writes the files to `copy` without doc comments, and returns cases that ask each comment's first sentence. */
export function docCommentCases(repository: Repository, view: IndexView, copy: string): EvalCase[] {
  const candidates = filesOf(view).flatMap((file) => {
    const entities = categoryOf(file.language) === "code" ? entitiesOfFile(view.database, file.id) : [];
    const documented = entities.filter(({ doc }) => doc !== "");
    const text = withoutDocs(view.lines(file.path), documented, file.language);
    writeIfChanged(join(copy, file.path), text);
    const words = phraseKey(text);
    return (file.role === "source" ? documented : []).flatMap((entity) => {
      const question = entity.doc.split(SENTENCE_END, 1)[0]!.replace(/\s+/g, " ").trim();
      const { length } = wordsOf(question);
      if (length < SENTENCE_WORDS.min || length > SENTENCE_WORDS.max || words.includes(phraseKey(question))) return [];
      return [{ question, category: isFunction(entity) ? "function" : "other definition", target: targetOf(entity) }];
    });
  });
  return sample(repository, copy, candidates);
}

/** Returns cases that look up a unique name, a message string, a file path, a docs heading or a test's name. */
export function lookupCases(repository: Repository, view: IndexView): EvalCase[] {
  const candidates = filesOf(view).flatMap(({ id, path, role }): CaseCandidate[] => {
    const entities = entitiesOfFile(view.database, id);
    const named = (kept: IndexedEntity[], category: string, prefix: string): CaseCandidate[] =>
      kept
        .filter(({ name }) => name.split(/[\s_]|(?=[A-Z][a-z])/).length >= 3)
        .map(({ name }) => ({ question: `${prefix} ${splitIntoWords(name)}`, category, target: { path } }));
    if (role === "docs")
      return named(
        entities.filter(({ kind }) => kind === "section"),
        "docs",
        "docs on",
      );
    if (role === "test") return named(entities.filter(isFunction), "tests", "tests for");
    if (role !== "source") return [];
    const messages = entities
      .filter(isFunction)
      .flatMap((entity) =>
        [...view.lines(path, entity.startLine, entity.endLine).join("\n").matchAll(MESSAGE)]
          .filter(([, message]) => wordsOf(message!).length >= SENTENCE_WORDS.min)
          .map(([, message]) => ({ question: message!, category: "message", target: targetOf(entity) })),
      );
    const symbols = entities
      .filter(({ kind }) => kind !== "chunk")
      .map((entity) => ({ question: entity.name, category: "name", target: targetOf(entity) }));
    return [
      ...messages,
      ...symbols,
      { question: path.split("/").slice(-2).join("/"), category: "path", target: { path } },
    ];
  });
  return sample(repository, view.root, candidates);
}

function filesOf(view: IndexView): IndexedFile[] {
  return [...view.snapshot.files.values()];
}

function isFunction({ kind }: IndexedEntity): boolean {
  return kind === "function" || kind === "method";
}

function targetOf({ path, startLine }: IndexedEntity): Target {
  return { path, line: startLine };
}

function splitIntoWords(name: string): string {
  return name
    .replace(/_|(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .replace(/^test /, "");
}

/** Blanks the doc comments, so that every line keeps its number. */
function withoutDocs(lines: string[], documented: IndexedEntity[], language: string): string {
  const kept = [...lines];
  for (const { leadLine, startLine, decorators } of documented) {
    for (let row = leadLine - 1; row < startLine - 1; row++) {
      if (!decorators.includes(lines[row]!.trim())) kept[row] = "";
    }
  }
  const text = kept.join("\n");
  if (language !== "python") return text;
  return text.replace(
    DOCSTRING,
    (_, prefix: string, quotes: string, doc: string) => prefix + quotes + doc.replace(/[^\n]/g, "") + quotes,
  );
}

/** A question that has several answers is dropped. Ordering by hash picks the same ones every time. */
function sample(repository: Repository, root: string, candidates: CaseCandidate[]): EvalCase[] {
  const unique = [...groupBy(candidates, ({ question }) => phraseKey(question)).values()].flatMap((same) =>
    same.length === 1 ? same : [],
  );
  const shuffled = unique
    .map((candidate) => ({ ...candidate, order: contentHash(candidate.question) }))
    .sort((left, right) => (left.order < right.order ? -1 : 1));
  return [...groupBy(shuffled, ({ category }) => category)].flatMap(([category, all]) =>
    all
      .slice(0, category === "function" ? FUNCTIONS_PER_REPOSITORY : OTHERS_PER_REPOSITORY)
      .map(({ question, target }) => ({ repository, root, prefix: "", question, category, targets: [target] })),
  );
}

/** An untouched file is not indexed again by the next run. */
function writeIfChanged(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
