/** Asks Pyright's language server for the definition of each callee that Python's own parser finds. */

import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Declaration, OracleCall } from "./oracle.ts";

interface CallListing {
  calls: [path: string, line: number, column: number, name: string][];
  definitions: [path: string, line: number][];
}

interface Location {
  uri: string;
  range: { start: { line: number; character: number }; end: { character: number } };
}

export async function pythonCalls(root: string, paths: string[], oracles: string): Promise<OracleCall[]> {
  const lister = fileURLToPath(new URL("python_calls.py", import.meta.url));
  const output = execFileSync("python3", ["-I", lister, ...paths], { cwd: root, encoding: "utf8", maxBuffer: 2 ** 28 });
  const listing = JSON.parse(output) as CallListing;
  const definitions = new Set(listing.definitions.map(String));
  const server = new LanguageServer(
    join(oracles, "node_modules", "pyright", "langserver.index.js"),
    [join(root, "src"), join(oracles, "python")].join(delimiter),
  );
  const rootUri = pathToFileURL(root).href;
  await server.request("initialize", {
    processId: process.pid,
    rootUri,
    workspaceFolders: [{ uri: rootUri, name: "root" }],
    capabilities: {},
  });
  server.send({ method: "initialized", params: {} });
  server.send({ method: "workspace/didChangeConfiguration", params: { settings: {} } });

  const calls: OracleCall[] = [];
  // Pyright answers for a file outside the project's `include` only while it is open.
  for (const path of paths) {
    const textDocument = {
      uri: pathToFileURL(join(root, path)).href,
      languageId: "python",
      version: 1,
      text: readFileSync(join(root, path), "utf8"),
    };
    server.send({ method: "textDocument/didOpen", params: { textDocument } });
  }
  const ask = async ([path, line, character, name]: CallListing["calls"][number]): Promise<void> => {
    const params = {
      textDocument: { uri: pathToFileURL(join(root, path)).href },
      position: { line: line - 1, character },
    };
    const found = ((await server.request("textDocument/definition", params)) ?? []) as Location[];
    const declarations = declarationsAt(root, found);
    const isDefinition = declarations.some(
      (each) => definitions.has(`${each.path},${each.line}`) && !isParameter(root, each),
    );
    const target = isDefinition
      ? "definition"
      : declarations.length > 0
        ? "value"
        : found.length > 0
          ? "outside"
          : "unknown";
    // A variable that holds a class, such as `response_class`, calls that class.
    if (target === "value")
      declarations.push(
        ...declarationsAt(root, ((await server.request("textDocument/typeDefinition", params)) ?? []) as Location[]),
      );
    calls.push({ path, line, name, target, declarations });
  };
  await Promise.all(listing.calls.map(ask));
  server.stop();
  return calls;
}

function declarationsAt(root: string, locations: Location[]): Declaration[] {
  return locations.flatMap(({ uri, range: { start, end } }) => {
    const path = relative(root, fileURLToPath(uri)).replaceAll("\\", "/");
    if (path.startsWith("..")) return [];
    const text = readFileSync(fileURLToPath(uri), "utf8").split("\n")[start.line]!;
    return [{ path, line: start.line + 1, name: text.slice(start.character, end.character) }];
  });
}

/** A parameter shares its line with its function. */
function isParameter(root: string, { path, line, name }: Declaration): boolean {
  const defined = /^\s*(?:async )?def (\w+)/.exec(readFileSync(join(root, path), "utf8").split("\n")[line - 1]!)?.[1];
  return defined !== undefined && defined !== name;
}

class LanguageServer {
  private readonly child;
  private readonly pending = new Map<number, (result: unknown) => void>();
  private unread = Buffer.alloc(0);

  constructor(program: string, libraries: string) {
    const env = { ...process.env, PYTHONPATH: libraries };
    this.child = spawn(process.execPath, [program, "--stdio"], { env, stdio: ["pipe", "pipe", "inherit"] });
    this.child.stdout.on("data", (data: Buffer) => this.receive(data));
  }

  request(method: string, params: object): Promise<unknown> {
    const id = this.pending.size;
    this.send({ id, method, params });
    return new Promise((resolve) => this.pending.set(id, resolve));
  }

  send(message: object): void {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  stop(): void {
    this.child.kill();
  }

  private receive(data: Buffer): void {
    this.unread = Buffer.concat([this.unread, data]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.unread.subarray(0, 100).toString());
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (this.unread.length < end) return;
      const { id, method, result } = JSON.parse(this.unread.subarray(header![0].length, end).toString());
      this.unread = this.unread.subarray(end);
      if (method === undefined) this.pending.get(id)?.(result);
      else if (id !== undefined) this.send({ id, result: null });
    }
  }
}
