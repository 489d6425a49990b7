/** Tells which occurrences of a name the graph accounts for. */

import { entitiesNamed, entityAt, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import { moduleStem } from "../../index/facts.ts";
import type { IndexView } from "../../index/view.ts";
import { getOrCreate, memoise } from "../../util/collections.ts";
import { parentOf } from "../../util/paths.ts";
import { fileNodeKey, isFileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { descriptorOf } from "./nodes.ts";
import { withDescendants } from "./walk.ts";

/** A name comes within this many lines of its definition's first, after a return type or modifiers. */
const MAX_NAME_OFFSET = 3;

type LineRange = [first: number, last: number];

export class ExplainedLines {
  private readonly graph: CodeGraph;
  private readonly definitions: IndexedEntity[];
  /** For each file, the subjects' own lines and those with an edge to a subject. Nothing on them is a mention. */
  private readonly wholeLines = new Map<number, LineRange[]>();
  private readonly otherMeanings = memoise((name: string) => this.findOtherMeanings(name));

  constructor(
    private readonly view: IndexView,
    private readonly subjects: number[],
  ) {
    this.graph = codeGraph(view);
    this.definitions = subjects.flatMap((key) => (isFileNodeKey(key) ? [] : entityAt(view.database, key)!));
    for (const { key, leadLine, endLine } of this.definitions) addRange(this.wholeLines, key, leadLine, endLine);
    for (const key of subjects.filter(isFileNodeKey)) addRange(this.wholeLines, key, 1, Infinity);
    for (const key of subjects.flatMap((subject) => withDescendants(this.graph, subject)))
      for (const { from, line } of this.graph.incoming(key)) addRange(this.wholeLines, from, line, line);
  }

  /** Returns the occurrences of a name in one file that neither a definition nor an edge accounts for. */
  unexplained<Occurrence extends { line: number }>(name: string, fileId: number, all: Occurrence[]): Occurrence[] {
    const whole = this.wholeLines.get(fileId) ?? [];
    const left = all.filter(({ line }) => !whole.some(([first, last]) => first <= line && line <= last));
    if (left.length === 0) return left;
    // Each other meaning accounts for one occurrence, since a line may have a second that means the subject.
    for (const [first, last] of this.otherMeanings(name).get(fileId) ?? []) {
      const at = left.findIndex(({ line }) => line >= first);
      if (at >= 0 && left[at]!.line <= last) left.splice(at, 1);
    }
    return left;
  }

  private findOtherMeanings(name: string): Map<number, LineRange[]> {
    const ranges = new Map<number, LineRange[]>();
    const addUses = (key: number): void => {
      const sites = new Set<string>();
      for (const { from, line, certain, kind } of this.graph.incoming(key)) {
        const site = `${fileIdOf(from)}:${line}`;
        if (certain && kind !== "contains" && !sites.has(site)) addRange(ranges, from, line, line);
        if (certain) sites.add(site);
      }
    };
    for (const other of entitiesNamed(this.view.database, name)) {
      const { key, startLine, endLine } = other;
      if (other.name !== name || this.graph.nodeOf(key) === undefined) continue;
      addRange(ranges, key, startLine, Math.min(endLine, startLine + MAX_NAME_OFFSET));
      if (!this.definitions.some((subject) => mayBeSame(subject, other))) addUses(key);
    }
    for (const { id, path } of this.subjects.some(isFileNodeKey) ? this.view.snapshot.files.values() : [])
      if (path.includes(name) && moduleStem(path) === name) addUses(fileNodeKey(id));
    return ranges;
  }
}

/** A prototype, a stub, a version for another platform or a part of an open type may get the subject's edges. */
function mayBeSame(subject: IndexedEntity, other: IndexedEntity): boolean {
  if (subject.qualifiedName !== other.qualifiedName || subject.parameterCount !== other.parameterCount) return false;
  if (subject.path === other.path) return subject.signature === other.signature;
  const isBeside =
    parentOf(subject.path) === parentOf(other.path) && moduleStem(subject.path) === moduleStem(other.path);
  const { openTypes, byName } = descriptorOf(subject.language).references ?? {};
  return isBeside || (openTypes === true && byName === true && subject.exported && other.exported);
}

function addRange(ranges: Map<number, LineRange[]>, key: number, first: number, last: number): void {
  getOrCreate(ranges, fileIdOf(key), () => []).push([first, last]);
}
