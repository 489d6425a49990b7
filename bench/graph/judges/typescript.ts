/** Asks the TypeScript compiler what each name means, and for a call also which signature it resolves to. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, resolve } from "node:path";
import { type Declaration, flags, paths, printReference, printRow, tools } from "./rows.ts";

/** The part of version 5's API that is used here. This project does not install that version. */
interface Node {
  kind: number;
  parent: Node;
  text?: string;
  name?: Node;
  expression?: Node;
  tag?: Node;
  tagName?: Node;
  initializer?: Node;
  propertyName?: Node;
  getEnd(): number;
  getSourceFile(): SourceFile;
  forEachChild(visit: (child: Node) => void): void;
}

interface SourceFile extends Node {
  fileName: string;
  getLineAndCharacterOfPosition(position: number): { line: number };
}

interface CompilerSymbol {
  flags: number;
  declarations?: Node[];
}

interface CompilerType {
  getNonNullableType(): CompilerType;
  getProperty(name: string): CompilerSymbol | undefined;
}

interface Checker {
  getSymbolAtLocation(node: Node): CompilerSymbol | undefined;
  getAliasedSymbol(symbol: CompilerSymbol): CompilerSymbol;
  getShorthandAssignmentValueSymbol(node: Node): CompilerSymbol | undefined;
  getTypeAtLocation(node: Node): CompilerType;
  getContextualType(node: Node): CompilerType | undefined;
  getResolvedSignature(node: Node): { declaration?: Node } | undefined;
}

interface Compiler {
  SyntaxKind: Record<number, string>;
  SymbolFlags: { Alias: number };
  parseCommandLine(flags: string[]): { options: object };
  createProgram(
    files: string[],
    options: object,
  ): { getTypeChecker(): Checker; getSourceFile(path: string): SourceFile };
}

const CALL = /^(?:CallExpression|NewExpression|TaggedTemplateExpression|JsxOpeningElement|JsxSelfClosingElement)$/;
const DEFINITION = /^(?:(?:Function|Class|Method)Declaration|MethodSignature|Constructor)$/;
const FUNCTION = /^(?:ArrowFunction|FunctionExpression|ClassExpression)$/;
const FIELD = /^(?:Property(?:Declaration|Signature)|[GS]etAccessor|EnumMember)$/;
/** A name under one of these is not evaluated. */
const NOT_A_VALUE =
  /^(?:Import(?:Specifier|Clause)|ExportSpecifier|ExportAssignment|QualifiedName|Type(?:Query|Reference)|JsxClosingElement)$/;
const FLAGS = "--strict --target esnext --module esnext --moduleResolution bundler --jsx preserve".split(" ");

const compiler = createRequire(join(tools, "package.json"))("typescript") as Compiler;
const { options } = compiler.parseCommandLine([...FLAGS, ...flags]);
const program = compiler.createProgram(
  paths.map((path) => resolve(path)),
  { ...options, types: [], paths: workspacePaths(), pathsBasePath: process.cwd() },
);
const checker = program.getTypeChecker();
const callees = new Set<Node>();
for (const path of paths) {
  printRow("files", path);
  visit(program.getSourceFile(resolve(path)));
}

function visit(node: Node): void {
  if (CALL.test(kindOf(node))) judgeCall(node);
  else if (/^(?:Private)?Identifier$/.test(kindOf(node)) && !callees.has(node)) judgeName(node);
  node.forEachChild(visit);
}

function judgeCall(call: Node): void {
  const callee = (call.expression ?? call.tag ?? call.tagName)!;
  const last = kindOf(callee) === "PropertyAccessExpression" ? callee.name! : callee;
  callees.add(last);
  const signature = checker.getResolvedSignature(call)?.declaration;
  // An anonymous function is identified by the declaration that holds it.
  const resolved = signature && FUNCTION.test(kindOf(signature)) && !signature.name ? signature.parent : signature;
  // The compiler makes up a signature, in no file, for a JSX tag such as `div`.
  const all = [...declarationsOf(checker.getSymbolAtLocation(last)), ...(resolved?.getSourceFile() ? [resolved] : [])];
  report(last, all, (inside) => (inside.some(isDefinition) ? "calls" : "allowed"));
}

