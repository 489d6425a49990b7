/** Takes the second look that "none" and "low" need, and says why the graph may lack some of a subject's users. */

import { entityAt, type IndexedEntity } from "../../index/entity-table.ts";

import type { IndexView } from "../../index/view.ts";
import { isCallable } from "../../parse/entity.ts";
import { categoryOf, detectLanguage } from "../../parse/languages.ts";
import { offsetsOf } from "../../search/occurrences.ts";
import { sql } from "../../store/sqlite.ts";
import { pluralise, shortenName } from "../../util/format.ts";
import { readUnmasked } from "../../workspace/read.ts";
import { REASON, type Skip } from "../../workspace/skip.ts";
import { isFileNodeKey } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { EntryPoints } from "./entry-points.ts";
import { findMentions, type Mentions } from "./mentions.ts";
import { fileOf, isConstructor, isTest, kindOf } from "./nodes.ts";
import { isOperator, type Spelling, spellingsOfDefinition, spellingsOfFile } from "./spellings.ts";
import { describeImportsOf } from "./unresolved.ts";
import { withDescendants } from "./walk.ts";

export interface SecondLook {
  mentions: Mentions;
  /** Why code outside the project may use a subject, if it may. */
  entryPoint?: string;
  /** The unresolved imports that may mean a subject, if there are any. */
  unresolved?: string;
  /** Every reason to think that there are more users, each as a clause. `entryPoint` is the first. */
  doubts: string[];
  /** The nodes that use what is no node, a field or what a diff removes, and the risk if that breaks them. */
  removed?: { users: number[]; broken?: { level: "medium" | "high"; reason: string } };
}

/** Bounds the definitions of a large file or diff that are looked at. */
const MAX_DEFINITIONS = 300;
/** Bounds the reading of files that are too large to index. */
const MAX_SKIPPED_BYTES = 8_000_000;
const MAX_NAME_LENGTH = 40;

/** Looks at a definition or a file with all that is in it. `isBehind` says that the index may lack changes. */
export function lookAtSubject(view: IndexView, subject: number, isBehind: boolean): SecondLook {
  const graph = codeGraph(view);
  const nodes = withDescendants(graph, subject);
  const inside = new Set(nodes);
  const [own] = isFileNodeKey(subject) ? [] : entitiesOf(view, [subject]);
  const children = graph.targetsOf(subject, "contains");
  const named = own ? spellingsOfDefinition(own) : spellingsOfFile(fileOf(view, subject));
  const isUsed = nodes.some((key) =>
    graph.incoming(key).some(({ from, kind }) => kind !== "contains" && !inside.has(from)),
  );
  // No one can have an instance of a type that nothing names, so a member's name would only be noise.
  const hasOpenMembers = !own || own.kind === "module" || (isUsed && !isCallable(own.kind));
  const members = entitiesOf(view, hasOpenMembers ? (isUsed ? nodes.slice(1) : children) : [])
    .filter(
      (member) =>
        member.exported && !isConstructor(member) && !member.name.startsWith("__") && !isOperator(member.name),
    )
    .map(({ name }) => ({ text: name }));
  return look(view, nodes, [named, members], [subject], { subject, isBehind });
}

/** Looks at changed definitions. A test has no users to miss, and a file's top-level code has no name. */
export function lookAtChanges(view: IndexView, changed: number[], isBehind: boolean): SecondLook {
  const nodes = changed.filter((key) => !isTest(view, key));
  const definitions = entitiesOf(view, nodes);
  return look(
    view,
    nodes,
    [definitions.flatMap(spellingsOfDefinition)],
    definitions.map(({ key }) => key),
    { isBehind },
  );
}

function look(
  view: IndexView,
  nodes: number[],
  groups: Spelling[][],
  subjects: number[],
  { subject, isBehind }: { subject?: number; isBehind: boolean },
): SecondLook {
  const distinct = groups.map((group) => [...new Map(group.map((each) => [JSON.stringify(each), each])).values()]);
  const mentions = findMentions(view, distinct, subjects, nodes.length > 0 ? fileOf(view, nodes[0]!).path : "");
  const entryPoint = findEntryPoint(view, nodes, subject);
  const inCode = mentions.found.filter(({ kind }) => kind === "code").length;
  const unresolved = describeImportsOf(view, nodes.slice(0, MAX_DEFINITIONS));
  const doubts = [
    entryPoint,
    unresolved,
    inCode > 0 && `${pluralise(inCode, "mention")} in code may be ${inCode === 1 ? "a use" : "uses"}`,
    inCode === 0 && mentions.unread > 0 && `${pluralise(mentions.unread, "file")} that may name it went unread`,
    nodes.length > MAX_DEFINITIONS && `only the first ${MAX_DEFINITIONS} definitions were checked`,
    isBehind && "the scan is not finished",
    describeSkipped(view, distinct[0]!),
  ];
  return { mentions, entryPoint, unresolved, doubts: doubts.filter((doubt) => typeof doubt === "string") };
}

function findEntryPoint(view: IndexView, nodes: number[], subject?: number): string | undefined {
  const entryPoints = new EntryPoints(view, new Set(subject === undefined ? [] : nodes));
  // What is defined in a function exists only once that function has run.
  const isFunction = subject !== undefined && isCallable(kindOf(view, subject));
  for (const key of nodes.slice(0, isFunction ? 1 : MAX_DEFINITIONS)) {
    if (subject !== undefined && isTest(view, key) && !isTest(view, subject)) continue;
    const reason = entryPoints.reasonFor(key);
    if (reason === undefined) continue;
    if (key === subject) return `it ${reason}`;
    const name = isFileNodeKey(key) ? fileOf(view, key).path : entityAt(view.database, key)!.qualifiedName;
    return `\`${shortenName(name, MAX_NAME_LENGTH)}\` ${reason}`;
  }
  return undefined;
}

/** Names a skipped file that has one of the spellings, or code that could not be searched for them. */
export function describeSkipped(view: IndexView, spellings: Spelling[]): string | undefined {
  const skips = sql<Skip>(view.database, "SELECT path, reason FROM skips WHERE reason IN (?, ?, ?) ORDER BY path");
  const names = spellings.flatMap(({ text, computedIn }) => (computedIn ? [] : [text]));
  let bytesLeft = MAX_SKIPPED_BYTES;
  const categoryAt = (path: string): string => (path.endsWith("/") ? "code" : categoryOf(detectLanguage(path, "")));
  const isCode = ({ path }: Skip): boolean => ["code", "markup"].includes(categoryAt(path));
  const skipped = names.length > 0 ? skips.all(REASON.oversized, REASON.unreadable, REASON.tooManyPassages) : [];
  for (const skip of skipped.sort((a, b) => Number(isCode(b)) - Number(isCode(a)))) {
    const { path, reason } = skip;
    if (categoryAt(path) === "prose") continue;
    const text = readUnmasked(view.root, path, bytesLeft);
    bytesLeft -= text?.length ?? 0;
    if (text === undefined && isCode(skip)) return `${path} was not searched (${reason})`;
    if (text && names.some((name) => offsetsOf(name, text).length > 0))
      return `${path} names it, and is not indexed (${reason})`;
  }
  return undefined;
}

function entitiesOf(view: IndexView, keys: number[]): IndexedEntity[] {
  return keys.slice(0, MAX_DEFINITIONS).flatMap((key) => (isFileNodeKey(key) ? [] : entityAt(view.database, key)!));
}
