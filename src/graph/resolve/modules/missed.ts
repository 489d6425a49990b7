/** Collects one file's imports that look local and find nothing. */

import { ExpressionOp, LookupKey, moduleStem } from "../../../index/facts.ts";
import { descriptors, matchesPattern } from "../../../parse/descriptor.ts";
import { detectLanguage } from "../../../parse/languages.ts";
import { WILDCARD_MEMBER } from "../../../parse/references/expression.ts";
import { baseName, parentOf } from "../../../util/paths.ts";
import { reasonByFileName } from "../../../workspace/names.ts";
import type { MissedImport } from "../../edge.ts";
import type { ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import { type Evaluate, isInProject, Meaning } from "../value.ts";
import { searchForModule } from "./index.ts";
import { rustChildPath } from "./rust.ts";
import { joinPaths } from "./search.ts";

type Miss = Omit<MissedImport, "line">;

export class MissedImports {
  readonly imports: MissedImport[] = [];

  constructor(
    private readonly project: ProjectFiles,
    private readonly unit: SourceUnit,
    private readonly evaluate: Evaluate,
  ) {}

  /** Checks the expression of an import: a module, or a member of one at any depth. */
  check(row: number, line: number): void {
    const { unit } = this;
    const rows = [row];
    while (unit.op(rows[0]!) === ExpressionOp.member) rows.unshift(unit.operand1(rows[0]!));
    if (unit.op(rows[0]!) !== ExpressionOp.module) return;
    const words = rows.map((each) => unit.nameOperand(each));
    const miss = this.missedModule(rows[0]!, words) ?? this.missedMember(rows, words);
    if (!miss || matchesPattern(unit.rules.generatedImport, miss.specifier)) return;
    const known = this.imports.find(({ specifier }) => specifier === miss.specifier);
    if (!known) this.imports.push({ ...miss, line });
    else known.names = [...new Set([...known.names, ...miss.names])];
  }

  private missedModule(row: number, [specifier = "", ...names]: string[]): Miss | undefined {
    const { project, unit } = this;
    const { value, expected } = searchForModule(project, unit, unit.operand1(row), specifier);
    if (unit.rules.modules === "rust")
      return value || names.length > 0 ? undefined : this.missedRustFile(row, specifier);
    if (!expected) return undefined;
    const path = specifier.replace(/\?.*/, "");
    const isDotted = unit.rules.modules === "python" || (unit.rules.modules === "paths" && !path.includes("/"));
    if (!isDotted && isAsset(baseName(path))) return undefined;
    const stem = moduleStem((expected[0] ?? path).replace(/\/$/, "").replace(/(?<=\/index)$/, ".js"));
    return { specifier, stem, names, expected };
  }

  /** Of `mod a;` and `use a;`, only the second binds a name. A `#[path]` binds one too, and ends in `.rs`. */
  private missedRustFile(row: number, specifier: string): Miss | undefined {
    const { project, unit } = this;
    const isFile = specifier.endsWith(".rs");
    const isBound = unit.hasName(specifier) || unit.facts.members.some((each, at) => at % 3 === 2 && each === row);
    if (isBound && !isFile) return undefined;
    const expected = isFile ? joinPaths(parentOf(unit.path), specifier) : rustChildPath(project, unit, specifier);
    return { specifier, stem: moduleStem(specifier), names: [], expected: [expected] };
  }

  /** Finds the step at which a path through the project's own modules or packages breaks off. */
  private missedMember(rows: number[], words: string[]): Miss | undefined {
    const { project, unit } = this;
    const { modules } = unit.rules;
    if (modules === "namespaces") return this.missedInPackage(rows, words);
    if (modules !== "python" && modules !== "rust") return undefined;
    // The last name in a Rust path may be an item that a macro defines.
    for (let at = 1; at < rows.length - Number(modules === "rust"); at++) {
      const parent = this.evaluate(unit, rows[at - 1]!, Meaning.Container);
      if (parent?.kind !== "module") return undefined;
      if (isInProject(this.evaluate(unit, rows[at]!, Meaning.Container))) continue;
      const [name = "", ...names] = words.slice(at);
      if (parent.unit && mayProvide(parent.unit, name, parent.unit === unit)) return undefined;
      if (modules === "rust") {
        const expected = [rustChildPath(project, parent.unit!, name)];
        return /^[a-z]/.test(name)
          ? { specifier: words.slice(0, at + 1).join("::"), stem: name, names, expected }
          : undefined;
      }
      if (parent.folder === undefined || !(parent.unit || words[0]!.startsWith("."))) return undefined;
      const specifier = `${words[0]!.replace(/\.?$/, ".")}${name}`;
      return { specifier, stem: name, names: [name], expected: [joinPaths(parent.folder, name)] };
    }
    return undefined;
  }

  /** `a.b.C` is missed when the project declares the package `a.b` without a `C`, under the importer's own root. */
  private missedInPackage(rows: number[], words: string[]): Miss | undefined {
    const { project, unit } = this;
    if (unit.facts.package.split(".", 1)[0] !== words[0]) return undefined;
    if (this.evaluate(unit, rows.at(-1)!, Meaning.Any)?.kind !== "package") return undefined;
    const isDeclared = (count: number): boolean =>
      project.filesWith(LookupKey.InPackage, words.slice(0, count).join(".")).length > 0;
    const at = words.findIndex(
      (word, count) => count > 0 && /^[A-Z]/.test(word) && !isDeclared(count + 1) && isDeclared(count),
    );
    if (at < 0 || isDeclared(words.length) || (at < words.length - 1 && /^[A-Z]/.test(words[0]!))) return undefined;
    const separator = unit.rules.separators?.includes("\\") ? "\\" : ".";
    return { specifier: words.join(separator), stem: words[at]!, names: words.slice(at), expected: [] };
  }
}

/** Tells whether a module may have the name in a way that cannot be followed. */
function mayProvide(unit: SourceUnit, name: string, isImporter: boolean): boolean {
  return (!isImporter && unit.hasName(name)) || unit.hasName(WILDCARD_MEMBER) || unit.hasName("__getattr__");
}

/** A stylesheet, data or an image defines nothing that the graph could link to. */
function isAsset(name: string): boolean {
  if (!name.includes(".")) return false;
  const language = descriptors().get(detectLanguage(name, ""));
  const isListed = language?.extensions?.some((extension) => name.endsWith(extension));
  return reasonByFileName(name) !== undefined || (isListed === true && language!.category !== "code");
}
