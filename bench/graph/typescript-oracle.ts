/** Asks the TypeScript compiler what each call means: by the callee's symbol, and by the signature that it resolves to. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import type { Declaration, OracleCall } from "./oracle.ts";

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

interface Checker {
  getSymbolAtLocation(node: Node): CompilerSymbol | undefined;
  getAliasedSymbol(symbol: CompilerSymbol): CompilerSymbol;
  getResolvedSignature(node: Node): { declaration?: Node } | undefined;
}

interface Compiler {
  SyntaxKind: Record<number, string>;
  SymbolFlags: { Alias: number };
  convertCompilerOptionsFromJson(options: object, folder: string): { options: object };
  createProgram(
    files: string[],
    options: object,
  ): { getTypeChecker(): Checker; getSourceFile(path: string): SourceFile };
}

const CALL = /^(?:CallExpression|NewExpression|TaggedTemplateExpression|JsxOpeningElement|JsxSelfClosingElement)$/;
const DEFINITION = /^(?:(?:Function|Class|Method)Declaration|MethodSignature|Constructor)$/;
const FUNCTION = /^(?:ArrowFunction|FunctionExpression|ClassExpression)$/;

export function typescriptCalls(root: string, paths: string[], oracles: string): OracleCall[] {
  const compiler = createRequire(join(oracles, "package.json"))("typescript") as Compiler;
  const settings = {
    strict: true,
    target: "esnext",
    module: "esnext",
    moduleResolution: "bundler",
    jsx: "preserve",
    types: [],
  };
  const { options } = compiler.convertCompilerOptionsFromJson({ ...settings, paths: workspacePaths(root) }, root);
  const program = compiler.createProgram(
    paths.map((path) => join(root, path)),
    { ...options, pathsBasePath: root },
  );
  const checker = program.getTypeChecker();
  const kindOf = (node: Node | undefined): string => (node ? compiler.SyntaxKind[node.kind]! : "");
  const lineOf = (node: Node): number => node.getSourceFile().getLineAndCharacterOfPosition(node.getEnd()).line + 1;
  const pathOf = (node: Node): string => relative(root, node.getSourceFile().fileName).replaceAll("\\", "/");

  const isDefinition = (node: Node): boolean => {
    if (DEFINITION.test(kindOf(node)) || FUNCTION.test(kindOf(node.initializer))) return kindOf(node) !== "Parameter";
    return (
      kindOf(node) === "VariableDeclaration" && /^(?:SourceFile|ModuleBlock)$/.test(kindOf(node.parent.parent.parent))
    );
  };
  const declarationOf = (node: Node): Declaration => {
    const name = kindOf(node) === "Constructor" ? "constructor" : (node.name?.text ?? "default");
    return { path: pathOf(node), line: lineOf(node.name ?? firstChild(node) ?? node), name };
  };
  const callOf = (node: Node): OracleCall => {
    const callee = (node.expression ?? node.tag ?? node.tagName)!;
    const last = kindOf(callee) === "PropertyAccessExpression" ? callee.name! : callee;
    const symbol = checker.getSymbolAtLocation(last);
    const aliased = symbol && symbol.flags & compiler.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const signature = checker.getResolvedSignature(node)?.declaration;
    // An anonymous function is identified by the declaration that holds it.
    const resolved = signature && FUNCTION.test(kindOf(signature)) && !signature.name ? signature.parent : signature;
    // The compiler makes up a signature, in no file, for a JSX tag such as `div`.
    const all = [...(aliased?.declarations ?? []), ...(resolved?.getSourceFile() ? [resolved] : [])];
    const inside = all.filter((each) => !pathOf(each).startsWith(".."));
    const target = inside.some(isDefinition)
      ? "definition"
      : inside.length > 0
        ? "value"
        : all.length > 0
          ? "outside"
          : "unknown";
    return {
      path: pathOf(node),
      line: lineOf(last),
      name: last.text ?? "",
      target,
      declarations: inside.map(declarationOf),
    };
  };

  const calls: OracleCall[] = [];
  const visit = (node: Node): void => {
    if (CALL.test(kindOf(node))) calls.push(callOf(node));
    node.forEachChild(visit);
  };
  for (const path of paths) visit(program.getSourceFile(join(root, path)));
  return calls;
}

function firstChild(node: Node): Node | undefined {
  let first: Node | undefined;
  node.forEachChild((child) => {
    first ??= child;
  });
  return first;
}

/** Maps each package's name to its sources, so that no install or build is needed. */
function workspacePaths(root: string): Record<string, string[]> {
  const folders = readdirSync(join(root, "packages")).filter((name) =>
    existsSync(join(root, "packages", name, "package.json")),
  );
  return Object.fromEntries(
    folders.flatMap((folder) => {
      const { name } = JSON.parse(readFileSync(join(root, "packages", folder, "package.json"), "utf8")) as {
        name: string;
      };
      return [
        [name, [`./packages/${folder}/src`]],
        [`${name}/*`, [`./packages/${folder}/src/*`]],
      ];
    }),
  );
}
