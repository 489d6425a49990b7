/** Looks for names in all indexed text, and keeps the lines that the graph does not explain. */

import { entitiesNamed, fileIdOf } from "../../index/entity-table.ts";
import { seekTerm, termAt, termCount } from "../../index/segment.ts";
import { DELETED, type IndexedFile, type Snapshot } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { commentFinder, isDocument } from "../../parse/comments.ts";
import { lineFinder } from "../../parse/lines.ts";
import { termsOf } from "../../terms/terms.ts";
import { oneLine } from "../../util/format.ts";
import { codeGraph } from "../graph.ts";

export interface Mention {
  name: string;
  path: string;
  line: number;
  /** `code` is whatever a program may act on, including strings, templates and configuration. */
  kind: "code" | "comment" | "docs";
  text: string;
}

export interface Mentions {
  /** Code before comments and docs, and the nearest first. */
  found: Mention[];
  /** The number of files that may hold a name and were not read, to keep the answer quick. */
  unread: number;
}

const KINDS = ["code", "comment", "docs"];
const MAX_FILES = 100;

/** Finds the whole-word occurrences of a name, which need not be defined. Files near the path `near` come first. */
export function findMentionsOfName(view: IndexView, name: string, near = ""): Mentions {
  const graph = codeGraph(view);
  const explained = new Set<string>();
  for (const { key, startLine } of entitiesNamed(view.database, name).filter((each) => each.name === name)) {
    if (graph.nodeOf(key) !== undefined) explained.add(`${fileIdOf(key)}:${startLine}`);
    for (const { from, line, certain } of graph.incoming(key)) if (certain) explained.add(`${fileIdOf(from)}:${line}`);
  }
  const shared = ({ path }: IndexedFile): number =>
    [...path].findIndex((character, at) => character !== near[at]) >>> 0;
  const files = filesWith(view.snapshot, name).sort((a, b) => shared(b) - shared(a));
  const pattern = new RegExp(
    `(?<![\\p{L}\\p{N}_])${name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}(?![\\p{L}\\p{N}_])`,
    "gu",
  );
  const found = files.slice(0, MAX_FILES).flatMap(({ id, path, language }) => {
    const lines = view.lines(path);
    const text = lines.join("\n");
    view.cite(path);
    const [lineAt, isComment] = [lineFinder(text), commentFinder(text, language)];
    return [...text.matchAll(pattern)].flatMap(({ index }): Mention[] => {
      const line = lineAt(index);
      if (explained.has(`${id}:${line}`)) return [];
      explained.add(`${id}:${line}`);
      const kind = isDocument(path, language) ? "docs" : isComment(index) ? "comment" : "code";
      return [{ name, path, line, kind, text: oneLine(lines[line - 1]!, 80) }];
    });
  });
  found.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  return { found, unread: Math.max(0, files.length - MAX_FILES) };
}

function filesWith(snapshot: Snapshot, name: string): IndexedFile[] {
  const term = termsOf(name).at(-1);
  if (term === undefined) return [...snapshot.files.values()];
  const files = new Set<IndexedFile>();
  for (const { segment, firstPassage } of snapshot.segments) {
    const position = seekTerm(segment, term);
    if (position === termCount(segment) || termAt(segment, position) !== term) continue;
    for (let at = segment.postingOffsets[position]!; at < segment.postingOffsets[position + 1]!; at++) {
      const ordinal = snapshot.fileOfPassage[firstPassage + segment.postingPassages[at]!]!;
      if (ordinal !== DELETED) files.add(snapshot.fileRanges[ordinal]!.file);
    }
  }
  return [...files];
}
