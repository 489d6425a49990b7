/** Checks that this installation is complete, and that this Node can run it. None of it depends on the settings. */

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { builtinModel } from "../../embed/builtin.ts";
import { builtGrammarPath, descriptors } from "../../parse/descriptor.ts";
import { parseFile } from "../../parse/parse.ts";
import { packagePath } from "../../process/package.ts";
import { sqliteDriver } from "../../store/driver.ts";
import { countTokens } from "../../tokens/count.ts";
import { errorMessage } from "../../util/errors.ts";
import { type CheckResult, ok } from "./check.ts";

const MIN_NODE_VERSION = "20.3";

export function checkNode(version = process.versions.node): CheckResult {
  const detail = `${version} on ${process.platform} ${process.arch}, at ${process.execPath}`;
  if (version.localeCompare(MIN_NODE_VERSION, "en", { numeric: true }) >= 0) return ok(detail);
  const fix = `Install Node ${MIN_NODE_VERSION} or later, then install code-memory again.`;
  return { outcome: "failure", detail, fix };
}

export function checkSqlite(): CheckResult {
  try {
    const driver = sqliteDriver();
    const database = driver.open(":memory:", 0);
    const version = database.prepare("SELECT sqlite_version()").pluck().get();
    database.close();
    return ok(`${driver.name} loads, with SQLite ${version}.`);
  } catch (error) {
    return { outcome: "failure", detail: errorMessage(error) };
  }
}

/** Verifies each grammar's gzip checksum and runs one, since compiling them all would take seconds. */
export async function checkGrammars(): Promise<CheckResult> {
  try {
    const files = new Set([...descriptors().values()].flatMap(({ grammar }) => grammar?.file ?? []));
    for (const file of files) verifyGzip(builtGrammarPath(file));
    const { entities } = await parseFile("def probe():\n    pass\n", "python");
    if (entities[0]?.name !== "probe") throw new Error("The parser finds no function in a sample");
    return ok(`All ${files.size} are intact, and the parser runs.`);
  } catch (error) {
    return brokenInstallation(error);
  }
}

export function checkBuiltinModel(): CheckResult {
  try {
    countTokens("probe");
    builtinModel();
    return ok("The embedding model and the token table load.");
  } catch (error) {
    return brokenInstallation(error);
  }
}

function verifyGzip(path: string): void {
  try {
    gunzipSync(readFileSync(path));
  } catch (cause) {
    throw new Error(`${path} is missing or damaged`, { cause });
  }
}

function brokenInstallation(error: unknown): CheckResult {
  const fix = `Install code-memory again. If ${packagePath()} is a checkout, run \`npm ci\` in it.`;
  return { outcome: "failure", detail: `${errorMessage(error).split("\n")[0]}.`, fix };
}
