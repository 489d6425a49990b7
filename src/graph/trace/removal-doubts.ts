/** Takes the second look at what the uncommitted changes remove: in the text, and for users outside the project. */

import { posix } from "node:path";
import { entitiesNamed, entityAt, entityKey, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import { moduleStem } from "../../index/facts.ts";
import type { IndexView } from "../../index/view.ts";
import { matchesPattern } from "../../parse/descriptor.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { offsetsOf } from "../../search/occurrences.ts";
import { groupBy } from "../../util/collections.ts";
import { pluralise } from "../../util/format.ts";
import { baseName, parentOf } from "../../util/paths.ts";
import { fileNodeKey } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { findOutsideBase } from "./bases.ts";
import { describeSkipped, type SecondLook } from "./doubts.ts";
import { EntryPoints } from "./entry-points.ts";
import { findMentions, type Mention } from "./mentions.ts";
import { descriptorOf, fileOf, isConstructor, isTest, ownersOf } from "./nodes.ts";
import { findExportingFile } from "./public-api.ts";
import { isPrivateToFile } from "./remaining-references.ts";
import type { FileRemovals, Removal } from "./removals.ts";
import { type Spelling, spellingsOfDefinition } from "./spellings.ts";

const MAX_REMOVALS = 300;
/** No file has this id, so the graph knows nothing of what is given it. */
const NO_FILE = 0;
/** A name of several words is unlikely to mean anything but the file. */
const COMPOUND_NAME = /[a-z\d][A-Z]|[a-z\d][_-][a-z\d]/;

/** Looks at `removals`, which are some or all of those in `files`. */
export function lookAtRemovals(view: IndexView, removals: Removal[], files: FileRemovals[]): SecondLook {
  const gone = removals.filter(({ change, siblings }) => change !== "unreachable" && siblings.length === 0);
  // The members of a type, and the constructor that goes by its name, are of no use without it.
  const listed = new Set(gone);
  const named = gone.filter(
    ({ within, entity }) => !(within?.entity && listed.has(within)) && !(entity && isConstructor(entity)),
  );
  const checked = named.slice(0, MAX_REMOVALS);
  const searches = checked.flatMap((removal) => spellingsOf(view, removal).map((spelling) => ({ removal, spelling })));
  const byText = groupBy(searches, ({ spelling }) => spelling.text.toLowerCase());
  const spellings = [...new Map(searches.map(({ spelling }) => [JSON.stringify(spelling), spelling])).values()];

  const references = removals.flatMap((removal) => removal.references);
  const sites = new Set(references.map(({ from, line }) => `${fileOf(view, from).path}:${line}`));
  const { found, unread } = findMentions(view, [spellings], [], checked[0]?.path ?? "");
  const remaining = found.filter(
    (mention) =>
      !sites.has(`${mention.path}:${mention.line}`) &&
      byText.get(mention.name.toLowerCase())!.some(({ removal }) => mayMean(view, mention, removal)),
  );
  const inCode = remaining.filter(({ kind }) => kind === "code").length;
  const entryPoint = findEntryPoint(view, checked, files);
  const doubts = [
    entryPoint,
    inCode > 0 && `${pluralise(inCode, "mention")} in code may mean what was removed`,
    inCode === 0 && unread > 0 && `${pluralise(unread, "file")} that may name what was removed went unread`,
    named.length > MAX_REMOVALS && `only the first ${MAX_REMOVALS} removals were looked for in the text`,
    describeSkipped(view, spellings),
  ];
  return {
    mentions: { found: remaining, unread },
    entryPoint,
    doubts: doubts.filter((doubt) => typeof doubt === "string"),
    removed: { users: [...new Set(references.map(({ from }) => from))], broken: describeBroken(view, removals) },
  };
}

function describeBroken(view: IndexView, removals: Removal[]): NonNullable<SecondLook["removed"]>["broken"] {
  const broken = removals.flatMap(({ references }) => references).filter(({ resolvesTo }) => resolvesTo === undefined);
  if (broken.length === 0) return undefined;
  const lines = new Set(broken.map(({ from, line }) => `${fileIdOf(from)}:${line}`)).size;
  const certain = broken.filter((each) => each.certain && !each.isOverridden);
  return {
    level: certain.some(({ from }) => !isTest(view, from)) ? "high" : "medium",
    reason: `${pluralise(lines, "line")} ${certain.length === 0 ? "may still need" : `still need${lines === 1 ? "s" : ""}`} what was removed`,
  };
}

function spellingsOf(view: IndexView, { change, entity, path, successor, renamedTo }: Removal): Spelling[] {
  if (change === "unexported") return [];
  if (entity && change !== "moved") {
    const spellings = spellingsOfDefinition({ ...entity, key: entityKey(NO_FILE, 0), path });
    return spellings.filter(({ computedIn }) => !computedIn || view.snapshot.fileAt(path));
  }
  const before = entity ? qualifiedForms({ ...entity, path }) : writtenForms(path);
  const now = entity ? qualifiedForms(entityAt(view.database, successor!)!) : renamedTo ? writtenForms(renamedTo) : [];
  return before.filter((text) => !now.includes(text)).map((text) => ({ text }));
}

function mayMean(view: IndexView, mention: Mention, { entity, path, successor }: Removal): boolean {
  if (entity) {
    const isInside =
      mention.path === path || (successor !== undefined && mention.path === fileOf(view, successor).path);
    return isInside || entity.parent !== undefined || !isPrivateToFile(entity);
  }
  const edges = codeGraph(view).outgoing(fileNodeKey(view.snapshot.fileAt(mention.path)!.id));
  return !edges.some(({ kind, line, certain }) => kind === "import" && certain && line === mention.line);
}

/** What has moved keeps its name, so only that name after its former type's or module's is out of date. */
function qualifiedForms({ name, qualifiedName, path }: Omit<IndexedEntity, "key">): string[] {
  const owner = qualifiedName.split(".").at(-2) ?? moduleStem(path);
  return [".", ":", "::", "#"].map((separator) => owner + separator + name);
}

/** Lists the ways to write a file's name that an ordinary word, such as `config`, does not match. */
function writtenForms(path: string): string[] {
  const stem = moduleStem(path);
  const isIndex = !baseName(path).startsWith(`${stem}.`) && baseName(path) !== stem;
  const folder = baseName(isIndex ? parentOf(parentOf(path)) : parentOf(path));
  const qualified =
    folder === ""
      ? ['"', "'"].flatMap((quote) => [quote + stem + quote, `${quote}${stem}.`])
      : [`${folder}/${stem}`, `${folder}.${stem}`];
  const withFolder = posix.join(baseName(parentOf(path)), baseName(path));
  const byStem =
    stem === "" ? [] : [...qualified, `./${stem}"`, `./${stem}'`, ...(COMPOUND_NAME.test(stem) ? [stem] : [])];
  return [withFolder, ...(isIndex ? [] : [baseName(path)]), ...byStem];
}

/** Returns why code outside the project may have used one of the removals, as a clause. */
function findEntryPoint(view: IndexView, removals: Removal[], files: FileRemovals[]): string | undefined {
  const entryPoints = new EntryPoints(view, new Set());
  const byPath = new Map(files.map((each) => [each.file.from ?? each.file.path, each]));
  const entries = files.filter(({ file: { path }, comparison }) => {
    const file = view.snapshot.fileAt(path);
    return comparison && file && findExportingFile(view, file) !== undefined;
  });
  for (const { change, path, entity } of removals) {
    const { comparison, file: changed } = byPath.get(path) ?? {};
    if (!comparison || comparison.committed.role === "test" || change === "moved") continue;
    const { text, language, role } = comparison.committed;
    const present = view.snapshot.fileAt(changed!.path);
    const file = view.snapshot.fileAt(path) ?? { id: NO_FILE, path, hash: "", language, role, lines: 0 };
    const position = comparison.counterparts[entity?.parent ?? -1];
    const owner = present && position !== undefined && entityAt(view.database, entityKey(present.id, position));
    const reason = entryPoints.reasonForCandidate({
      file,
      entity: entity && { ...entity, key: entityKey(NO_FILE, 0), path },
      owners: owner ? [owner, ...ownersOf(view, owner.key)] : [],
      isWithType: false,
      committed: { text, outsideBase: outsideBaseAmong(view, entity?.bases ?? [], language) },
    });
    const name = entity ? `\`${entity.qualifiedName}\`` : path;
    if (reason !== undefined) return `as committed, ${name} ${reason}`;
    const hasLeft = ({ file, comparison }: FileRemovals): boolean =>
      offsetsOf(entity!.name, comparison!.committed.text).length > 0 &&
      offsetsOf(entity!.name, view.lines(file.path).join("\n")).length === 0;
    if (entity?.exported && entries.some(hasLeft)) return `as committed, ${name} is exported by its package`;
  }
  return undefined;
}

/** The graph has no edges from a removed type, so its bases are known by their names alone. */
function outsideBaseAmong(view: IndexView, bases: string[], language: string): string | undefined {
  const isPlain = (name: string): boolean => matchesPattern(descriptorOf(language).usage?.plainBase, name);
  return bases
    .filter((name) => !isPlain(name))
    .map((name) => {
      const isType = (each: IndexedEntity): boolean => each.name === name && isTypeKind(each.kind);
      const inside = entitiesNamed(view.database, name).find(isType);
      return inside ? findOutsideBase(view, inside.key) : name;
    })
    .find((name) => name !== undefined);
}
