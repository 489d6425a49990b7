/** Asks Pyright's language server for the definition of each name that Python's own parser finds. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { groupBy } from "../../stats.ts";
import { LanguageServer } from "./language-server.ts";
import { type Declaration, paths, printReference, printRow, tools } from "./rows.ts";

type DefinitionKind = "function" | "class" | "global" | "field";
type Use = [path: string, line: number, column: number, name: string, role: "callee" | "value" | "other"];

interface Listing {
  uses: Use[];
  definitions: [path: string, line: number, name: string, kind: DefinitionKind, classLine: number][];
}

interface Location {
  uri: string;
  range: { start: { line: number; character: number }; end: { character: number } };
}

const LISTS = {
  callee: { function: "calls", class: "calls", global: "calls", field: "allowed" },
  value: { function: "refs", class: "names", global: "reads", field: "reads" },
};

const lister = fileURLToPath(new URL("python_names.py", import.meta.url));
const output = execFileSync("python3", ["-I", lister, ...paths], { encoding: "utf8", maxBuffer: 2 ** 28 });
const { uses, definitions } = JSON.parse(output) as Listing;
const byPlace = new Map(definitions.map((each) => [each.slice(0, 3).join(":"), each]));
const byName = groupBy(definitions, ([path, , name]) => `${path}:${name}`);
const linesOf = new Map(paths.map((path) => [path, readFileSync(path, "utf8").split("\n")]));
const server = new LanguageServer(join(tools, "node_modules", "pyright", "langserver.index.js"), resolve("src"));

const rootUri = uriOf(".");
const workspaceFolders = [{ uri: rootUri, name: "root" }];
await server.request("initialize", { processId: process.pid, rootUri, workspaceFolders, capabilities: {} });
server.send({ method: "initialized", params: {} });
server.send({ method: "workspace/didChangeConfiguration", params: { settings: {} } });
// Pyright answers for a file outside the project's `include` only while it is open.
for (const [path, lines] of linesOf) {
  printRow("files", path);
  const textDocument = { uri: uriOf(path), languageId: "python", version: 1, text: lines.join("\n") };
  server.send({ method: "textDocument/didOpen", params: { textDocument } });
}
await Promise.all(uses.map(judge));
server.stop();

async function judge([path, line, character, name, role]: Use): Promise<void> {
  const params = { textDocument: { uri: uriOf(path) }, position: { line: line - 1, character } };
  const ask = async (method: string): Promise<Location[]> =>
    ((await server.request(`textDocument/${method}`, params)) ?? []) as Location[];
  const found = await ask("definition");
  if (found.length === 0) return printRow("open", path, line, name);
  const inside = declarationsAt(found);
  const targets = inside.filter(kindOf);
  const kind = targets[0] && kindOf(targets[0]);
  if (role === "callee" && inside.length > 0 && (kind ?? "field") === "field") {
    // A variable that holds a class, such as `response_class`, calls that class.
    return printReference("allowed", path, line, [...declarationsAt(await ask("typeDefinition")), ...targets]);
  }
  if (!kind) return;
  const isOwnDefinition = role === "value" && targets.some((each) => each.path === path && each.line === line);
  printReference(
    role === "other" || isOwnDefinition ? "names" : LISTS[role][kind],
    path,
    line,
    targets.flatMap(withAssignments),
  );
}

function declarationsAt(locations: Location[]): Declaration[] {
  return locations.flatMap(({ uri, range: { start, end } }) => {
    const path = relative(".", fileURLToPath(uri)).replaceAll("\\", "/");
    const name = linesOf.get(path)?.[start.line]?.slice(start.character, end.character);
    return name ? [{ path, line: start.line + 1, name }] : [];
  });
}

function kindOf({ path, line, name }: Declaration): DefinitionKind | undefined {
  return byPlace.get(`${path}:${line}:${name}`)?.[3];
}

/** Pyright names only some of a variable's assignments, and an edge to any of them is right. */
function withAssignments(target: Declaration): Declaration[] {
  const { path, name } = target;
  const [, , , kind, classLine] = byPlace.get(`${path}:${target.line}:${name}`)!;
  if (kind === "function" || kind === "class") return [target];
  const others = byName.get(`${path}:${name}`)!.filter((each) => each[3] === kind && each[4] === classLine);
  return [target, ...others.filter(([, line]) => line !== target.line).map(([, line]) => ({ path, line, name }))];
}

function uriOf(path: string): string {
  return pathToFileURL(path).href;
}
