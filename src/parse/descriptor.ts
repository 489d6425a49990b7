/** Reads the `language.json` files under `grammars/`. docs/languages.md explains each field. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { packagePath } from "../process/package.ts";

export type Category = "code" | "markup" | "style" | "prose" | "data";

export interface Descriptor extends Recognition, Syntax {
  name: string;
  /** The folders whose query files apply: the language's own, then those that it extends. */
  lineage: string[];
}

/** The pattern's first group is overwritten with `as`, whose last character repeats to fill it. */
export interface Rewrite {
  /** For the reader of the descriptor, since JSON has no comments. */
  why?: string;
  pattern: string;
  as: string;
  /** What is overwritten counts as a decorator. */
  decorator?: boolean;
}

/** How a language is named and its files are recognised. None of it is inherited. */
interface Recognition {
  aliases?: string[];
  extensions?: string[];
  fileNames?: string[];
  shebangs?: string[];
  /** Takes over another language's extension in files whose text matches. */
  claims?: Record<string, string>;
}

interface Syntax {
  /** A folder without one is no language: it only holds what others share. */
  category?: Category;
  grammar?: { package: string; file: string };
  /** The grammar's names for the parts of a definition, where they are not the usual ones. */
  fields?: { body?: string; parameters?: string; loneParameter?: string; returnType?: string; parameterNames?: string };
  rewrites?: Rewrite[];
  preprocessor?: boolean;
  reader?: string;
  embeds?: Record<string, string>;
  outline?: { depth?: number; fewestLines?: number[] };
  deepestMatch?: number;
  separator?: string;
  wrappers?: string[];
  /** By node type. */
  declarators?: Record<string, Declarator>;
  /** For each type of node in a curried function's type, the field that leads on to the result. */
  curriedTypes?: Record<string, string>;
  statedReturn?: string;
  docComment?: string;
  /** Each regular expression, with what replaces it. */
  docMarkup?: Record<string, string>;
  ignoredParameter?: string;
  ignoredInName?: string;
  ignoredInOwner?: string;
  mergeOverloads?: boolean;
  visibility?: Visibility;
  references?: ReferenceRules;
}

/** How a language's names are resolved. */
export interface ReferenceRules {
  /** Languages of one family can refer to each other. */
  family: string;
  /** How an import finds its file. */
  modules: "python" | "node" | "go" | "rust" | "namespaces" | "paths";
  /** What scope and imports do not explain is looked for by name throughout the project. */
  byName?: boolean;
  /** Its first group is the name under which a module is imported by default. */
  moduleName?: string;
  self?: string[];
  super?: string[];
  /** Outside a type, the words in `self` are ordinary names. */
  selfIsParameter?: boolean;
  /** A member can be named without `this`. */
  implicitSelf?: boolean;
  /** A type or a module may be continued in another file. */
  openTypes?: boolean;
  /** A type implements every interface whose methods it has. */
  structuralInterfaces?: boolean;
  /** Names may end in `?` or `!`. */
  marksInNames?: boolean;
  separators?: string[];
  /** A callee is one word, whatever characters it holds. */
  wholeWordNames?: boolean;
  /** Where it is not the type's own name. */
  constructorName?: string;
  /** The member of a type that makes a value of it: Ruby's `new`. */
  constructorCall?: string;
  getter?: string;
  builtin?: string;
  transparentType?: string;
  /** Members of built-in collections that give an item, and those that give the collection again. */
  elementMember?: string;
  sameMember?: string;
  /** Members so common in the language's own library that a namesake in the project is no evidence. */
  commonMember?: string;
}

/** A node that wraps a name. */
export interface Declarator {
  inner: Child;
  owner?: Child;
  parameters?: Child;
  isPointer?: boolean;
}

/** A field's name, or a position among the named children, where -1 is the last. */
export type Child = string | number;

interface Visibility {
  topLevel?: "public" | "private";
  members?: "public" | "private";
  publicModifier?: string;
  privateModifier?: string;
  privateTopLevelModifier?: string;
  publicDecorator?: string;
  publicName?: string;
  privateName?: string;
}

type DescriptorFile = Recognition & Syntax & { extends?: string };

let languages: Map<string, Descriptor> | undefined;
const expressions = new Map<string, RegExp>();

/** Every language, by name. */
export function descriptors(): Map<string, Descriptor> {
  languages ??= new Map(
    readdirSync(packagePath("grammars"))
      .sort()
      .filter((name) => existsSync(packagePath("grammars", name, "language.json")))
      .map(readDescriptor)
      .filter((descriptor) => descriptor.category !== undefined)
      .map((descriptor) => [descriptor.name, descriptor]),
  );
  return languages;
}

/** Tests text against one of a descriptor's regular expressions. One that is left out matches nothing. */
export function matches(source: string | undefined, text: string): boolean {
  return source !== undefined && expression(source).test(text);
}

export function expression(source: string, flags = "u"): RegExp {
  if (expressions.get(source)?.flags !== flags) expressions.set(source, new RegExp(source, flags));
  return expressions.get(source)!;
}

/** Where the build puts a grammar. */
export function builtGrammarPath(file: string): string {
  return packagePath("dist", "grammars", `${file.slice(file.lastIndexOf("/") + 1)}.gz`);
}

function readDescriptor(name: string): Descriptor {
  const own = JSON.parse(readFileSync(packagePath("grammars", name, "language.json"), "utf8")) as DescriptorFile;
  const base = own.extends === undefined ? undefined : readDescriptor(own.extends);
  const unrecognised: Recognition = { aliases: [], extensions: [], fileNames: [], shebangs: [], claims: {} };
  return { ...base, ...unrecognised, ...own, name, lineage: [name, ...(base?.lineage ?? [])] };
}
