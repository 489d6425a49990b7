/** Lists the definitions and files that the uncommitted changes take away, and what each has become. */

import type { CommittedEntity, Comparison } from "../../analysis/compare/file.ts";
import { entitiesOfFile, entityAt, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { type Entity, type EntityKind, isCallable } from "../../parse/entity.ts";
import { groupBy } from "../../util/collections.ts";
import { type Edge, fileNodeKey, isFileNodeKey } from "../edge.ts";
import { currentComparison, editsOf } from "./edits.ts";
import { type RemovedCode, SuccessorFinder } from "./successors.ts";
import { type ComparedFile, isDeleted } from "./uncommitted.ts";

export interface Removal {
  /** What is `unexported` is still there but private. What is `unreachable` has lost an import or export that led to it. */
  change: "deleted" | "renamed" | "moved" | "unexported" | "unreachable";
  /** The committed path. */
  path: string;
  /** The committed definition, or undefined for a file. */
  entity?: Entity & Partial<CommittedEntity>;
  /** The key of what it is now. */
  successor?: number;
  /** A renamed file's new path, which need not be indexed. */
  renamedTo?: string;
  /** For a field that is no entity, the key of the type that had it. */
  holder?: number;
  /** For what is `unreachable`, the files that have lost an import or an export of its name. */
  lostIn?: string[];
  /** The definition or file that it went with. */
  within?: Removal;
  /** The keys of the definitions that share its name and remain, such as overloads. */
  siblings: number[];
  references: RemainingReference[];
}

/** Holds a reference in today's code. */
export interface RemainingReference extends Omit<Edge, "to"> {
  /** The qualified name, or the path, that it refers to. */
  name: string;
  /** The key of what it leads to now, such as the method that a deleted one overrode. Without one it is broken. */
  resolvesTo?: number;
  /** Whether `from` is the method that the removed one overrode or implemented. */
  isOverridden?: boolean;
}

/** Holds one changed file's removals. */
export interface FileRemovals {
  file: ComparedFile;
  comparison?: Comparison;
  /** The removal of the file itself, if it was deleted or renamed. */
  whole?: Removal;
  /** The removed definitions, by their committed positions. */
  definitions: Map<number, Removal>;
  unexported: Removal[];
  /** The removed fields and enum members that were no definitions. */
  fields: Removal[];
  /** The keys of the definitions that have lost something which no other code can refer to, or an overload. */
  edited: number[];
}

/** Code does not refer to the markup, styles and cells that a file of code may also hold. */
const UNREFERENCED_KINDS = new Set<EntityKind>(["section", "element", "rule", "key", "statement", "cell", "chunk"]);

export function listRemovals(view: IndexView, changed: ComparedFile[]): FileRemovals[] {
  const added = changed
    .flatMap((file) => editsOf(view, file).added)
    .flatMap((key) => (isFileNodeKey(key) ? [] : (entityAt(view.database, key) ?? [])));
  const files = changed.map((file) => removalsIn(view, file));
  const removed = files.flatMap(({ file, comparison, definitions }) => {
    const lines = definitions.size > 0 ? comparison!.committed.text.split("\n") : [];
    return [...definitions.values()]
      .filter(({ siblings }) => siblings.length === 0)
      .map((removal): [Removal, RemovedCode] => [removal, { entity: removal.entity!, path: file.path, lines }]);
  });
  const finder = new SuccessorFinder(
    view,
    added,
    removed.map(([, code]) => code),
  );
  for (const [removal, code] of removed) {
    const outer = removal.within?.entity && removal.within.successor;
    const successor = outer ? finder.findMember(code.entity, outer) : finder.find(code);
    // What has not gone the same way as its class or its file is named by itself.
    if (outer ? !successor : successor) removal.within = undefined;
    if (!successor) continue;
    removal.successor = successor.key;
    removal.change = successor.name === code.entity.name ? "moved" : "renamed";
  }
  return files;
}

function removalsIn(view: IndexView, file: ComparedFile): FileRemovals {
  const comparison = currentComparison(view, file);
  const id = isDeleted(file) ? undefined : view.snapshot.fileAt(file.path)?.id;
  const path = file.from ?? file.path;
  const removalOf = (change: Removal["change"], details: Partial<Removal>): Removal => ({
    change,
    path,
    siblings: [],
    references: [],
    ...details,
  });
  const found: FileRemovals = { file, comparison, definitions: new Map(), unexported: [], fields: [], edited: [] };
  if (isDeleted(file)) found.whole = removalOf("deleted", {});
  if (file.from !== undefined)
    found.whole = removalOf("renamed", { successor: id && fileNodeKey(id), renamedTo: file.path });
  if (!comparison || !(comparison.committed.facts ?? comparison.hash)) return found;

  const present = id === undefined ? [] : entitiesOfFile(view.database, id);
  const { entities } = comparison.committed;
  const namesakes = groupBy(present, ({ qualifiedName }) => qualifiedName);
  for (const [origin, entity] of entities.entries()) {
    const now: IndexedEntity | undefined = present[comparison.counterparts[origin] ?? -1];
    if (now && entity.exported && !now.exported)
      found.unexported.push(removalOf("unexported", { entity, path: file.path, successor: now.key }));
    if (now) continue;
    const outer = present[comparison.counterparts[entity.parent ?? -1] ?? -1];
    if (UNREFERENCED_KINDS.has(entity.kind) || (outer && isCallable(outer.kind))) {
      if (id !== undefined) found.edited.push(outer?.key ?? fileNodeKey(id));
      continue;
    }
    const siblings = (namesakes.get(entity.qualifiedName) ?? []).map(({ key }) => key);
    found.edited.push(...siblings);
    const within = found.definitions.get(entity.parent ?? -1) ?? (id === undefined ? found.whole : undefined);
    found.definitions.set(origin, removalOf("deleted", { entity, within, siblings }));
  }
  for (const { name, type } of comparison.restored?.fields ?? []) {
    const parent = comparison.counterparts.indexOf(type);
    const owner = entities[parent]!;
    const qualifiedName = `${owner.qualifiedName}.${name}`;
    const entity = {
      ...owner,
      kind: "property" as const,
      name,
      qualifiedName,
      signature: name,
      parent,
      decorators: [],
      bases: [],
    };
    found.fields.push(removalOf("deleted", { entity, holder: present[type]!.key }));
  }
  return found;
}
