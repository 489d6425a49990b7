/** Finds the router that each call is made on, and what each group mounts. */

import type { Node } from "web-tree-sitter";
import type { RouteRule, RouteRules } from "../../../../frameworks/routes-schema.ts";
import { getOrCreate } from "../../../util/collections.ts";
import { matchesPattern } from "../../descriptor.ts";
import { type Entity, isCallable } from "../../entity.ts";
import { isTypeKind } from "../../nesting.ts";
import type { Expression } from "../../references/expression.ts";
import type { SourceTree } from "../source-tree.ts";
import { type Call, childrenOf, contains } from "../syntax.ts";
import type { RouteArguments } from "./arguments.ts";
import type { Router } from "./routing.ts";

/** Holds a router together with what only this file needs to know of it. */
export interface Scope {
  position: number;
  router: Router;
  /** The name of the call that made it. */
  madeBy: string;
  /** What it adds to the names of its controllers, and of its routes. */
  module: string;
  namePrefix: string;
  controller?: Node | string;
  isMount?: boolean;
  /** The two parts of the resource whose block it is, and the router around all resources there. */
  resource?: { collection: Scope; member: Scope; outside: Scope; isShallow: boolean };
}

const MAX_DEPTH = 200;

export class Routers {
  private readonly byCall = new Map<number, Scope | undefined>();
  private readonly byKey = new Map<unknown, Scope>();
  private depth = 0;

  constructor(
    private readonly file: SourceTree,
    private readonly framework: string,
    private readonly rules: RouteRules,
    private readonly args: RouteArguments,
    private readonly all: Router[],
    /** Returns the scope of a resource's block. */
    private readonly resourceScope: (call: Call, rule: RouteRule) => Scope | undefined,
  ) {}

  /** Returns the first rule that fits a call, whatever it is called on. */
  ruleFor(call: Call): RouteRule | undefined {
    return this.rules.rules?.find((rule) => matchesPattern(rule.call, call.name) && this.fits(rule, call));
  }

  create(fields: Partial<Router>, parent?: Scope, madeBy = ""): Scope {
    const router: Router = { framework: this.framework, paths: [[]], parent: parent?.position, ...fields };
    const inherited = {
      module: parent?.module ?? "",
      namePrefix: parent?.namePrefix ?? "",
      controller: parent?.controller,
    };
    return { position: this.all.push(router) - 1, router, madeBy, ...inherited };
  }

  /** Returns the router that a call is made on, or undefined when its receiver is none. */
  receiverOf(call: Call): Scope | undefined {
    const { receiver } = call;
    if (!matchesPattern(this.rules.facade, receiver ? this.file.syntax.textOf(receiver) : ""))
      return receiver && this.valueOf(receiver, true);
    return call.isDecorator ? this.ofClassAround(call) : this.around(call);
  }

  /** Returns the router that a group or a resource makes. In a loop, each iteration makes its own. */
  madeBy(call: Call, rule: RouteRule, isRepeat = false): Scope | undefined {
    if (isRepeat) this.byCall.delete(call.node.id);
    if (this.byCall.has(call.node.id)) return this.byCall.get(call.node.id);
    this.byCall.set(call.node.id, undefined);
    const scope = rule.is === "resource" ? this.resourceScope(call, rule) : this.createGroup(call, rule);
    this.byCall.set(call.node.id, scope);
    return scope;
  }

  ofClass(type: Entity): Scope {
    return getOrCreate(this.byKey, type, () =>
      this.create({ owner: type, inherits: true, paths: [[this.rules.classDefault ?? ""]] }),
    );
  }

  /** Mounts a function on each router that is passed to it, as in `users.Register(api.Group("/users"))`. */
  addPassed(call: Call): void {
    if (call.isDecorator || (call.receiver && this.valueOf(call.receiver, false))) return;
    for (const argument of call.positional) {
      const scope = this.valueOf(argument, false) ?? this.parameter(argument);
      const target = scope && !scope.isMount && this.file.expressionOf(call.node);
      if (target && "of" in target && target.of) this.create({ target: target.of }, scope);
    }
  }

