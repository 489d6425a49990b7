/** Looks for names in all indexed text, and keeps the lines that the graph does not explain. */

import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { commentFinder, isDocument } from "../../parse/comments.ts";
import { descriptors } from "../../parse/descriptor.ts";
import { lineFinder } from "../../parse/lines.ts";
import { filesWith, offsetsOf } from "../../search/occurrences.ts";
import { getOrCreate, sortByWeight } from "../../util/collections.ts";
import { fileNodeKey } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { countSharedFolders } from "../resolve/project.ts";
import { computedOffsets } from "./computed-names.ts";
import { ExplainedLines } from "./explained.ts";
import { descriptorOf, fileOf } from "./nodes.ts";
import type { Spelling } from "./spellings.ts";

export interface Mention {
  /** The name as it is written there. */
  name: string;
  path: string;
  line: number;
  /** `code` is whatever a program may act on, including strings, templates and configuration. */
  kind: "code" | "comment" | "docs";
}

export interface Mentions {
  /** Code before comments and docs, then source before tests, then the nearest. */
  found: Mention[];
  /** The number of files, other than documents, that may have a name and were not read. */
  unread: number;
  unreadDocuments?: number;
}

const KINDS = ["code", "comment", "docs"];
/** Bounds the characters that are searched. Opening a file costs about as much as `FILE_COST` of them. */
const MAX_SEARCH_COST = 8_000_000;
const FILE_COST = 15_000;
/** This lower bound holds where reading on could only make a count more exact: in documents, or after a find in code. */
const MAX_COUNTING_COST = 2_500_000;

