/** Packs a file's references into one small blob, with the keys by which other files find it. */

import { deflateRawSync } from "node:zlib";
import {
  EXPORTS,
  ExpressionOp,
  type Facts,
  FILE,
  LookupKey,
  lookupKey,
  moduleStem,
  NONE,
  type PackedFacts,
  REGISTRY,
  Standing,
} from "../index/facts.ts";
import { readModuleConfig } from "../manifests/ecosystems.ts";
import type { BundlerConfig } from "../manifests/manifest.ts";
import { descriptors, type ReferenceRules } from "../parse/descriptor.ts";
import { ENTITY_KINDS, type Entity, isCallable } from "../parse/entity.ts";
import type { PathParts, Routing } from "../parse/frameworks/routes/routing.ts";
import {
  BASE_MEMBER,
  type Expression,
  type FileReferences,
  type Member,
  REFERENCE_KINDS,
} from "../parse/references/expression.ts";
import { contentHash } from "../util/hash.ts";
import { baseName, parentOf } from "../util/paths.ts";

/** Deeper expressions come from generated code, and would overflow the stack. */
const MAX_DEPTH = 200;
const PATH_CONSTANT = /= ?["'`]([\w\-{}:.]*\/[\w\-/{}:.]*)["'`](?: as const)?$/;
const CONTAINERS = { file: FILE, exports: EXPORTS, registry: REGISTRY };

export function packCode(
  path: string,
  entities: Entity[],
  found: FileReferences,
  bundler?: BundlerConfig,
): PackedFacts {
  const rules = descriptors().get(found.language)!.references!;
  // A Go package is its folder, apart from the tests that declare a package of their own there.
  const ownPackage =
    rules.modules === "go" ? parentOf(path) + (found.package.endsWith("_test") ? "_test" : "") : found.package;
  const { language, needsCustomTag } = found;
  const packer = new Packer(entities, { ...emptyFacts(), language, package: ownPackage, needsCustomTag, bundler });
  packer.addDeclarations(found);
  packer.addRouting(found.routing);
  // What comes later is added at the ends of the tables, where other files never look.
  const signature = contentHash(JSON.stringify(packer.facts));
  packer.addReferences(found);
  return toPackedFacts(packer.facts, signature, [
    lookupKey(LookupKey.Stem, moduleStem(path)),
    ...(found.routing ? [lookupKey(LookupKey.Routing, "")] : []),
    ...(bundler ? [lookupKey(LookupKey.Bundler, "")] : []),
    ...(rules.modules === "namespaces" ? [lookupKey(LookupKey.InPackage, ownPackage)] : []),
    ...keysOf(entities, found, ownPackage, rules),
  ]);
}

/** Returns a manifest's packed facts, or undefined when the file is not a manifest. */
export function packManifest(path: string, text: string): PackedFacts | undefined {
  const manifest = readModuleConfig(baseName(path), text);
  if (!manifest) return undefined;
  const names = [manifest.name, manifest.libraryName].filter((name) => name !== undefined);
  const keys = [
    lookupKey(LookupKey.Stem, moduleStem(path)),
    ...names.map((name) => lookupKey(LookupKey.Manifest, name)),
  ];
  return toPackedFacts({ ...emptyFacts(), manifest }, contentHash(JSON.stringify(manifest)), keys);
}

function emptyFacts(): Facts {
  return {
    language: "",
    package: "",
    names: [],
    expressions: [],
    definitions: [],
    members: [],
    extensions: [],
    lines: [],
    references: [],
  };
}

function toPackedFacts(facts: Facts, signature: string, keys: number[]): PackedFacts {
  return {
    definitions: facts.manifest ? null : facts.lines.length,
    signature,
    keys: Uint32Array.from(new Set(keys)),
    body: deflateRawSync(JSON.stringify(facts), { level: 1 }),
  };
}

function keysOf(entities: Entity[], found: FileReferences, ownPackage: string, rules: ReferenceRules): number[] {
  const hasPackages = rules.modules === "go" || rules.modules === "namespaces";
  const isScript = rules.scriptGlobals && !hasModuleSyntax(entities, found);
  const keys: number[] = [];
  const interfaces =
    rules.structuralInterfaces || rules.implicitInterfaces ? interfacesOf(entities, found, rules) : undefined;
  for (const entity of entities) {
    const { container, ownerName } = found.declarations.get(entity) ?? {};
    const { name, kind } = entity;
    const type = typeof container === "object" ? container : undefined;
    if ((hasPackages || isScript) && container === "file") keys.push(lookupKey(LookupKey.InPackage, ownPackage, name));
    const extended = ownerName ?? (rules.openTypes ? type?.name : undefined);
    if (extended) keys.push(lookupKey(LookupKey.Extension, extended, name));
    if (kind === "method" || kind === "macro" || type || (rules.byName && (container || ownerName)))
      keys.push(lookupKey(LookupKey.Guess, rules.family, name));
    if (isCallable(kind) && interfaces?.has(entities[entity.parent ?? NONE]))
      keys.push(lookupKey(LookupKey.InterfaceMethod, name));
  }
  for (const { container, name, value } of rules.byName ? found.members : []) {
    if (container === "file" && value?.op === "definition") keys.push(lookupKey(LookupKey.Guess, rules.family, name));
  }
  for (const { container, name } of found.members) {
    if (container === "registry") keys.push(lookupKey(LookupKey.Registry, name.split("\n", 1)[0]!));
  }
  for (const { subject } of found.references) {
    if (subject && "name" in subject) keys.push(lookupKey(LookupKey.Extension, subject.name, BASE_MEMBER));
    if (subject?.op === "definition") keys.push(lookupKey(LookupKey.Extension, subject.entity.name, BASE_MEMBER));
  }
  return keys;
}

/** Returns the types that another may implement without naming them. */
function interfacesOf(entities: Entity[], { members }: FileReferences, rules: ReferenceRules): Set<unknown> {
  const isMarker = ({ name, value }: Member): boolean => {
    const base = name === BASE_MEMBER && value && "of" in value ? value.of : undefined;
    return base !== undefined && "name" in base && base.name === rules.interfaceBase;
  };
  return new Set([
    ...entities.filter(({ kind }) => kind === "interface" || (kind === "type" && rules.implicitInterfaces)),
    ...members.filter(isMarker).map(({ container }) => container),
  ]);
}

function hasModuleSyntax(entities: Entity[], { references, members, declarations }: FileReferences): boolean {
  return (
    references.some(({ kind }) => kind === "import") ||
    members.some(({ container }) => container === "exports") ||
    entities.some((entity) => entity.exported && declarations.get(entity)?.container === "file")
  );
}

class Packer {
  private readonly positions: Map<Entity | undefined, number>;
  private readonly names = new Map<string, number>();
  private readonly rowOfObject = new Map<Expression, number>();
  private readonly rowOfValue = new Map<number, number>();
  private objects = 0;

  constructor(
    private readonly entities: Entity[],
    readonly facts: Facts,
  ) {
    this.positions = new Map(entities.map((entity, position) => [entity, position]));
  }

  addDeclarations({ declarations, members, references }: FileReferences): void {
    for (const entity of this.entities) {
      const { container, owner, value, parameters, decorated, isGetter, isPrototype, isOptional, conditional } =
        declarations.get(entity) ?? {};
      this.facts.definitions.push(
        this.name(entity.name),
        ENTITY_KINDS.indexOf(isGetter ? "property" : entity.kind),
        entity.parent ?? NONE,
        container === "file" ? FILE : this.position(container),
        this.expression(owner),
        this.expression(value),
        entity.parameterCount ?? NONE,
        this.expression(parameters),
        this.expression(decorated),
        Number(entity.exported),
        isPrototype ? Standing.Prototype : conditional ? Standing.Conditional + conditional - 1 : Standing.Definite,
        Number(isOptional === true),
      );
    }
    for (const { container, ...member } of members) {
      this.addMember(typeof container === "string" ? CONTAINERS[container] : this.position(container), member, 0);
    }
    for (const { subject, target } of references) {
      if (subject)
        this.facts.extensions.push(this.expression(subject), this.expression({ op: "instance", of: target }));
    }
  }

  addRouting(routing: Routing | undefined): void {
    this.entities.forEach(({ kind, signature }, position) => {
      const value = kind === "route" || isCallable(kind) ? undefined : PATH_CONSTANT.exec(signature)?.[1];
      if (value) this.facts.pathConstants = Object.assign(this.facts.pathConstants ?? {}, { [position]: value });
    });
    if (!routing) return;
    const path = (parts: PathParts<Expression>): PathParts<number> =>
      parts.map((part) => (typeof part === "string" ? part : this.expression(part)));
    this.facts.routing = {
      routers: routing.routers.map(({ paths, alias, target, owner, ...router }) => ({
        ...router,
        paths: paths.map(path),
        alias: alias && this.expression(alias),
        target: target && this.expression(target),
        owner: owner && this.position(owner),
      })),
      routes: routing.routes.map((route) => ({
        ...route,
        entity: this.position(route.entity),
        path: path(route.path),
      })),
    };
  }

  addReferences({ references }: FileReferences): void {
    this.facts.lines = this.entities.map(({ startLine }) => startLine);
    let previous = 0;
    for (const { kind, from, target, line, arguments: passed, subject } of references) {
      const extra = this.expression(passed ?? subject);
      this.facts.references.push(
        REFERENCE_KINDS.indexOf(kind),
        this.position(from),
        this.expression(target),
        line - previous,
        extra,
      );
      previous = line;
    }
  }

  private addMember(container: number, { name, value }: Member, depth: number): void {
    const row = [container, this.name(name), this.expression(value, depth)];
    this.facts.members.push(...row);
  }

  private expression(value: Expression | undefined, depth = 0): number {
    if (!value || depth > MAX_DEPTH) return NONE;
    const known = this.rowOfObject.get(value);
    if (known !== undefined) return known;
    const [first, second] = this.operands(value, depth + 1);
    // Cantor's pairing keeps the number small, and so the lookup quick.
    const sum = first + second + 2;
    const identity = ((sum * (sum + 1)) / 2 + second + 1) * 32 + ExpressionOp[value.op];
    const row =
      this.rowOfValue.get(identity) ?? this.facts.expressions.push(ExpressionOp[value.op], first, second) / 3 - 1;
    this.rowOfValue.set(identity, row);
    this.rowOfObject.set(value, row);
    // The members come after the row, as they may mention their own object.
    if (value.op === "object") for (const member of value.members) this.addMember(first, member, depth + 1);
    return row;
  }

  private operands(value: Expression, depth: number): [number, number] {
    switch (value.op) {
      case "name":
      case "module":
        return [this.position(value.within), this.name(value.name)];
      case "definition":
        return [this.position(value.entity), 0];
      case "member":
      case "labelled":
      case "parameter":
      case "lookup":
        return [this.expression(value.of, depth), this.name(value.name)];
      case "result":
        return [this.expression(value.of, depth), this.expression(value.arguments, depth)];
      case "tuple": {
        const [first, ...items] = value.items;
        if (value.items.length === 0) return [NONE, NONE];
        return [this.expression(first, depth), this.expression({ op: "tuple", items }, depth)];
      }
      case "generic":
      case "wrapper":
      case "arithmetic":
      case "either":
        return [this.expression(value.of, depth), this.expression(value.argument, depth)];
      case "object":
        return [this.entities.length + this.objects++, 0];
      case "typeArguments":
        return [value.count, 0];
      case "unknown":
        return [0, this.name(value.name)];
      case "external":
        return [0, value.type === undefined ? NONE : this.name(value.type)];
      default:
        return [this.expression(value.of, depth), 0];
    }
  }

  private name(name: string): number {
    if (!this.names.has(name)) this.names.set(name, this.facts.names.push(name) - 1);
    return this.names.get(name)!;
  }

  private position(entity: Entity | undefined): number {
    return this.positions.get(entity) ?? NONE;
  }
}
