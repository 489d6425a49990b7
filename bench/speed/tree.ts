/** Copies a source tree, and sets up the two programs for it. */

import { cpSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { entitiesOfFile } from "../../src/index/entity-table.ts";
import type { IndexView } from "../../src/index/view.ts";
import { Runtime } from "../../src/operations/core/runtime.ts";
import { builtGrammarPath, descriptors } from "../../src/parse/descriptor.ts";
import { packagePath } from "../../src/process/package.ts";
import { workspaceAt } from "../../src/workspace/identity.ts";
import { millisecondsOf, type Program, runCommand } from "./programs.ts";

export type Store = "sqlite" | "chroma";

export interface Sample {
  /** Names of functions, and first lines of doc comments, spread evenly over the tree. */
  names: string[];
  sentences: string[];
  /** A source file of typical size, in the tree's main language. */
  typicalFile: string;
  parsed: { path: string; grammar: string }[];
}

const QUESTIONS = 200;

export class Tree {
  readonly name: string;
  readonly root: string;
  readonly codegraph: Program;
  private readonly folder: string;

  /** Codegraph writes into the tree, so both programs get a copy. */
  constructor(source: string, scratch: string, codegraphScript: string, copies = 1) {
    this.name = basename(source);
    this.folder = mkdtempSync(join(scratch, "tree-"));
    this.root = join(this.folder, this.name);
    for (let copy = 0; copy < copies; copy++)
      cpSync(source, join(this.root, copies > 1 ? `copy${copy}` : ""), { recursive: true });
    const env = { DO_NOT_TRACK: "1", CODEGRAPH_NO_DAEMON: "1", CODEGRAPH_MCP_TOOLS: "search", HOME: this.folder };
    this.codegraph = { args: [codegraphScript], env, cwd: this.root };
  }

  ours(store: Store): Program {
    const env = { CODE_MEMORY_HOME: join(this.folder, store), VECTOR_STORE: store, MEMORY_MODE: "off" };
    return { args: [packagePath("dist", "cli", "main.js"), "--workspace", this.root], env };
  }

  deleteData(program: Store | "codegraph"): void {
    rmSync(this.dataOf(program), { recursive: true, force: true });
  }

  megabytesOnDisk(program: Store | "codegraph"): number {
    const files = readdirSync(this.dataOf(program), { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    return files.reduce((sum, { parentPath, name }) => sum + statSync(join(parentPath, name)).size, 0) / 2 ** 20;
  }

  /** Samples questions and files from the index. The tree must have been scanned. */
  async sample(): Promise<Sample> {
    const runtime = new Runtime({ serverMode: false, environment: this.ours("sqlite").env });
    const sample = runtime.open(workspaceAt(this.root)).index.read(sampleOf);
    await runtime.close();
    return sample;
  }

  async secondsOfBareParse({ parsed }: Sample): Promise<number> {
    const list = join(this.folder, "parsed.json");
    writeFileSync(list, JSON.stringify(parsed));
    const shares = availableParallelism();
    const parser = { args: [packagePath("bench", "speed", "bare-parse.mjs"), list] };
    const all = (): Promise<unknown> =>
      Promise.all(Array.from({ length: shares }, (_, share) => runCommand(parser, `${share}`, `${shares}`)));
    return (await millisecondsOf(all)) / 1000;
  }

  private dataOf(program: Store | "codegraph"): string {
    return program === "codegraph" ? join(this.root, ".codegraph") : join(this.folder, program);
  }
}

function sampleOf({ snapshot, database, root }: IndexView): Sample {
  const files = [...snapshot.files.values()].sort((left, right) => (left.path < right.path ? -1 : 1));
  const sources = files.filter(({ role }) => role === "source");
  const functions = sources
    .flatMap(({ id }) => entitiesOfFile(database, id))
    .filter(({ kind }) => kind === "function" || kind === "method");
  const spread = (all: string[]): string[] =>
    Array.from({ length: QUESTIONS }, (_, at) => all[Math.floor((at * all.length) / QUESTIONS)]!);
  const language = functions[functions.length >> 1]!.language;
  const bySize = sources.filter((file) => file.language === language).sort((left, right) => left.lines - right.lines);
  return {
    names: spread(functions.map(({ name }) => name)),
    sentences: spread(functions.map(({ doc }) => doc.split("\n", 1)[0]!).filter((line) => line.split(" ").length >= 4)),
    typicalFile: join(root, bySize[Math.floor(bySize.length * 0.75)]!.path),
    parsed: files.flatMap(({ path, language }) => {
      const grammar = descriptors().get(language)?.grammar;
      return grammar ? [{ path: join(root, path), grammar: builtGrammarPath(grammar.file) }] : [];
    }),
  };
}
