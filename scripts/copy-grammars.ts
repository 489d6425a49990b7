/** Copies the grammars that the descriptors name from their npm packages into `dist/grammars`. */

import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { builtGrammarPath, descriptors } from "../src/parse/descriptor.ts";
import { packagePath } from "../src/process/package.ts";

const FOLDER = packagePath("dist", "grammars");
/** Records each copy's package and version, by which an up-to-date copy is known. */
const ORIGINS = "origins.json";

/** Copies the grammars compressed: they take a tenth of the space, for a few milliseconds on first use. */
export function copyGrammars(): void {
  mkdirSync(FOLDER, { recursive: true });
  const previous = existsSync(join(FOLDER, ORIGINS)) ? readJson(join(FOLDER, ORIGINS)) : {};
  const origins: Record<string, string> = {};
  for (const { grammar } of descriptors().values()) {
    if (!grammar) continue;
    const from = packagePath("node_modules", grammar.package);
    const target = builtGrammarPath(grammar.file);
    const name = basename(target);
    const origin = `${grammar.package}@${readJson(join(from, "package.json")).version}`;
    if (origins[name] === origin) continue;
    if (origins[name]) throw new Error(`${name} is taken from both ${origins[name]} and ${origin}. Choose one.`);
    origins[name] = origin;
    if (previous[name] === origin && existsSync(target)) continue;
    writeFileSync(`${target}.part`, gzipSync(readFileSync(join(from, grammar.file))));
    renameSync(`${target}.part`, target);
    copyLicence(from, grammar.package);
  }
  for (const name of Object.keys(previous)) if (!origins[name]) rmSync(join(FOLDER, name), { force: true });
  writeFileSync(join(FOLDER, ORIGINS), `${JSON.stringify(origins, null, 2)}\n`);
}

function copyLicence(from: string, packageName: string): void {
  const licence = readdirSync(from).find((name) => /^licen[cs]e/i.test(name));
  if (licence) copyFileSync(join(from, licence), join(FOLDER, `LICENSE.${packageName.replace("/", "-")}`));
}

function readJson(path: string): Record<string, string> {
  return JSON.parse(readFileSync(path, "utf8")) as Record<string, string>;
}