  private fits(rule: RouteRule, call: Call): boolean {
    const { syntax } = this.file;
    const kind = call.isDecorator
      ? isTypeKind(this.args.decorated(call)?.kind ?? "")
        ? "class"
        : "function"
      : undefined;
    if (kind !== rule.decorates) return false;
    if (rule.receiver && !matchesPattern(rule.receiver, call.receiver ? syntax.textOf(call.receiver) : ""))
      return false;
    if (rule.unlessBeside && this.args.beside(call).some(({ name }) => matchesPattern(rule.unlessBeside, name)))
      return false;
    const passes = Object.entries(rule.when ?? {}).every(([place, pattern]) => {
      const node = this.args.first(call, [/^-?\d/.test(place) ? Number(place) : place]);
      return matchesPattern(pattern, node ? syntax.textOf(node) : "");
    });
    if (!passes || (rule.within && !matchesPattern(rule.within, this.receiverOf(call)?.madeBy ?? ""))) return false;
    return rule.is !== "route" || rule.pathDefault !== undefined || this.args.first(call, rule.path) !== undefined;
  }

  private createGroup(call: Call, rule: RouteRule): Scope | undefined {
    const { args } = this;
    const written = args.paths(call, rule.path);
    const paths = written.length > 0 ? written : [[rule.pathDefault ?? ""]];
    if (rule.decorates) {
      const scope = this.ofClass(args.decorated(call)!);
      if (written.length > 0 || rule.pathDefault !== undefined)
        Object.assign(scope.router, {
          inherits: false,
          paths: scope.router.inherits ? paths : [...scope.router.paths, ...paths],
        });
      return scope;
    }
    const isRoot = rule.isRoot || rule.isGlobal;
    const parent = isRoot ? undefined : this.receiverOf(call);
    if (!parent && !isRoot) return undefined;
    if (rule.scope) return parent?.resource?.[rule.scope];
    const replacesPath = rule.replacesPath && written.length > 0;
    const scope = this.create(
      { paths, replacesPath, isGlobal: rule.isGlobal, owner: this.ownerOf(call.node) },
      parent,
      call.name,
    );
    scope.module += withSuffix(args.string(call, rule.module), "/");
    const name = args.string(call, rule.name);
    scope.namePrefix += name?.endsWith(".") ? name : withSuffix(name, "_");
    scope.controller = args.first(call, rule.controller) ?? scope.controller;
    if (written.length === 0) scope.resource = parent?.resource;
    const pathNode = written.length > 0 ? args.first(call, rule.path) : undefined;
    for (const target of args.all(call, rule.target)) if (target.id !== pathNode?.id) this.mount(target, scope);
    return scope;
  }

  private mount(written: Node, scope: Scope): void {
    const { syntax, expressionOf } = this.file;
    const call = syntax.asCall(syntax.resolve(written));
    const wrapped = call && matchesPattern(this.rules.wrapper, call.name) ? call.positional[0] : undefined;
    const node = (wrapped && syntax.items(wrapped)[0]) ?? written;
    // What is written in place lies within the group already.
    if (
      syntax.isFunction(written) ||
      (wrapped && contains(wrapped, node) && node.id !== wrapped.id && syntax.asCall(node))
    )
      return;
    scope.isMount = true;
    const local = this.findLocal(written, 0);
    if (local) {
      scope.router.mounted = [...(scope.router.mounted ?? []), rootOf(this.all, local.position)];
      return;
    }
    const file = syntax.parts(node).findLast((part) => typeof part === "string");
    const target = file === undefined ? mountedBy(expressionOf(syntax.resolve(node)) ?? expressionOf(node)) : undefined;
    if (file !== undefined || target) this.create({ targetFile: file, target }, scope);
  }

  /** Finds a router of this file in an expression, through whatever wraps it, as in `logged(mux)` or `router.routes()`. */
  private findLocal(node: Node, depth: number): Scope | undefined {
    const { syntax } = this.file;
    const own = this.valueOf(node, false) ?? this.byKey.get(this.variableKey(syntax.textOf(node)));
    if (own || depth > 4) return own;
    const value = syntax.resolve(node);
    const inner =
      syntax.asCall(value)?.positional ??
      (syntax.rules.lists.includes(value.type) ? childrenOf(value).slice(0, 1) : [syntax.asMember(value)?.receiver]);
    return inner.flatMap((each) => (each && !syntax.asCall(each)?.block && this.findLocal(each, depth + 1)) || [])[0];
  }

