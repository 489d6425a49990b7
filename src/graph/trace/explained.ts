/** Tells which occurrences of a name the graph accounts for. */

import { entitiesNamed, entityAt, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import { moduleStem } from "../../index/facts.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { getOrCreate, groupBy, memoise } from "../../util/collections.ts";
import { parentOf } from "../../util/paths.ts";
import { fileNodeKey, isFileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { Namesakes, type Occurrence } from "./namesakes.ts";
import { descriptorOf, isConstructor, isTypeUsed, ownersOf } from "./nodes.ts";
import { overriddenBy, withDescendants } from "./walk.ts";

/** A name comes within this many lines of its definition's first, after a return type or modifiers. */
const MAX_NAME_OFFSET = 3;

type LineRange = [first: number, last: number];

/** Holds, for each file, the definitions of a name, and where they are defined or certainly used. */
interface OtherMeanings {
  definitions: Map<number, IndexedEntity[]>;
  ranges: Map<number, LineRange[]>;
}

export class ExplainedLines {
  private readonly graph: CodeGraph;
  private readonly definitions: IndexedEntity[];
  /** For each file, the subjects' own lines and those with an edge to a subject. Nothing on them is a mention. */
  private readonly wholeLines = new Map<number, LineRange[]>();
  private readonly namesakes: Namesakes;
  private readonly otherMeanings = memoise((name: string) => this.findOtherMeanings(name));

  constructor(
    private readonly view: IndexView,
    private readonly subjects: number[],
  ) {
    this.graph = codeGraph(view);
    this.definitions = subjects.flatMap((key) => (isFileNodeKey(key) ? [] : entityAt(view.database, key)!));
    this.namesakes = new Namesakes(view, this.definitions);
    for (const { key, leadLine, endLine } of this.definitions) addRange(this.wholeLines, key, leadLine, endLine);
    for (const key of subjects.filter(isFileNodeKey)) addRange(this.wholeLines, key, 1, Infinity);
    for (const key of subjects.flatMap((subject) => withDescendants(this.graph, subject)))
      for (const { from, line } of this.graph.incoming(key)) addRange(this.wholeLines, from, line, line);
  }

  /** Returns the occurrences of a name in one file that neither a definition nor an edge accounts for. */
  unexplained<Found extends Occurrence>(name: string, file: IndexedFile, all: Found[]): Found[] {
    const fileId = file.id;
    const upTo = ({ before }: Occurrence): string => before.trimStart() + name;
    const whole = this.wholeLines.get(fileId) ?? [];
    const left = all.filter(({ line }) => !whole.some(([first, last]) => first <= line && line <= last));
    if (left.length === 0) return left;
    const { ranges, definitions } = this.otherMeanings(name);
    // Each other meaning accounts for one occurrence, since a line may have a second that means the subject.
    for (const [first, last] of ranges.get(fileId) ?? []) {
      const at = left.findIndex(({ line }) => line >= first);
      if (at >= 0 && left[at]!.line <= last) left.splice(at, 1);
    }
    // Overloads and clauses may be one entity, whose later headers start as its first does.
    const isHeader = (occurrence: Occurrence, { startLine, endLine, signature }: IndexedEntity): boolean =>
      startLine < occurrence.line &&
      occurrence.line <= endLine &&
      upTo(occurrence) !== name &&
      signature.startsWith(upTo(occurrence));
    return left.filter(
      (each) => !definitions.get(fileId)?.some((other) => isHeader(each, other)) && !this.namesakes.isNoUse(file, each),
    );
  }

  /** An inferred type may be only one of several, so a class in use may be the receiver where another is taken for it. */
  private mayBeMistaken(subject: IndexedEntity): boolean {
    if (subject.kind !== "method" || !descriptorOf(subject.language).usage?.duckTyping || isConstructor(subject))
      return false;
    const [type] = ownersOf(this.view, subject.key);
    const hasUser = [subject.key, ...overriddenBy(this.graph, subject.key)].some((key) =>
      this.graph.incoming(key).some(({ kind, from }) => (kind === "call" || kind === "uses") && from !== subject.key),
    );
    return !hasUser && type !== undefined && isTypeUsed(this.view, type.key);
  }

  private findOtherMeanings(name: string): OtherMeanings {
    const ranges = new Map<number, LineRange[]>();
    const addUses = (key: number): void => {
      const sites = new Set<string>();
      for (const { from, line, certain, kind } of this.graph.incoming(key)) {
        const site = `${fileIdOf(from)}:${line}`;
        if (certain && kind !== "contains" && !sites.has(site)) addRange(ranges, from, line, line);
        if (certain) sites.add(site);
      }
    };
    const others = entitiesNamed(this.view.database, name).filter(
      (each) => each.name === name && each.kind !== "element" && this.graph.nodeOf(each.key) !== undefined,
    );
    const mistaken = this.definitions.filter((subject) => subject.name === name && this.mayBeMistaken(subject));
    const isRival = ({ kind, language }: IndexedEntity): boolean =>
      kind === "method" &&
      mistaken.some(
        (subject) => descriptorOf(subject.language).references?.family === descriptorOf(language).references?.family,
      );
    for (const other of others) {
      const { key, startLine, endLine } = other;
      addRange(ranges, key, startLine, Math.min(endLine, startLine + MAX_NAME_OFFSET));
      if (other.doc.startsWith(name) && other.leadLine < startLine)
        addRange(ranges, key, other.leadLine, other.leadLine);
      if (!isRival(other) && !this.definitions.some((subject) => mayBeSame(subject, other))) addUses(key);
    }
    for (const { id, path } of this.subjects.some(isFileNodeKey) ? this.view.snapshot.files.values() : [])
      if (path.includes(name) && moduleStem(path) === name) addUses(fileNodeKey(id));
    return { ranges, definitions: groupBy(others, ({ key }) => fileIdOf(key)) };
  }
}

/** A prototype, a stub, another platform's version, a part of an open type or an unseen base may get the subject's edges. */
function mayBeSame(subject: IndexedEntity, other: IndexedEntity): boolean {
  const isLooseMethod = ({ parent, name, qualifiedName }: IndexedEntity): boolean =>
    parent === undefined && name !== qualifiedName;
  if (descriptorOf(subject.language).usage?.inheritsAtRunTime && isLooseMethod(subject) && isLooseMethod(other))
    return true;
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
