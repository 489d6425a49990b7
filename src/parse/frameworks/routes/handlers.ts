/** Reads what serves a route: a function, a controller's method, or a name for one such as `users#show`. */

import type { Node } from "web-tree-sitter";
import type { RouteRules } from "../../../../frameworks/routes-schema.ts";
import { type Expression, memberPath } from "../../references/expression.ts";
import type { SourceTree } from "../source-tree.ts";
import type { Scope } from "./routers.ts";

const MAX_WRAPPERS = 4;

export class Handlers {
  constructor(
    private readonly file: SourceTree,
    private readonly rules: RouteRules,
  ) {}

  /** Returns the handler that an argument names, or undefined for one that is written in place. */
  read(node: Node, scope: Scope, depth = 0): Expression | undefined {
    const { syntax, expressionOf } = this.file;
    const text = syntax.string(node);
    if (text !== undefined) return this.named(text, scope);
    const [controller, action, ...others] = syntax.items(node);
    const method = others.length === 0 && syntax.string(action);
    if (controller && method) return this.action(controller, method, scope);
    if (syntax.isFunction(node)) return undefined;
    const call = syntax.asCall(node);
    if (!call) {
      const { defaultAction } = this.rules;
      const type = [node, syntax.resolve(node)].find((each) => isClassLiteral(expressionOf(each)));
      return type && defaultAction ? this.action(type, defaultAction, scope) : expressionOf(node);
    }
    // A wrapper is given the handler, and `View.as_view()` or `this.show.bind(this)` is called on it.
    if (call.receiver && /^(?:as_view|bind)$/.test(call.name)) return expressionOf(call.receiver);
    if (call.block) return undefined;
    const wrapped = depth < MAX_WRAPPERS ? call.positional.map((each) => this.read(each, scope, depth + 1)) : [];
    const own = expressionOf(node);
    return (
      wrapped.findLast((each) => each?.op === "name" || each?.op === "member") ??
      (own && "of" in own ? own.of : undefined)
    );
  }

  /** Returns a method of a controller, which is a class or a name for one. */
  action(controller: Node | string | undefined, name: string, scope: Scope): Expression | undefined {
    if (controller === undefined) return undefined;
    const text = typeof controller === "string" ? controller : this.file.syntax.string(controller);
    const value = text === undefined ? this.file.expressionOf(controller as Node) : this.controllerNamed(text, scope);
    return value && { op: "member", of: isClassLiteral(value) ? value.of : value, name };
  }

  /** Reads `users#show`, `UserController@show`, or an action of the group's own controller. */
  named(text: string, scope: Scope): Expression | undefined {
    const [, controller, action] = /^(?:([\w/\\]*)[#@])?(\w+)$/.exec(text) ?? [];
    return action === undefined ? undefined : this.action(controller || scope.controller, action, scope);
  }

  private controllerNamed(text: string, scope: Scope): Expression | undefined {
    const suffix = this.rules.controllerSuffix;
    const path = suffix ? `${text.startsWith("/") ? "" : scope.module}${text}` : text.split("\\").at(-1)!;
    const [first, ...rest] = `${path}${suffix ? `_${suffix}` : ""}`
      .split("/")
      .filter(Boolean)
      .map((part) => (suffix ? toPascalCase(part) : part));
    return memberPath({ op: "name", name: first! }, rest);
  }
}

function isClassLiteral(value: Expression | undefined): value is Expression & { op: "member" } {
  return value?.op === "member" && value.name === "class";
}

function toPascalCase(snake: string): string {
  return snake.replace(/(?:^|_)(\w)/g, (_, letter: string) => letter.toUpperCase());
}
