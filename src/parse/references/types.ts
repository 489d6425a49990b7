/** Reads a written type, such as `*pkg.Server` or `Optional[list[Item]]`, as a value of that type. */

import { matchesPattern, type ReferenceRules } from "../descriptor.ts";
import { EXTERNAL_EXPRESSION, type Expression, eitherOf } from "./expression.ts";
import type { Scopes } from "./scopes.ts";

const MAX_TYPE_LENGTH = 300;
const MODIFIERS =
  /^(?:[\s:*&?|"]|[-=]>|[\w.]*!(?=[\w*?]|\[\])|'\w+\s|'|\.\.\.|(?:mut|dyn|impl|const|readonly|ref|struct|extends)\s|(?:some|any|typename|@\w+)\s+(?=[\w(@]))+/;
const PATH = /^\\?[\p{L}_$][\p{L}\p{N}_$]*(?:(?:\.|::|\\)[\p{L}_$][\p{L}\p{N}_$]*)*/u;
/** In Haskell a type may have primes, and a name in lower case is a type variable. */
const CAPITALISED_PATH = /^\p{Lu}[\p{L}\p{N}_'.]*/u;
/** Go's `[]T`, `map[K]T` and `chan T`. */
const LIST_PREFIX = /^(?:(?:map)?\[[^\]]*\](?=[\w*[])|(?:<-)?chan\s)/;
/** Finds the result in `(a: A) => R`, `func(a A) R` and `Callable[[A], R]`. */
const FUNCTION_TYPE = /^(?:\([^()]*\)\s*[=-]>|func\([^()]*\)|(?:\w+\.)*Callable\[(?:\[.*?\]|[\w.]+),)(.*)$/s;
const NULL_TYPE = /^\s*(?:null|None|undefined)?\s*$/;
const UNKNOWN_TYPE = /^(?:any|unknown|object|dynamic|var|auto|interface|(?:\w+\.)?Any|Object)$/;
const MAP_TYPE = /map|dict|record/i;

export class TypeReader {
  constructor(
    private readonly scopes: Scopes,
    private readonly rules: ReferenceRules,
  ) {}

  /** Returns a value of the type, or undefined if unknown. A result list gives its first type. */
  read(written: string, offset: number): Expression | undefined {
    const whole = written.slice(0, MAX_TYPE_LENGTH).replace(MODIFIERS, "");
    const parts = whole.includes("|") ? splitTopLevel(whole, "|").filter((part) => !NULL_TYPE.test(part)) : [whole];
    if (parts.length > 1 && !this.rules.overloads && !FUNCTION_TYPE.test(whole))
      return eitherOf(parts.map((part) => this.read(part, offset)));
    const text = parts[0]?.trim();
    if (!text) return undefined;
    const result = FUNCTION_TYPE.exec(text)?.[1] ?? (this.rules.overloads ? afterArrow(text) : undefined);
    if (result !== undefined) return { op: "function", of: this.read(result, offset) };
    if (this.rules.overloads && /^[([]/.test(text)) return this.readBracketed(text, offset);
    if (text.startsWith("(")) return text.includes("=>") ? EXTERNAL_EXPRESSION : this.read(firstResult(text), offset);
    if (text.startsWith("typeof ")) return this.readPath(text.slice("typeof ".length), offset);
    const list = LIST_PREFIX.exec(text)?.[0] ?? (text.startsWith("[") ? "[" : undefined);
    if (list) return { op: "list", of: this.read(text.slice(list.length), offset) };

    const path = this.pathAt(text);
    const isTop = path !== undefined && path === this.rules.topType;
    if (!path || (UNKNOWN_TYPE.test(path) && !isTop)) return undefined;
    const value: Expression | undefined = isTop
      ? { op: "external", type: path }
      : this.readNamed(path, text.slice(path.length), offset);
    return arrayOf(value, /(?:\[\])*$/.exec(text)![0].length / 2);
  }

  /** Returns the type itself, without its arguments, or undefined when the text does not start with a name. */
  readPath(written: string, offset: number): Expression | undefined {
    const path = this.pathAt(written.slice(0, MAX_TYPE_LENGTH).replace(MODIFIERS, ""));
    return path === undefined ? undefined : this.scopes.resolvePath(path.replace(/::|\\/g, "."), offset);
  }

  /** Reads `(T)`, a tuple, `[T]` or `[K: V]`. */
  private readBracketed(text: string, offset: number): Expression | undefined {
    if (text.startsWith("[")) return { op: "list", of: this.read(splitTopLevel(text.slice(1), ":").at(-1)!, offset) };
    const parts = splitTopLevel(text.slice(1), ",");
    return parts.length === 1 ? this.read(parts[0]!, offset) : undefined;
  }

  private pathAt(text: string): string | undefined {
    return (this.rules.singleWordCallees ? CAPITALISED_PATH : PATH).exec(text)?.[0];
  }

  private readNamed(path: string, rest: string, offset: number): Expression | undefined {
    if (/^(?:this|(?:\w+\.)?Self)$/.test(path)) return { op: "receiver", of: this.scopes.self(this.scopes.at(offset)) };
    const of = this.readPath(path, offset);
    if (!/^(?:<|\[[^\]])/.test(rest)) return { op: "instance", of };
    const typeArguments = splitTopLevel(rest.slice(1), ",").filter((each) => !/^\s*'\w+\s*$/.test(each));
    if (/^(?:type|(?:\w+\.)?Type)$/.test(path) && rest.startsWith("["))
      return this.readPath(typeArguments[0] ?? "", offset);
    if (/^(?:\w+\.)?Union$/.test(path) && rest.startsWith("[")) return this.read(typeArguments.join("|"), offset);
    const argument = this.read(typeArguments.at(MAP_TYPE.test(path) ? -1 : 0) ?? "", offset);
    return matchesPattern(this.rules.transparentType, path) ? argument : { op: "generic", of, argument };
  }
}

export function arrayOf(element: Expression | undefined, dimensions: number): Expression | undefined {
  return dimensions === 0 ? element : { op: "list", of: arrayOf(element, dimensions - 1) };
}

/** Returns the types that a type mentions by name. */
export function namedTypes(type: Expression | undefined): Expression[] {
  if (type?.op === "list") return namedTypes(type.of);
  if (type?.op === "either") return [...namedTypes(type.of), ...namedTypes(type.argument)];
  if (type?.op !== "instance" && type?.op !== "generic") return [];
  const own = type.of?.op === "name" || type.of?.op === "member" ? [type.of] : [];
  return type.op === "generic" ? [...own, ...namedTypes(type.argument)] : own;
}

/** Returns the result in a type such as `suspend A.(B) -> R` or `A => R`, or undefined when it is no function's. */
function afterArrow(text: string): string | undefined {
  if (!/[-=]>/.test(text)) return undefined;
  const [first, ...rest] = splitTopLevel(text, ">");
  return rest.length > 0 && /[-=]$/.test(first!) ? rest.join(">") : undefined;
}

/** `(n *Node, err error)` gives `*Node`. */
function firstResult(results: string): string {
  return splitTopLevel(results.slice(1), ",")[0]!.replace(/^\s*\w+\s+(?=[\w*[])/, "");
}

/** Splits outside brackets, and stops at a bracket that closes what was open before the text. */
export function splitTopLevel(text: string, separator: string): string[] {
  const parts: string[] = [];
  let [depth, start, at] = [0, 0, 0];
  for (; at < text.length; at++) {
    const character = text[at]!;
    if ("<[({".includes(character)) depth++;
    else if (">])}".includes(character) && !"=-".includes(text[at - 1] ?? " ") && --depth < 0) break;
    if (character !== separator || depth > 0) continue;
    parts.push(text.slice(start, at));
    start = at + 1;
  }
  return [...parts, text.slice(start, at)];
}