/** Comments that a tool acts on: Go's directives, PHPUnit's and Doctrine's annotations, and types in comments. */
const DIRECTIVE =
  /\/\/go:\w|@(?:dataProvider|depends|[A-Z][\w\\]*\()|@(?:type|param|returns?|typedef) +\{[^}]*$|# type:[^#]*$/;
/** Documents may be templates too. These match the part of a line before a name that is in a tag. */
const IN_TAG = /(?:\{\{|\{%|<%)(?:(?!\}\}|%\}|%>).)*$/;
const IN_MDX_TAG = /<$|^import\b/;
/** Matches the end of `ready?` or `save!`, which are other names than `ready` and `save`. */
const PUNCTUATED = /^[?!](?![=~\w])/;
const MAX_CONTEXT = 200;
/** Bounds the files that are searched for a computed name because they import its own. */
const MAX_IMPORTERS = 30;

/** Finds the whole-word occurrences of a name, which need not be defined. Files near the path `near` come first. */
export function findMentionsOfName(view: IndexView, name: string, near = ""): Mentions {
  return findMentions(view, [[{ text: name }]], [], near);
}

/** Finds the mentions of `subjects`. Each group of spellings is searched and listed before the next. */
export function findMentions(view: IndexView, groups: Spelling[][], subjects: number[], near: string): Mentions {
  const explained = new ExplainedLines(view, subjects);
  const found = new Map<string, Mention>();
  const unread = new Set<IndexedFile>();
  let [cost, isInCode] = [0, false];
  for (const group of groups) {
    for (const [file, spellings] of candidates(view, group, near)) {
      const isCounting = isInCode || isDocument(file.path, file.language);
      const mayRead = cost < (isCounting ? MAX_COUNTING_COST : MAX_SEARCH_COST) && !view.volatileFiles.has(file.path);
      const text = mayRead ? view.unmaskedText(file.path) : undefined;
      if (text === undefined) {
        // A file that has gone is indexed again, and the question is asked again.
        if (mayRead) view.cite(file.path);
        unread.add(file);
        continue;
      }
      cost += FILE_COST + text.length * Math.sqrt(spellings.length);
      for (const mention of mentionsIn(file, text, spellings, explained)) {
        const place = `${file.id}:${mention.line}`;
        if (found.get(place)?.kind === "code") continue;
        found.set(place, mention);
        isInCode ||= mention.kind === "code";
      }
    }
  }
  const inOrder = [...found.values()].sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  const unreadDocuments = [...unread].filter(({ path, language }) => isDocument(path, language)).length;
  return { found: inOrder, unread: unread.size - unreadDocuments, unreadDocuments };
}

/** Returns the files to read with the spellings that each may have: source, tests and documents, each nearest first. */
function candidates(view: IndexView, spellings: Spelling[], near: string): [IndexedFile, Spelling[]][] {
  const byFile = new Map<IndexedFile, Spelling[]>();
  for (const spelling of spellings) {
    const { text, exceptIn, computedIn, anyCase } = spelling;
    const marked = new Set(computedIn?.words.flatMap((word) => filesWith(view.snapshot, word)));
    const forms = computedIn?.words.length === 0 ? [] : anyCase ? [text, text.toLowerCase()] : [text];
    const files = forms
      .flatMap((form) => filesWith(view.snapshot, form))
      .filter(({ language }) => !anyCase || language === anyCase.language);
    const own = computedIn ? withImporters(view, view.snapshot.fileAt(computedIn.path)!) : [];
    for (const file of new Set([...own, ...files.filter((each) => !computedIn || marked.has(each))])) {
      if (exceptIn === undefined || baseLanguage(file.language) !== baseLanguage(exceptIn))
        getOrCreate(byFile, file, () => []).push(spelling);
    }
  }
  const byPath = [...byFile].sort(([a], [b]) => (a.path < b.path ? -1 : 1));
  return sortByWeight(byPath, ([{ path, language, role }]) => {
    const tier = isDocument(path, language) ? 0 : role === "test" || role === "vendored" ? 1 : 2;
    return tier * 1000 + countSharedFolders(path, near) + Number(path === near);
  });
}

function withImporters(view: IndexView, file: IndexedFile): IndexedFile[] {
  const imports = codeGraph(view)
    .incoming(fileNodeKey(file.id))
    .filter(({ kind }) => kind === "import");
  const importers = imports.map(({ from }) => fileOf(view, from)).filter(({ role }) => role !== "test");
  return [file, ...importers.slice(0, MAX_IMPORTERS)];
}

/** JavaScript, TypeScript and TSX all give the folder that they extend. */
function baseLanguage(language: string): string | undefined {
  return descriptors().get(language)?.queryFolders.at(-1);
}

function mentionsIn(file: IndexedFile, text: string, spellings: Spelling[], explained: ExplainedLines): Mention[] {
  const { path, language } = file;
  const hasPunctuation = descriptorOf(language).references?.punctuationInNames;
  let lineAt: ((offset: number) => number) | undefined;
  const occurrences = spellings.flatMap(({ text: name, computedIn, anyCase }) => {
    const offsets = computedIn
      ? computedOffsets(name, computedIn.name, text)
      : anyCase
        ? offsetsInOtherCase(name, text, anyCase.isType)
        : offsetsOf(name, text).filter(
            (at) => !hasPunctuation || !PUNCTUATED.test(text.slice(at + name.length, at + name.length + 2)),
          );
    if (offsets.length === 0) return [];
    lineAt ??= lineFinder(text);
    const all = offsets.map((offset) => {
      const [after] = text.slice(offset + name.length, offset + MAX_CONTEXT).split("\n", 1) as [string];
      return {
        name: text.slice(offset, offset + name.length),
        offset,
        line: lineAt!(offset),
        before: lineBefore(text, offset),
        after,
      };
    });
    return explained.unexplained(name, file, all);
  });
  if (occurrences.length === 0) return [];
  const isComment = isDocument(path, language) ? undefined : commentFinder(text, language);
  return occurrences
    .sort((a, b) => a.offset - b.offset)
    .map(({ name, offset, line, before }): Mention => {
      if (isComment && !isComment(offset)) return { name, path, line, kind: "code" };
      if (isComment) return { name, path, line, kind: DIRECTIVE.test(before) ? "code" : "comment" };
      const isTemplate =
        file.role !== "changelog" && (IN_TAG.test(before) || (path.endsWith(".mdx") && IN_MDX_TAG.test(before)));
      return { name, path, line, kind: isTemplate ? "code" : "docs" };
    });
}

/** Finds the calls of a function, or the uses of a type, that write its name in another letter case. */
function offsetsInOtherCase(name: string, text: string, isType: boolean): number[] {
  const fold = (cased: string): string => cased.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  return offsetsOf(fold(name), fold(text)).filter((at) => {
    const [before, end] = [lineBefore(text, at), at + name.length];
    if (text.startsWith(name, at) || /(?:\$|\bfunction )$/.test(before)) return false;
    const namesType = /\b(?:new|extends|implements|instanceof) $/.test(before) || text.startsWith("::", end);
    return isType ? namesType : !namesType && text[end] === "(";
  });
}

function lineBefore(text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - MAX_CONTEXT), offset);
  return before.slice(before.lastIndexOf("\n") + 1);
}
