/** Finds the routes that a file's calls and decorators define under one framework's rules. */

import type { ResourceAction, RouteRule, RouteRules } from "../../../../frameworks/routes-schema.ts";
import { compilePattern, matchesPattern } from "../../descriptor.ts";
import type { Entity } from "../../entity.ts";
import { isTypeKind } from "../../nesting.ts";
import type { Expression } from "../../references/expression.ts";
import type { SourceTree } from "../source-tree.ts";
import type { Call } from "../syntax.ts";
import { asMethod, RouteArguments } from "./arguments.ts";
import { Handlers } from "./handlers.ts";
import { ANY_METHOD, HTTP_METHODS } from "./path.ts";
import { Routers, type Scope } from "./routers.ts";
import type { PathParts } from "./routing.ts";
import type { RouteSink } from "./sink.ts";

/** Go's `net/http` has the method, and perhaps a host, in the pattern. */
const METHOD_IN_PATH = new RegExp(`^(${HTTP_METHODS.join("|")}) +[^/]*`);

export class RouteReader {
  private readonly args: RouteArguments;
  private readonly routers: Routers;
  private readonly handlers: Handlers;

  constructor(
    private readonly file: SourceTree,
    framework: string,
    private readonly rules: RouteRules,
    private readonly sink: RouteSink,
    private readonly calls: Call[],
  ) {
    this.args = new RouteArguments(file, calls);
    this.handlers = new Handlers(file, rules);
    this.routers = new Routers(file, framework, rules, this.args, sink.routing.routers, (call, rule) =>
      this.addResources(call, rule),
    );
  }

  read(): void {
    const { routers, sink } = this;
    const others: Call[] = [];
    for (const call of this.calls) {
      const rule = sink.isTaken(call) ? undefined : routers.ruleFor(call);
      if (!rule) others.push(call);
      let isRepeat = false;
      if (rule)
        this.file.syntax.forEachIteration(call.node, () => {
          const isRead = rule.is === "route" ? this.addRoutes(call, rule) : routers.madeBy(call, rule, isRepeat);
          if (isRead) sink.take(call);
          isRepeat = true;
        });
    }
    if (this.rules.router) for (const call of others) routers.addPassed(call);
    const { classes } = this.rules;
    const isResource = ({ kind, signature }: Entity): boolean =>
      isTypeKind(kind) && matchesPattern(classes?.header, signature);
    for (const type of this.file.entities.filter(isResource)) this.addClass(type);
  }

  private addRoutes(call: Call, rule: RouteRule): boolean {
    const { args } = this;
    const around = this.routers.receiverOf(call);
    const part = args.string(call, ["on"]);
    const scope = (part === "member" || part === "collection" ? around?.resource?.[part] : undefined) ?? around;
    const decorated = rule.decorates && args.decorated(call);
    const handlerNode = args.first(call, rule.handler);
    const written = args.paths(call, rule.path);
    const paths =
      written.length > 0 || rule.pathDefault === undefined
        ? written
        : [[rule.pathDefault.replace("{function}", decorated?.name ?? "")]];
    const lacksHandler =
      rule.handler &&
      !this.rules.controllerSuffix &&
      (!handlerNode || handlerNode.id === args.first(call, rule.path)?.id);
    if (!scope || lacksHandler || (rule.decorates && !decorated)) return false;

    const listed = args.methods(call, rule.methods);
    const fallback = asMethod(compilePattern(rule.call).exec(call.name)?.[1] ?? "") ?? rule.method ?? ANY_METHOD;
    for (const path of paths) {
      const text = path.filter((each) => typeof each === "string").join("");
      const handler: Expression | undefined = decorated
        ? { op: "definition", entity: decorated }
        : handlerNode
          ? this.handlers.read(handlerNode, scope)
          : this.impliedHandler(call, text, scope);
      const inPath = METHOD_IN_PATH.exec(text)?.[1];
      const own = path.map((each, at) =>
        at === 0 && typeof each === "string" ? each.replace(METHOD_IN_PATH, "") : each,
      );
      const isMember =
        this.rules.classes && this.file.syntax.textOf(args.first(call, ["detail"]) ?? call.nameNode) === "True";
      const name = args.string(call, rule.name) ?? this.impliedName(text, decorated);
      for (const method of listed.length > 0 ? listed : [inPath ?? fallback]) {
        this.sink.add(call, {
          router: decorated && matchesPattern(this.rules.absolutePath, text) ? undefined : scope.position,
          method,
          path: [
            ...(isMember ? [`${this.rules.classes!.parameter}/`] : []),
            ...own,
            ...(rule.subtree && text.endsWith("/") ? ["{*path}"] : []),
          ],
          name: name && scope.namePrefix + name,
          tokens: decorated && this.tokensOf(decorated),
          handler,
        });
      }
    }
    return paths.length > 0;
  }

  /** Rails takes the action, and outside a resource the controller too, from the path. */
  private impliedHandler(call: Call, path: string, scope: Scope): Expression | undefined {
    const words = path.split("/").filter(Boolean);
    const action = this.args.string(call, ["action"]) ?? words.at(-1)?.replaceAll("-", "_");
    const controller =
      this.args.string(call, ["controller"]) ?? (words.length > 1 ? words.slice(0, -1).join("/") : scope.controller);
    return action === undefined ? undefined : this.handlers.action(controller, action, scope);
  }

