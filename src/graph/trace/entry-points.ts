/** Finds why code outside the project may use a definition: a framework, a decorator, the language or a package's user. */

import { entityAt, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexedFile, Snapshot } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { compilePattern, type DescriptorField, matchesPattern } from "../../parse/descriptor.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { getOrCreate, memoise } from "../../util/collections.ts";
import { oneLine } from "../../util/format.ts";
import { baseName } from "../../util/paths.ts";
import { fileNodeKey, isFileNodeKey } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { findOutsideBase } from "./bases.ts";
import { descriptorOf, fileOf, isConstructor, isTest, isTypeUsed, ownersOf } from "./nodes.ts";
import { findExportingFile, hasSkippedManifest } from "./public-api.ts";
import { findListedBase, findUseOfModule } from "./reflection.ts";
import { isOperator } from "./spellings.ts";

type EntryPointRule = NonNullable<DescriptorField<"usage">["entryPoints"]>[number];

/** Holds what the rules test. A whole file has no entity. */
interface Candidate {
  file: IndexedFile;
  entity?: IndexedEntity;
  owners: IndexedEntity[];
  /** Whether the type that has it is being traced too. */
  isWithType: boolean;
  /** For a removed definition or file, which the graph does not know: its committed text, and its outside base. */
  committed?: { text: string; outsideBase?: string };
}

const MAX_DECORATOR_LENGTH = 40;

const manifests = new WeakMap<Snapshot, Map<string, { folder: string; path: string }[]>>();

export class EntryPoints {
  private readonly outsideBaseOf = memoise((type: number) => findOutsideBase(this.view, type) ?? null);
  private readonly textOf = memoise((path: string) => this.view.unmaskedText(path) ?? "");

  /** `traced` holds every node of the trace's subjects. */
  constructor(
    private readonly view: IndexView,
    private readonly traced: ReadonlySet<number>,
  ) {}

  /** Returns the reason as words that follow the node's name, or undefined when only the project can use it. */
  reasonFor(key: number): string | undefined {
    const { view } = this;
    const file = fileOf(view, key);
    const entity = isFileNodeKey(key) ? undefined : entityAt(view.database, key)!;
    if (entity?.kind === "route") return "is a route, which outside clients may request";
    const owners = ownersOf(view, key);
    const isWithType = owners.some((owner) => isTypeKind(owner.kind) && this.traced.has(owner.key));
    const isHandler = codeGraph(view)
      .incoming(key)
      .some(({ kind }) => kind === "routes");
    const reason = this.reasonForCandidate({ file, entity, owners, isWithType });
    return reason ?? (isHandler ? "serves a route, which outside clients may request" : undefined);
  }

  reasonForCandidate(candidate: Candidate): string | undefined {
    const { view } = this;
    const { file, entity, owners, isWithType } = candidate;
    const { usage } = descriptorOf(entity?.language ?? file.language);

    const decorator = entity?.decorators.find((each) => !matchesPattern(usage?.plainDecorator, each));
    if (decorator)
      return `is decorated with ${oneLine(decorator.replace(/\(.*\)/, ""), MAX_DECORATOR_LENGTH)}, so outside code may use it`;
    if (entity && !isWithType && isConstructor(entity) && !isCallable(owners[0]?.kind ?? "") && this.isUsed(owners[0]))
      return "is a constructor, which the language calls";
    const rule = usage?.entryPoints?.find((each) => this.applies(each, candidate));
    if (rule) return rule.hasOutsideBase ? `${rule.reason}${this.describeBase(candidate)}` : rule.reason;
    if (entity && !isWithType && isOperator(entity.name)) return "is an operator, which is not looked for in the text";
    if (!entity && this.sourceOf(candidate).startsWith("#!")) return "is a script";
    const isPublic = !entity || (isExported(entity, owners) && file.role !== "test");
    const entry = isPublic ? findExportingFile(view, file, owners.at(-1) ?? entity) : undefined;
    if (entry) return entry === file.path && !entity ? "is an entry of its package" : "is exported by its package";
    if (isPublic && hasSkippedManifest(view, file))
      return "may be exported by its package, whose manifest is not indexed";
    const isTopLevel = entity?.exported && owners.length === 0 && !this.traced.has(fileNodeKey(file.id));
    const moduleUse = isTopLevel && findUseOfModule(view, entity);
    if (moduleUse) return `is in a module that is used as a whole at ${moduleUse}`;
    const listed = entity && isTypeKind(entity.kind) && findListedBase(view, entity);
    if (listed) return `may be found among the subtypes of ${listed}`;
    // A caller of the overridden method may get this one.
    const overridden = entity && !isWithType && isCallable(entity.kind) ? this.overriddenBy(entity.key) : undefined;
    if (overridden === undefined || this.traced.has(overridden)) return undefined;
    const inherited = new EntryPoints(view, new Set([...this.traced, entity!.key])).reasonFor(overridden);
    return inherited && `implements a declaration that ${inherited}`;
  }

