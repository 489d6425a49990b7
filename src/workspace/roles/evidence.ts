/** Collects what one file's text says about its role, and about those of other files. */

import { posix } from "node:path";
import { readDeclaredLayout } from "../../manifests/layout.ts";
import { descriptors, matchesPattern } from "../../parse/descriptor.ts";
import type { Expression, FileReferences } from "../../parse/references/expression.ts";
import { baseName, parentOf } from "../../util/paths.ts";
import { ROLE_WORD } from "./conventions.ts";
import { hasGeneratedMarker } from "./generated.ts";

/** Holds only what can change a role, so that most edits leave it as it is, and no role is decided again. */
export interface RoleEvidence {
  /** Whether it defines tests or uses a test framework. It is undefined if the language has no marker for that. */
  hasTestMarker?: boolean;
  isGenerated?: true;
  /** What it imports, or as a manifest ships, with slashes. A leading one stands for the workspace's root. */
  imports?: string[];
  /** The name by which other code imports a manifest's folder. */
  packageName?: string;
  testFolders?: string[];
  /** The outermost of the folders that its package or namespace spells out. */
  packageRoot?: string;
}

export interface FileWithEvidence {
  path: string;
  language: string;
  evidence: RoleEvidence;
}

const RELATIVE = /^\.\.?(?:\/|$)/;

export function evidenceOf(path: string, language: string, text: string, found?: FileReferences): RoleEvidence {
  const folder = parentOf(path);
  const isSuggestive = ROLE_WORD.test(path);
  const marker = isSuggestive ? descriptors().get(language)?.tests?.marker : undefined;
  const layout = readDeclaredLayout(baseName(path), text);
  const fromRoot = (each: string): string => posix.join("/", folder, each).replace(/\/(?:\*.*)?$/, "");
  const suggestive = (paths: string[] = []): string[] => paths.filter((each) => ROLE_WORD.test(each));
  const imports = [
    ...suggestive(layout?.shipped).map(fromRoot),
    ...suggestive(found && importsOf(found)).map((each) => (RELATIVE.test(each) ? fromRoot(each) : each)),
  ];
  const testFolders = suggestive(layout?.testFolders).map((each) => fromRoot(each).slice(1));
  return {
    hasTestMarker: marker === undefined ? undefined : matchesPattern(marker, text),
    isGenerated: hasGeneratedMarker(path, text) || undefined,
    imports: imports.length > 0 ? [...new Set(imports)].sort() : undefined,
    packageName: layout?.name,
    testFolders: testFolders.length > 0 ? testFolders : undefined,
    packageRoot: isSuggestive && found ? packageRootOf(folder, found.package) : undefined,
  };
}

function importsOf({ language, references }: FileReferences): string[] {
  const { references: rules, tests } = descriptors().get(language)!;
  // Where tests are written inside product code, an import may be theirs.
  if (tests?.inline) return [];
  const isDotted = rules?.modules === "python" || rules?.modules === "namespaces";
  const pathOf = (target: Expression | undefined): string | undefined => {
    if (target?.op === "module") return isDotted ? withSlashes(target.name) : target.name;
    if (target?.op !== "member") return undefined;
    const module = pathOf(target.of);
    return isDotted && module !== undefined ? `${module}/${target.name}`.replace("//", "/") : module;
  };
  return references.flatMap(({ kind, target }) => (kind === "import" ? (pathOf(target) ?? []) : []));
}

/** Turns `a.b` and `a\b` into `a/b`, and Python's `..a` into `./../a`. */
function withSlashes(name: string): string {
  const dots = /^\.*/.exec(name)![0].length;
  const start = dots === 0 ? "" : `./${"../".repeat(dots - 1)}`;
  return start + name.slice(dots).replace(/[.\\]/g, "/");
}

function packageRootOf(folder: string, declared: string): string | undefined {
  const names = declared.split(/[.\\]/);
  let root: string | undefined;
  for (let at = folder; at !== "" && baseName(at) === names.pop(); at = parentOf(at)) root = at;
  return root;
}