  private impliedName(path: string, decorated: Entity | undefined): string | undefined {
    if (!this.rules.requestByName) return undefined;
    if (decorated) return decorated.name;
    return this.rules.controllerSuffix && /^[\w/-]+$/.test(path)
      ? path.replace(/^\//, "").replace(/[/-]/g, "_")
      : undefined;
  }

  private tokensOf(method: Entity): Record<string, string> | undefined {
    const { tokens, tokenSuffix = "$" } = this.rules;
    const names = { function: method.name, class: this.file.entities[method.parent ?? -1]?.name ?? "" };
    const pairs = Object.entries(tokens ?? {}).map(([token, kind]) => [
      token,
      names[kind].replace(compilePattern(tokenSuffix), ""),
    ]);
    return tokens && Object.fromEntries(pairs);
  }

  private addResources(call: Call, rule: RouteRule): Scope | undefined {
    const outer = this.routers.receiverOf(call);
    return (
      outer &&
      this.args
        .strings(call, rule.path ?? [])
        .map((name) => this.addResource(call, rule, name, outer))
        .at(-1)
    );
  }

  /** Adds a resource's routes, and returns the scope of its block. `albums.songs` nests one resource in another. */
  private addResource(call: Call, rule: RouteRule, dotted: string, outer: Scope): Scope {
    const { args, routers } = this;
    const actions = this.rules.resources![rule.actions!]!;
    const hasMembers = actions.some(({ on }) => on === "member");
    const parents = dotted.split(".");
    const plural = parents.pop()!;
    const singular = hasMembers ? singularOf(plural) : plural;
    const isShallow =
      outer.resource?.isShallow ||
      args.first(call, ["shallow"]) !== undefined ||
      this.file.syntax.chainedAfter(call).some(({ name }) => name === "shallow");
    const own = args.string(call, ["path"]) ?? plural;
    const within = (parent: Scope, ...path: PathParts<Expression>): Scope => {
      const scope = routers.create({ paths: [path] }, parent, call.name);
      scope.module = outer.module + (args.string(call, rule.module)?.concat("/") ?? "");
      scope.controller = args.first(call, rule.controller) ?? (hasMembers ? plural : pluralOf(plural));
      return scope;
    };
    const nesting = parents.map((parent) => `${parent}/{${parameterOf(singularOf(parent))}}/`).join("");
    const parameter = args.string(call, ["param"]) ?? (this.rules.controllerSuffix ? "id" : parameterOf(singular));
    const outside = outer.resource?.outside ?? outer;
    const collection = within(outer, nesting + own);
    const memberPath = hasMembers ? `/{${parameter}}` : "";
    const member = isShallow && hasMembers ? within(outside, own + memberPath) : within(collection, memberPath);
    const block = within(
      isShallow && hasMembers ? outside : outer,
      own + (hasMembers ? `/{${parameterOf(singular)}_${parameter}}` : ""),
    );
    block.resource = { collection, member, outside, isShallow };
    block.namePrefix += `${singular}_`;

    const [only, except] = ["only", "except"].map((option) =>
      args.first(call, [option, `${option}()`]) ? args.strings(call, [option, `${option}()`]) : undefined,
    );
    const alias = args.string(call, ["as"]);
    const words = { prefix: outer.namePrefix, plural: alias ?? dotted, singular: alias ? singularOf(alias) : singular };
    for (const each of actions.filter(({ action }) => (only?.includes(action) ?? true) && !except?.includes(action))) {
      const scope = each.on === "member" ? member : collection;
      const handler = this.handlers.action(scope.controller, each.action, scope);
      const name = each.name?.replace(/\{(\w+)\}/g, (_, word: keyof typeof words) => words[word] ?? each.action);
      for (const method of each.methods)
        this.sink.add(call, { router: scope.position, method, path: [each.path ?? ""], name, handler });
    }
    return block;
  }

  private addClass(type: Entity): void {
    const { entities } = this.file;
    const { actions, parameter } = this.rules.classes!;
    const router = this.routers.ofClass(type).position;
    const addAction = ({ action, methods, on, providedBy }: ResourceAction): void => {
      const own = entities.find(({ name, parent }) => name === action && entities[parent ?? -1] === type);
      if (!own && !matchesPattern(providedBy, type.signature)) return;
      const handler: Expression = { op: "definition", entity: own ?? type };
      for (const method of methods)
        this.sink.addAt(own ?? type, { router, method, path: [on === "member" ? parameter : ""], handler });
    };
    this.rules.resources![actions]!.forEach(addAction);
  }
}

function parameterOf(name: string): string {
  return name.split("/").at(-1)!.replaceAll("-", "_");
}

/** These follow the regular rules alone. An irregular noun costs a parameter's name, or an edge. */
function singularOf(noun: string): string {
  return noun.replace(/ies$/, "y").replace(/(?<=s[sh]|ch|x|us)es$|(?<![su])s$/, "");
}

function pluralOf(noun: string): string {
  return noun.endsWith("s") ? noun : `${noun.replace(/(?<=[^aeiou])y$/, "ie").replace(/(?<=ch|sh|x)$/, "e")}s`;
}
