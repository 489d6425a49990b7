/** Nests a file's scopes, and resolves a name at an offset in them. */

import { getOrCreate } from "../../util/collections.ts";
import type { ReferenceRules } from "../descriptor.ts";
import type { Entity } from "../entity.ts";
import { countWhile } from "../lines.ts";
import { type Expression, eitherOf, type Member, memberPath, ROOT_MODULE } from "./expression.ts";
import { type Flow, reachingBindings } from "./reaching.ts";

export interface LexicalScope {
  /** The kind of scope. An extension adds members to a type from outside it; a value is a variable's definition. */
  kind: "file" | "module" | "type" | "extension" | "function" | "value" | "object";
  start: number;
  end: number;
  /** The definition that this scope is. */
  entity?: Entity;
  /** The dotted path of the type that an extension, or a definition outside its type, belongs to. */
  owner?: string;
  /** Whether it keeps the `this` of the code around it. */
  isArrow?: boolean;
  /** What comes before this offset, such as a decorator or a default value, runs when the function is defined. */
  bodyStart?: number;
  parent?: LexicalScope;
  bindings?: Map<string, Binding[]>;
  object?: { op: "object"; members: Member[] };
}

export interface Binding {
  /** The offset from which it holds. */
  from: number;
  isTyped?: boolean;
  /** Whether the name is another for a definition, as an import is, so that using it uses that definition. */
  isAlias?: boolean;
  isDefinition?: boolean;
  /** Set for an assignment, which may leave an earlier value in place. */
  flow?: () => Flow;
  /** The values that it is given elsewhere, at any time. */
  assigned?: (() => Expression | undefined)[];
  value(): Expression | undefined;
}

/** Says which local bindings a name may resolve through. A `use` has no target in a variable, and a `method` skips it. */
export type NameRole = "value" | "use" | "method";

export class Scopes {
  private readonly sorted: LexicalScope[];

  constructor(
    scopes: LexicalScope[],
    private readonly rules: ReferenceRules,
  ) {
    const file: LexicalScope = { kind: "file", start: -Infinity, end: Infinity };
    this.sorted = [file, ...scopes.sort((a, b) => a.start - b.start || b.end - a.end)];
    let open = file;
    for (const scope of scopes) {
      while (open.end <= scope.start) open = open.parent!;
      scope.parent = open;
      open = scope;
    }
  }

  at(offset: number): LexicalScope {
    let scope = this.sorted[countWhile(this.sorted, ({ start }) => start <= offset) - 1]!;
    while (scope.end <= offset) scope = scope.parent!;
    return scope;
  }

  bind(scope: LexicalScope, name: string, binding: Binding): void {
    scope.bindings ??= new Map();
    const bindings = getOrCreate(scope.bindings, name, () => []);
    const position = countWhile(bindings, ({ from }) => from <= binding.from);
    bindings.splice(position, 0, binding);
  }

  /** Resolves a name to its latest binding before the offset. A function sees later ones too, and may be hoisted. */
  resolveName(name: string, offset: number, role: NameRole = "value"): Expression | undefined {
    const innermost = this.at(offset);
    const isSuper = this.rules.super?.includes(name);
    if (isSuper || this.rules.self?.includes(name)) {
      const self = this.self(innermost);
      if (self) return isSuper ? { op: "super", of: self } : self;
      if (!this.rules.selfIsParameter) return undefined;
    }
    let runsLater = false;
    let within: Entity | undefined;
    for (let scope: LexicalScope | undefined = innermost; scope; scope = scope.parent) {
      const bindings = scope.bindings?.get(name);
      const earliest = runsLater || bindings?.[0]?.isDefinition ? 0 : -1;
      const latest = bindings ? Math.max(countWhile(bindings, ({ from }) => from <= offset) - 1, earliest) : -1;
      const binding = bindings?.[latest];
      if (binding && (role !== "method" || binding.isDefinition)) {
        if (role === "use" && !binding.isAlias) return undefined;
        const own = binding.value() ?? { op: "unknown", name };
        if (binding.isAlias || binding.isTyped || (bindings.length === 1 && !binding.assigned)) return own;
        const reaching = reachingBindings(bindings, latest, offset, runsLater);
        return eitherOf([
          own,
          ...reaching.flatMap(({ value, assigned = [] }) => [value, ...assigned].map((read) => read())),
        ]);
      }
      runsLater ||= scope.kind === "function" && offset >= (scope.bodyStart ?? 0);
      const isInClassBody = this.rules.classBodyScope && scope.kind === "type" && !runsLater;
      if (scope.kind === "module" || isInClassBody || (this.rules.implicitSelf && seesMembers(scope)))
        within ??= scope.entity;
    }
    return { op: "name", name, within };
  }

  /** Returns the latest binding of a name before the offset, from this scope outwards. */
  bindingOf(name: string, offset: number, innermost: LexicalScope | undefined): Binding | undefined {
    if (!innermost) return undefined;
    return (
      innermost.bindings?.get(name)?.findLast(({ from }) => from <= offset) ??
      this.bindingOf(name, offset, innermost.parent)
    );
  }

  resolvePath(dotted: string, offset: number): Expression | undefined {
    const [first, ...rest] = dotted.split(".");
    if (first === "") return memberPath({ op: "module", name: ROOT_MODULE }, rest);
    if (this.rules.singleWordCallees && rest.length > 0) {
      const dot = dotted.lastIndexOf(".") + 1;
      return { op: "member", of: this.resolveName(dotted.slice(0, dot), offset), name: dotted.slice(dot) };
    }
    return memberPath(this.resolveName(first!, offset), rest);
  }

  /** Returns the value of `this` in a scope, or undefined outside any type or object. */
  self(innermost: LexicalScope): Expression | undefined {
    let isInFunction = false;
    for (let scope: LexicalScope | undefined = innermost; scope; scope = scope.parent) {
      if (scope.kind === "type" || (scope.kind === "module" && this.rules.moduleIsType))
        return { op: "instance", of: { op: "definition", entity: scope.entity! } };
      if (scope.owner && !scope.isArrow) return { op: "instance", of: this.ownerOf(scope) };
      if (scope.object && (isInFunction || this.rules.fileIsType)) return scope.object;
      isInFunction = scope.entity?.kind === "method" && !scope.isArrow;
    }
    return this.rules.fileIsType ? { op: "module", name: ROOT_MODULE } : undefined;
  }

  ownerOf({ owner, start }: LexicalScope): Expression | undefined {
    return this.resolvePath(owner!, start - 1);
  }
}

/** Returns the nearest scope, from this one outwards, that passes the test. The file passes every test. */
export function enclosingScope(scope: LexicalScope, test: (scope: LexicalScope) => unknown): LexicalScope {
  let found = scope;
  while (found.parent && !test(found)) found = found.parent;
  return found;
}

function seesMembers(scope: LexicalScope): boolean {
  return scope.kind === "type" || Boolean(scope.owner) || scope.parent?.kind === "extension";
}