  /** The conditions that cost a read come last. */
  private applies(rule: EntryPointRule, candidate: Candidate): boolean {
    const { file, entity, owners, isWithType } = candidate;
    const holds = (pattern: string | undefined, text: () => string): boolean =>
      pattern === undefined || matchesPattern(pattern, text());
    const is = (wanted: boolean | undefined, actual: () => boolean): boolean =>
      wanted === undefined || wanted === actual();
    const type = owners[0] && isTypeKind(owners[0].kind) ? owners[0] : undefined;
    const isMember = type !== undefined || entity?.kind === "method";
    return (
      (entity !== undefined || rule.kind !== undefined) &&
      !(rule.needsInstance && isWithType) &&
      holds(rule.kind, () => entity?.kind ?? "file") &&
      holds(rule.name, () => entity?.name ?? baseName(file.path)) &&
      holds(rule.signature, () => entity?.signature ?? "") &&
      holds(rule.path, () => file.path) &&
      holds(rule.owner, () => (type ? [...type.decorators, type.signature].join("\n") : "")) &&
      is(rule.isMember, () => isMember) &&
      is(
        rule.isUnused,
        () =>
          entity !== undefined &&
          !codeGraph(this.view)
            .incoming(entity.key)
            .some(
              ({ kind, from, certain }) => certain && (kind === "call" || kind === "uses") && !isTest(this.view, from),
            ),
      ) &&
      is(rule.isPublic, () => entity?.exported !== false) &&
      is(rule.isExported, () => !entity || isExported(entity, owners)) &&
      is(rule.overrides, () => entity !== undefined && this.overriddenBy(entity.key) !== undefined) &&
      holds(rule.lead, () =>
        entity
          ? this.sourceOf(candidate)
              .split("\n")
              .slice(entity.leadLine - 1, entity.startLine)
              .join("\n")
          : "",
      ) &&
      (rule.manifest === undefined || this.hasManifest(rule, file.path)) &&
      holds(rule.text, () => this.sourceOf(candidate)) &&
      is(rule.isTypeUsed, () => type !== undefined && isTypeUsed(this.view, type.key)) &&
      is(rule.hasOutsideBase, () => this.outsideBase(candidate) !== undefined) &&
      holds(rule.base, () => this.outsideBase(candidate) ?? "")
    );
  }

  private sourceOf({ file, committed }: Candidate): string {
    return committed?.text ?? this.textOf(file.path);
  }

  private outsideBase({ entity, owners, committed }: Candidate): string | undefined {
    if (committed?.outsideBase !== undefined) return committed.outsideBase;
    for (const { key, kind } of committed ? owners : entity ? [entity, ...owners] : []) {
      if (isCallable(kind) && key !== entity!.key) break;
      const name = isTypeKind(kind) || kind === "module" ? this.outsideBaseOf(key) : null;
      if (name !== null) return name;
    }
    return undefined;
  }

  private describeBase(candidate: Candidate): string {
    const name = this.outsideBase(candidate);
    return name ? ` \`${name}\`` : "";
  }

  private hasManifest({ manifest, manifestText }: EntryPointRule, path: string): boolean {
    const { snapshot } = this.view;
    const all = getOrCreate(
      getOrCreate(manifests, snapshot, () => new Map()),
      manifest!,
      () => {
        const pattern = compilePattern(`(?<=^|/)(?:${manifest})$`);
        return [...snapshot.files.values()].flatMap((file) => {
          const at = file.path.search(pattern);
          return at < 0 ? [] : [{ folder: file.path.slice(0, at), path: file.path }];
        });
      },
    ) as { folder: string; path: string }[];
    const above = all.filter(({ folder }) => path.startsWith(folder));
    const depth = Math.max(...above.map(({ folder }) => folder.length));
    return above.some(
      (each) => each.folder.length === depth && (!manifestText || matchesPattern(manifestText, this.textOf(each.path))),
    );
  }

  private overriddenBy(key: number): number | undefined {
    return codeGraph(this.view).targetsOf(key, "implements")[0];
  }

  /** A constructor also runs for subtypes and for whoever is handed the type, with no edge to it. */
  private isUsed(type: IndexedEntity | undefined): boolean {
    if (!type || this.reasonFor(type.key)) return true;
    return codeGraph(this.view)
      .incoming(type.key)
      .some(({ kind }) => kind === "inherits" || kind === "uses");
  }
}

/** A module's privacy does not count, since its parent may export what is in it. */
function isExported(entity: IndexedEntity, owners: IndexedEntity[]): boolean {
  return entity.exported && owners.every(({ exported, kind }) => exported || kind === "module");
}