  /** With `mayBeForeign`, a parameter or an import counts as a router if it has a router's name. */
  private valueOf(written: Node, mayBeForeign: boolean): Scope | undefined {
    if (this.depth > MAX_DEPTH) return undefined;
    this.depth++;
    const scope = this.evaluate(written, mayBeForeign);
    this.depth--;
    return scope;
  }

  private evaluate(written: Node, mayBeForeign: boolean): Scope | undefined {
    const { syntax } = this.file;
    const node = syntax.resolve(written);
    const call = syntax.asCall(node);
    if (call) {
      const rule = this.ruleFor(call);
      if (rule && rule.is !== "route" && !rule.returnsReceiver) return this.madeBy(call, rule);
      const isChained =
        call.receiver && (rule || !matchesPattern(this.rules.facade, syntax.textOf(call.receiver)) || mayBeForeign);
      const scope = isChained
        ? mayBeForeign
          ? this.receiverOf(call)
          : this.valueOf(call.receiver!, false)
        : rule && this.receiverOf(call);
      if (scope || node.id === written.id) return scope;
    }
    const fn = syntax.functionWithParameter(node);
    const group = fn && syntax.enclosingCall(fn);
    const rule =
      group && [group.block, ...group.positional].some((each) => each?.id === fn?.id) ? this.ruleFor(group) : undefined;
    if (rule?.is === "group") return this.madeBy(group!, rule);
    if (!mayBeForeign) return undefined;
    if (fn) return this.parameter(node);
    const name = syntax.textOf(written);
    if (!matchesPattern(this.rules.router, name)) return undefined;
    return getOrCreate(this.byKey, `foreign ${name} ${call?.node.id}`, () =>
      this.create(
        call ? { owner: this.ownerOf(node) } : { alias: this.file.expressionOf(node), owner: this.ownerOf(written) },
      ),
    );
  }

  private parameter(node: Node): Scope | undefined {
    const { syntax } = this.file;
    const fn = syntax.functionWithParameter(node);
    const name = syntax.textOf(node);
    if (!fn || !matchesPattern(this.rules.router, name)) return undefined;
    return getOrCreate(this.byKey, `parameter ${fn.id} ${name}`, () => this.create({ owner: this.ownerOf(fn) }));
  }

  /** Returns the group whose block or arguments hold a call, or else the router of the variable or the file. */
  private around(call: Call): Scope {
    const { syntax } = this.file;
    for (let outer = syntax.enclosingCall(call.node); outer; outer = syntax.enclosingCall(outer.node)) {
      const rule = this.ruleFor(outer);
      const scope = rule && (rule.is === "route" || rule.isRoot ? undefined : this.madeBy(outer, rule));
      if (scope) return scope;
    }
    const owner = this.ownerOf(call.node);
    const key = owner && isCallable(owner.kind) ? owner : this.variableKey(owner?.name ?? "");
    return getOrCreate(this.byKey, key, () => this.create({ owner }));
  }

  private ofClassAround(call: Call): Scope | undefined {
    const type = this.file.entityAround(call.node, ({ kind }) => isTypeKind(kind));
    return type && this.ofClass(type);
  }

  private variableKey(name: string): string {
    return `variable ${name}`;
  }

  private ownerOf(node: Node): Entity | undefined {
    return this.file.entityAround(node);
  }
}

/** A call mounts the routers that its callee makes. */
function mountedBy(value: Expression | undefined): Expression | undefined {
  return value?.op === "result" || value?.op === "instance" ? value.of : value;
}

function rootOf(routers: Router[], position: number): number {
  const { parent } = routers[position]!;
  return parent === undefined ? position : rootOf(routers, parent);
}

function withSuffix(text: string | undefined, suffix: string): string {
  return text ? text + suffix : "";
}
