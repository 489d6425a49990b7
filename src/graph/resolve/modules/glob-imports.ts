/** Finds the files that `import.meta.glob`, `require.context` or an import of a template string loads. */

import { ExpressionOp } from "../../../index/facts.ts";
import type { ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import { expandSpecifier } from "./node.ts";
import { globBase, globTest } from "./search.ts";

const STRING = /(["'`])(.*?)\1/g;
/** The arguments of `require.context`: a folder, whether to go below it, and a filter. */
const CONTEXT = /^\(\s*(["'`])([^*]*?)\1\s*(?:,\s*(true|false)\s*(?:,\s*\/(.+)\/)?|,?\s*\)$)/;
/** A filter that tests nothing but the extension, such as `\.js$` or `^\.\/.*\.(ts|vue)$`. */
const EXTENSION_FILTER = /\\\.\(?(?:\?:)?([\w|?]+)\)?\$$/;

/** Returns undefined unless the import's expression is such a pattern. */
export function findGlobImports(
  project: ProjectFiles,
  from: SourceUnit,
  row: number,
): { units: SourceUnit[]; isCertain: boolean } | undefined {
  if (from.rules.modules !== "node" || from.op(row) !== ExpressionOp.module) return undefined;
  const text = from.nameOperand(row);
  if (!text.startsWith("(") && !text.includes("${")) return undefined;
  const { globs, isCertain } = text.startsWith("(") ? readArguments(text) : readTemplate(text);
  const expand = (glob: string): string[] => (glob.startsWith("**") ? [glob] : expandSpecifier(project, from, glob));
  const excluded = globs.flatMap((glob) => (glob.startsWith("!") ? expand(glob.slice(1)).map(globTest) : []));
  const files = globs
    .flatMap((glob) => (glob.startsWith("!") ? [] : expand(glob)))
    .flatMap((glob) => {
      const matches = globTest(glob);
      return project.filesBelow(globBase(glob)).filter(({ path }) => matches(path));
    })
    .filter((file) => file !== from.file && !excluded.some((matches) => matches(file.path)));
  return { units: files.map((file) => project.open(file)).filter(({ facts }) => !facts.manifest), isCertain };
}

function readArguments(text: string): { globs: string[]; isCertain: boolean } {
  const [, , folder, recurses, filter] = CONTEXT.exec(text) ?? [];
  if (folder === undefined || /\.\w+$/.test(folder)) {
    const patterns = /^\(\s*\[/.test(text) ? text.replace(/\]\s*(?:,\s*\{.*|,?\s*\))$/s, "") : text;
    const globs = [...patterns.matchAll(STRING)].map((match) => match[2]!);
    return { globs: patterns === text ? globs.slice(0, 1) : globs, isCertain: true };
  }
  const [tested = "", listed] = EXTENSION_FILTER.exec(filter ?? "") ?? [];
  const extensions = listed?.split("|").flatMap((each) => [each.replace(/.\?/g, ""), each.replaceAll("?", "")]);
  const base = `${folder.replace(/\/$/, "")}/${recurses === "false" ? "" : "**/"}*`;
  const rest = filter?.slice(0, filter.length - tested.length) ?? "";
  return {
    globs: extensions ? [...new Set(extensions)].map((extension) => `${base}.${extension}`) : [base],
    isCertain: /^(?:\^?(?:\\\.\\\/)?\.[*+])?$/.test(rest),
  };
}

/** Which of the files is loaded depends on a value, so each is only likely. */
function readTemplate(text: string): { globs: string[]; isCertain: boolean } {
  const glob = text.replace(/(?:\$\{[^}]*\})+/g, "*");
  return { globs: glob.startsWith("*") ? [] : [glob, `${glob}.*`, `${glob}/index.*`], isCertain: false };
}
