/** Finds the arguments that a rule names, and reads paths and HTTP methods from them. */

import type { Node } from "web-tree-sitter";
import { type Entity, isCallable } from "../../entity.ts";
import { isTypeKind } from "../../nesting.ts";
import type { Expression } from "../../references/expression.ts";
import type { SourceTree } from "../source-tree.ts";
import type { Call } from "../syntax.ts";
import { ANY_METHOD, HTTP_METHODS } from "./path.ts";
import type { PathParts } from "./routing.ts";

export type Place = string | number;

/** A name in capitals, or a member of a capitalised one, is taken for a constant. */
const CONSTANT = /(?:^|\W)[A-Z]\w*(?:(?:\.|::)\w+)*$/;

export class RouteArguments {
  private readonly decorators: Call[];

  constructor(
    private readonly file: SourceTree,
    calls: Call[],
  ) {
    this.decorators = calls.filter(({ isDecorator }) => isDecorator);
  }

  /** Returns what the first of these places holds, with a list as its items. */
  all(call: Call, places: Place[] = []): Node[] {
    const nodes = places.map((place) => this.at(call, place)).find((found) => found.length > 0) ?? [];
    return nodes.flatMap((node) => this.file.syntax.items(node)).filter((node) => !this.file.syntax.asPair(node));
  }

  first(call: Call, places: Place[] = []): Node | undefined {
    return places.flatMap((place) => this.at(call, place))[0];
  }

  string(call: Call, places: Place[] = []): string | undefined {
    return places.map((place) => this.file.syntax.string(this.at(call, place)[0])).find((text) => text !== undefined);
  }

  strings(call: Call, places: Place[]): string[] {
    return this.all(call, places).flatMap((node) => this.file.syntax.string(node) ?? []);
  }

  /** Returns the paths in the first of these places that has any. */
  paths(call: Call, places: Place[] = []): PathParts<Expression>[] {
    const candidates = places.map((place) => this.all(call, [place]).flatMap((node) => this.path(node)));
    return candidates.find((paths) => paths.length > 0) ?? [];
  }

  /** Reads `"get"`, `RequestMethod.GET` or `http.MethodGet`. */
  methods(call: Call, places: Place[] = []): string[] {
    return this.all(call, places).flatMap((node) => {
      const { syntax } = this.file;
      const word = /(?:Method)?([A-Za-z]+)$/
        .exec(syntax.string(node) ?? syntax.textOf(node))?.[1]
        ?.replace(/^Method/, "");
      return asMethod(word ?? "") ?? [];
    });
  }

  decorated({ node }: Call): Entity | undefined {
    return this.file.entityAround(node, ({ kind }) => isCallable(kind) || isTypeKind(kind));
  }

  /** Returns the other decorators of the definition that a decorator is on. */
  beside(call: Call): Call[] {
    const entity = this.decorated(call);
    const isNear = ({ node }: Call): boolean => {
      const line = this.file.lineAt(node.startIndex);
      return entity !== undefined && entity.leadLine <= line && line <= entity.startLine;
    };
    return this.decorators.filter((other) => other !== call && isNear(other));
  }

  private at(call: Call, place: Place): Node[] {
    const { syntax } = this.file;
    if (typeof place === "number") return call.positional.slice(place, place + 1 || undefined);
    if (place === "...") return call.positional;
    if (place.endsWith("()")) {
      const others = call.isDecorator ? this.beside(call) : syntax.chainedAfter(call);
      return others.filter(({ name }) => `${name}()` === place).flatMap(({ positional }) => positional);
    }
    if (place !== "<key>" && place !== "<value>") return call.named.has(place) ? [call.named.get(place)!] : [];
    const pair = [...call.named.values()]
      .map((value) => syntax.asPair(value.parent!))
      .find((each) => each?.key.type === "string");
    return pair ? [place === "<key>" ? pair.key : pair.value] : [];
  }

  private path(node: Node): PathParts<Expression>[] {
    const { syntax, expressionOf } = this.file;
    const parts = syntax.parts(node);
    const isConstant = (part: Node): boolean => !syntax.asCall(part) && CONSTANT.test(syntax.textOf(part));
    const isPath =
      parts.some((part) => typeof part === "string") || (parts.length === 1 && isConstant(parts[0] as Node));
    if (!isPath) return [];
    return [
      parts.map((part) => (typeof part === "string" ? part : (expressionOf(part) ?? { op: "unknown", name: "" }))),
    ];
  }
}

/** Returns the HTTP method that a word such as `get`, `Del` or `all` means, or undefined for any other word. */
export function asMethod(word: string): string | undefined {
  const upper = word.toUpperCase();
  if (upper === "ALL" || upper === ANY_METHOD) return ANY_METHOD;
  return upper === "DEL" ? "DELETE" : HTTP_METHODS.find((method) => method === upper);
}
