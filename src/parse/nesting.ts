/** Builds a file's entities from its definitions: what encloses what, what is local, and which are overloads. */

import type { CapturedDefinition, ParseContext } from "./captures.ts";
import type { TextSpan } from "./chunking/span.ts";
import { definitionName, detailsOf, dottedPath, isDeclaredPublic, normaliseName, ownerOf } from "./declaration.ts";
import { type Entity, type EntityKind, isCallable } from "./entity.ts";
import { type Extent, extentOf, leadingNodesBetween } from "./extent.ts";
import { lineFinder } from "./lines.ts";

/** The file, a scope or an entity, while the definitions inside it are being read. */
interface Frame extends TextSpan {
  kind: EntityKind | "scope" | "file";
  qualifiedName: string;
  /** The position of the nearest entity: this one, or the one around a scope. */
  position?: number;
  /** Names for one thing, as in `a = b = function () {}`, share this and do not enclose each other. */
  valueNodeId?: number;
  lastMember?: Frame;
  /** Set by the latest `private:` or `public:` label. */
  membersArePublic?: boolean;
}

/** Locates a definition or a scope in the text. Overloads that became one entity have one each. */
export interface DefinitionRange extends TextSpan {
  nameStart: number;
  /** The id of the node that has its parameters and body. */
  valueNodeId: number;
  /** The entity that it defines, or undefined for a scope. */
  entity?: Entity;
  /** The dotted path of its `@owner`, or a scope's own. */
  owner: string;
}

const TYPE_KINDS = new Set(["class", "interface", "struct", "enum", "type", "scope"]);
const OVERLOADED_KINDS = new Set(["function", "method", "macro"]);
const VALUE_KINDS = new Set(["constant", "variable", "property"]);

export function buildEntities(context: ParseContext): { entities: Entity[]; ranges: DefinitionRange[] } {
  const builder = new EntityBuilder(context);
  for (const definition of context.definitions) builder.add(definition);
  builder.readLabelsBefore(Infinity);
  return builder;
}

export function isTypeKind(kind: string): boolean {
  return TYPE_KINDS.has(kind);
}

class EntityBuilder {
  readonly entities: Entity[] = [];
  readonly ranges: DefinitionRange[] = [];
  private readonly frames: Frame[] = [{ kind: "file", start: 0, end: Infinity, qualifiedName: "" }];
  private readonly lineAt: (offset: number) => number;
  private readonly openLocals: { start: number; end: number }[] = [];
  private localsRead = 0;
  private labelsRead = 0;

  constructor(private readonly context: ParseContext) {
    this.lineAt = lineFinder(context.text);
  }

  add(definition: CapturedDefinition): void {
    const { node, parts, settings } = definition;
    this.readLabelsBefore(node.startIndex);
    const valueNodeId = (parts.value?.[0] ?? node).id;
    let outer = this.enclosingFrame(node.startIndex, valueNodeId);
    // In `a = b = 1`, `b` stands beside `a`, not inside it.
    if (VALUE_KINDS.has(definition.kind) && VALUE_KINDS.has(outer.kind) && outer.end === node.endIndex) {
      this.frames.pop();
      outer = this.frames.at(-1)!;
    }
    const isLocal = isCallable(outer.kind) || this.isInLocalRegion(node.startIndex, outer);
    if (isLocal && (VALUE_KINDS.has(definition.kind) || "unlessLocal" in settings)) return;
    const name = definitionName(definition, this.context);
    // Error recovery invents empty names for half-typed code.
    if (name === "" && definition.kind !== "scope") return;

    const extent = extentOf(definition, this.context);
    const ownName = definition.kind === "scope" ? dottedPath(name) : name;
    const owner = ownerOf(definition, this.context);
    const within = "topLevel" in settings ? this.frames[0]! : outer;
    const path = [within.qualifiedName, owner, ownName].filter(Boolean);
    const frame: Frame = {
      kind: definition.kind === "scope" ? "scope" : kindWithin(definition.kind as EntityKind, within, isLocal),
      start: node.startIndex,
      end: extent.end,
      qualifiedName: path.join(this.context.descriptor.separator ?? "."),
      position: outer.position,
      valueNodeId,
    };
    if (frame.kind !== "scope") {
      const entity = this.entityOf(definition, name, frame, extent);
      entity.exported = !isLocal && this.isExported(definition, name, extent, within);
      frame.position = this.store(entity, extent, outer);
    }
    this.ranges.push({
      start: Math.min(
        node.startIndex,
        extent.leadingNodes.find((leading) => leading.isDecorator)?.node.startIndex ?? Infinity,
      ),
      end: extent.end,
      nameStart: definition.name.startIndex,
      valueNodeId,
      entity: frame.kind === "scope" ? undefined : this.entities[frame.position!],
      owner: frame.kind === "scope" ? ownName || owner : owner,
    });
    outer.lastMember = frame;
    this.frames.push(frame);
  }

