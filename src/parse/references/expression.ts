/** Describes what a file refers to, in one form for every language. Local names are already substituted. */

import type { Entity } from "../entity.ts";
import type { Routing } from "../frameworks/routes/routing.ts";

/** An expression describes a value. Undefined in its place stands for a value about which nothing is known. */
export type Expression =
  /** A name that no function around it binds, as seen from the definition `within`. */
  | { op: "name"; name: string; within?: Entity }
  /** A module, by the words that an import uses for it. */
  | { op: "module"; name: string; within?: Entity }
  | { op: "definition"; entity: Entity }
  | { op: "member"; of: Expression | undefined; name: string }
  /** The result of calling `of`. The arguments are a tuple, in languages with overloads. */
  | { op: "result"; of: Expression | undefined; arguments?: Expression }
  /** In turn: a value of the type `of`, an item of it, a collection of it, its base types, a function that returns it. */
  | { op: "instance" | "element" | "list" | "super" | "function"; of: Expression | undefined }
  /** The call `of`, which may stand for the function that it was given. */
  | { op: "wrapper"; of: Expression; argument: Expression }
  /** The result of an arithmetic operator on these two. */
  | { op: "arithmetic"; of: Expression | undefined; argument: Expression | undefined }
  /** Either of two values. */
  | { op: "either"; of: Expression; argument: Expression }
  /** A call's arguments, or the types of a function's parameters. */
  | { op: "tuple"; items: (Expression | undefined)[] }
  /** The type of a parameter that may be left out, or that takes all further arguments. */
  | { op: "optional" | "rest"; of: Expression | undefined }
  /** A value of the type `of`, which is taken for a collection of `argument` if the project does not define it. */
  | { op: "generic"; of: Expression | undefined; argument: Expression | undefined }
  /** An argument or a parameter, with its label. */
  | { op: "labelled"; of: Expression | undefined; name: string }
  /** A value for the parameter of the function `of` that has this label or position. */
  | { op: "parameter"; of: Expression | undefined; name: string }
  /** Ends a tuple, and counts the call's type arguments or the function's type parameters. */
  | { op: "typeArguments"; count: number }
  /** The type of the value `of`. */
  | { op: "typeOf"; of: Expression | undefined }
  /** An object literal, or a type written as one. */
  | { op: "object"; members: Member[] }
  /** A return type, or the type of an extension method's parameter, that means whatever the method was called on. */
  | { op: "receiver"; of: Expression | undefined }
  /** A literal or a built-in, which has no member that the project defines. `type` names its type. */
  | { op: "external"; type?: string }
  /** What a framework finds for a template without an import. The name starts with a `LookupKind` and a space. */
  | { op: "lookup"; of: Expression | undefined; name: string }
  /** A local variable of which only the name is known. */
  | { op: "unknown"; name: string };

/** A member is a name in a file, a type or an object that is no entity: an import, a field or an export. */
export interface Member {
  name: string;
  value: Expression | undefined;
}

/** Names a member whose own members are all included: a wildcard import, or a spread. */
export const WILDCARD_MEMBER = "*";
/** Names a member that is a base type. */
export const BASE_MEMBER = ":";
/** Ends the name of a further member, which marks a field as one that may be left out. */
export const OPTIONAL_SUFFIX = "?";
/** Labels a closure that follows the other arguments, outside their brackets. */
export const TRAILING_LABEL = "{";

/** Names the outermost namespace or, in a language whose files are types, the file itself. */
export const ROOT_MODULE = "";

/** Names a method that the language generates for a field, where the two have separate namespaces. */
export function accessorName(field: string): string {
  return `${field}()`;
}

export const EXTERNAL_EXPRESSION: Expression = { op: "external" };

/** Lists the kinds. `indirect` and those from `value` on give `uses` edges. docs/languages.md tells them apart. */
export const REFERENCE_KINDS = [
  "import",
  "call",
  "indirect",
  "base",
  "override",
  "handler",
  "request",
  "value",
  "qualifier",
  "type",
  "function",
  "key",
  "keyword",
  "implicit",
  "callable",
  "word",
] as const;

export interface Reference {
  kind: (typeof REFERENCE_KINDS)[number];
  /** The definition that holds the reference, or undefined outside any. */
  from?: Entity;
  target: Expression;
  line: number;
  /** The tuple of a call's arguments, in languages with overloads. */
  arguments?: Expression;
  /** The type that has this base, if it is not `from`: in Rust's `impl A for B`, it is `B`. */
  subject?: Expression;
}

/** Holds what is known of an entity beyond its row in the index. */
export interface Declaration {
  /** The type, module or file of which it is a member, or undefined when it is local or belongs to an `owner`. */
  container?: Entity | "file";
  /** The type that it is added to from outside: a Go receiver, a Rust `impl`, a prototype. */
  owner?: Expression;
  /** The last name in `owner`. */
  ownerName?: string;
  /** A variable's value, or a function's result. */
  value?: Expression;
  /** The tuple of its parameters' types, in languages with overloads. */
  parameters?: Expression;
  /** What a function's name stands for once its decorators have been applied. */
  decorated?: Expression;
  isGetter?: boolean;
  isPrototype?: boolean;
  /** Whether a class may implement its interface without it. */
  isOptional?: boolean;
  /** The number of the `#if` that it stands under, if any. */
  conditional?: number;
}

export interface FileReferences {
  /** The language of the code, which in a component or a notebook is not the file's. */
  language: string;
  /** The package or namespace that the file declares. */
  package: string;
  /** Whether the file is left out of a build unless the user passes a tag. */
  needsCustomTag?: boolean;
  routing?: Routing;
  /** The lines on which paths define routes. */
  routeLines?: Set<number>;
  declarations: Map<Entity, Declaration>;
  members: (Member & { container: Entity | "file" | "exports" | "registry" })[];
  references: Reference[];
  /** The object literals and types, by their offset. */
  objects?: Map<number, Expression & { op: "object" }>;
}

/** Returns an expression that may be any of those that are known. */
export function eitherOf(values: (Expression | undefined)[]): Expression | undefined {
  const [first, ...others] = new Set(values.filter((value) => value !== undefined));
  return first && others.reduce((of, argument) => ({ op: "either", of, argument }), first);
}

/** Returns the expression `a.b.c`, given that of `a` and the other names. */
export function memberPath(root: Expression | undefined, names: string[]): Expression | undefined {
  return names.reduce<Expression | undefined>((of, name) => ({ op: "member", of, name }), root);
}