function judgeName(name: Node): void {
  const { parent } = name;
  const kind = kindOf(parent);
  const propertyOf = (type?: CompilerType): Node[] =>
    declarationsOf(type?.getNonNullableType().getProperty(name.text!));
  if (kind === "BindingElement" && (parent.propertyName ?? parent.name) === name) {
    if (kindOf(parent.parent) === "ObjectBindingPattern")
      report(name, propertyOf(checker.getTypeAtLocation(parent.parent)), listOfValue);
    return;
  }
  const isKey = kind.endsWith("PropertyAssignment") && parent.name === name;
  const expected = isKey ? propertyOf(checker.getContextualType(parent.parent)) : [];
  if (expected.length > 0) report(name, expected, () => "names");
  if (kind === "ShorthandPropertyAssignment") {
    report(name, declarationsOf(checker.getShorthandAssignmentValueSymbol(parent)), listOfValue);
  } else if (NOT_A_VALUE.test(kind)) {
    report(name, declarationsOf(checker.getSymbolAtLocation(name)), () => "names");
  } else if (parent.name !== name || kind === "PropertyAccessExpression") {
    report(name, declarationsOf(checker.getSymbolAtLocation(name)), listOfValue);
  }
}

function report(name: Node, declarations: Node[], listOf: (inside: Node[]) => string): void {
  const inside = declarations.filter((each) => !pathOf(each).startsWith("..") && kindOf(each) !== "SourceFile");
  const list = listOf(inside);
  // A parameter shares its line with its function, and would make an edge to that function right.
  const targets = inside.filter((each) => list === "allowed" || isField(each) || !kindOf(each).endsWith("Parameter"));
  if (declarations.length === 0) printRow("open", pathOf(name), lineOf(name), nameOf(name));
  else printReference(list, pathOf(name), lineOf(name), targets.map(placeOf));
}

function listOfValue(declarations: Node[]): string {
  if (declarations.some((each) => kindOf(each) === "ClassDeclaration")) return "names";
  if (declarations.some(isFunction)) return "refs";
  return declarations.some((each) => isField(each) || isDefinition(each)) ? "reads" : "names";
}

function isFunction(node: Node): boolean {
  return DEFINITION.test(kindOf(node)) || (FUNCTION.test(kindOf(node.initializer)) && kindOf(node) !== "Parameter");
}

function isDefinition(node: Node): boolean {
  if (isFunction(node)) return true;
  return (
    kindOf(node) === "VariableDeclaration" && /^(?:SourceFile|ModuleBlock)$/.test(kindOf(node.parent.parent.parent))
  );
}

/** A constructor's parameter with a modifier, such as `readonly`, is a field. A nameless type's member is not. */
function isField(node: Node): boolean {
  if (kindOf(node.parent) === "TypeLiteral" && kindOf(node.parent.parent) !== "TypeAliasDeclaration") return false;
  return FIELD.test(kindOf(node)) || (kindOf(node) === "Parameter" && kindOf(firstChild(node)).endsWith("Keyword"));
}

function declarationsOf(symbol: CompilerSymbol | undefined): Node[] {
  const isAlias = symbol && symbol.flags & compiler.SymbolFlags.Alias;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
}

function placeOf(node: Node): Declaration {
  const name = kindOf(node) === "Constructor" ? "constructor" : nameOf(node.name) || "default";
  return { path: pathOf(node), line: lineOf(node.name ?? firstChild(node) ?? node), name };
}

/** A quoted name may hold the characters that divide cells and rows. */
function nameOf(name: Node | undefined): string {
  return name?.text?.replace(/\s/g, " ") ?? "";
}

function kindOf(node: Node | undefined): string {
  return node ? compiler.SyntaxKind[node.kind]! : "";
}

function lineOf(node: Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getEnd()).line + 1;
}

function pathOf(node: Node): string {
  return relative(".", node.getSourceFile().fileName).replaceAll("\\", "/");
}

function firstChild(node: Node): Node | undefined {
  let first: Node | undefined;
  node.forEachChild((child) => {
    first ??= child;
  });
  return first;
}

/** Maps each package's name to its sources, so that no install or build is needed. */
function workspacePaths(): Record<string, string[]> {
  const folders = (existsSync("packages") ? readdirSync("packages") : []).filter((name) =>
    existsSync(join("packages", name, "package.json")),
  );
  return Object.fromEntries(
    folders.flatMap((folder) => {
      const { name } = JSON.parse(readFileSync(join("packages", folder, "package.json"), "utf8")) as {
        name: string;
      };
      return [
        [name, [`./packages/${folder}/src`]],
        [`${name}/*`, [`./packages/${folder}/src/*`]],
      ];
    }),
  );
}