  readLabelsBefore(position: number): void {
    const labels = this.context.accessLabels;
    while (this.labelsRead < labels.length && labels[this.labelsRead]!.start < position) {
      const { start, isPublic, member } = labels[this.labelsRead++]!;
      const frame = this.enclosingFrame(start);
      if (member === undefined) frame.membersArePublic = isPublic;
      else this.setMemberAccess(member, isPublic, frame);
    }
  }

  private entityOf(definition: CapturedDefinition, name: string, frame: Frame, extent: Extent): Entity {
    const kind = frame.kind as EntityKind;
    return {
      kind,
      name,
      qualifiedName: frame.qualifiedName,
      language: this.context.descriptor.name,
      parent: frame.position,
      leadLine: this.lineAt(extent.fullStart),
      startLine: this.lineAt(extent.start),
      endLine: this.lineAt(Math.max(extent.start, extent.end - 1)),
      exported: false,
      ...detailsOf(definition, kind, extent, this.context),
    };
  }

  /** Appends the entity, or folds it into the overload or clause just before it. Returns its position. */
  private store(entity: Entity, extent: Extent, { lastMember }: Frame): number {
    const mayMerge = this.context.descriptor.mergeOverloads && lastMember && OVERLOADED_KINDS.has(lastMember.kind);
    if (!mayMerge || lastMember.qualifiedName !== entity.qualifiedName || !this.adjoins(lastMember, extent)) {
      return this.entities.push(entity) - 1;
    }
    const first = this.entities[lastMember.position!]!;
    first.endLine = entity.endLine;
    first.doc ||= entity.doc;
    first.returnType ??= entity.returnType;
    if (!first.parameterCount && entity.parameterCount) first.parameterCount = entity.parameterCount;
    first.decorators = [...new Set([...first.decorators, ...entity.decorators])];
    return lastMember.position!;
  }

  /** Tells whether only comments and semicolons lie between the two. */
  private adjoins(previous: Frame, next: Extent): boolean {
    let position = previous.end;
    let between = "";
    for (const { node } of leadingNodesBetween(position, next.fullStart, this.context)) {
      between += this.context.text.slice(position, node.startIndex);
      position = node.endIndex;
    }
    return !/[^\s;]/.test(between + this.context.text.slice(position, next.fullStart));
  }

  private isExported(definition: CapturedDefinition, name: string, extent: Extent, outer: Frame): boolean {
    const isMember = outer.kind !== "file" && outer.kind !== "module";
    if (!isMember && !definition.parts.owner && this.context.exportedNames.has(name)) return true;
    const declared = isDeclaredPublic(definition, extent, isMember, this.context) ?? outer.membersArePublic;
    if (declared !== undefined) return declared;
    const rules = this.context.descriptor.visibility;
    return outer.kind === "interface" || (isMember ? rules?.members : rules?.topLevel) !== "private";
  }

  private enclosingFrame(position: number, valueNodeId?: number): Frame {
    for (;;) {
      const frame = this.frames.at(-1)!;
      if (position < frame.end && (valueNodeId === undefined || frame.valueNodeId !== valueNodeId)) return frame;
      this.frames.pop();
    }
  }

  private isInLocalRegion(position: number, outer: Frame): boolean {
    const { locals } = this.context;
    while (this.localsRead < locals.length && locals[this.localsRead]!.startIndex < position) {
      const region = locals[this.localsRead++]!;
      this.openLocals.push({ start: region.startIndex, end: region.endIndex });
    }
    while (this.openLocals.length > 0 && this.openLocals.at(-1)!.end <= position) this.openLocals.pop();
    return (this.openLocals.at(-1)?.start ?? -1) >= outer.start;
  }

  private setMemberAccess(member: string, isPublic: boolean, { position }: Frame): void {
    const name = normaliseName(member, this.context);
    const entity = this.entities.findLast((entity) => entity.parent === position && entity.name === name);
    if (entity) entity.exported = isPublic;
  }
}

function kindWithin(kind: EntityKind, outer: Frame, isLocal: boolean): EntityKind {
  if (isLocal || !TYPE_KINDS.has(outer.kind)) return kind;
  if (kind === "function") return "method";
  return kind === "variable" ? "property" : kind;
}
