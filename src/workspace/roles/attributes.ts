/** Reads the roles that `.gitattributes` files give: by our own attribute, and by those of GitHub's Linguist. */

import { dirname, join, relative, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { oneLine } from "../../util/format.ts";
import { parentOf } from "../../util/paths.ts";
import { readRulesFile } from "../bytes.ts";
import { FILE_ROLES, type FileRole } from "../file-role.ts";
import { findCheckoutRoot } from "../git.ts";
import { ignoresCaseIn } from "../letter-case.ts";

export const ATTRIBUTES_FILE = ".gitattributes";
export const ROLE_ATTRIBUTE = "code-memory-role";

type LinguistRole = "docs" | "generated" | "vendored";

export interface AttributedRole {
  override?: FileRole;
  /** Whether Linguist's attribute for a role is set or unset. */
  linguist?: Partial<Record<LinguistRole, boolean>>;
}

/** Holds a line that may concern roles. */
export interface AttributeLine {
  /** The file's path from the workspace's root. It starts with `../` if the file lies above. */
  file: string;
  number: number;
  text: string;
}

interface AttributeRule {
  line: AttributeLine;
  pattern: Ignore;
  /** The path from the root to the file's folder, and that from the file's folder to the root. One is empty. */
  below: string;
  above: string;
  /** A key with an undefined value takes back what an earlier line gave. */
  gives: AttributedRole;
  hasMatched: boolean;
}

const OUR_NAME = /code[-_]?memory[-_]?role/i;
const LINGUIST_ROLES = new Map<string, LinguistRole>([
  ["linguist-documentation", "docs"],
  ["linguist-generated", "generated"],
  ["linguist-vendored", "vendored"],
]);
/** Such a pattern hides a whole language from GitHub's statistics, and says nothing of who wrote the files. */
const WHOLE_LANGUAGE = /^(?:\/|\*\*\/)?\*+(?:\.[\w*]+)?$/;

/** Returns the lines of these files and of those above the workspace, the strongest last. */
export function readAttributeLines(root: string, files: string[]): AttributeLine[] {
  const checkout = findCheckoutRoot(root) ?? root;
  const paths = files.toSorted((a, b) => a.length - b.length || (a < b ? -1 : 1));
  for (let folder = root, up = "../"; folder !== checkout; folder = dirname(folder), up += "../")
    paths.unshift(up + ATTRIBUTES_FILE);
  return paths.flatMap((file) =>
    readRulesFile(join(root, file))
      .split("\n")
      .map((text, at) => ({ file, number: at + 1, text: text.trim().normalize("NFC") }))
      .filter(({ text }) => !text.startsWith("#") && (OUR_NAME.test(text) || text.includes("linguist-"))),
  );
}

export class RoleAttributes {
  private readonly rules: AttributeRule[] = [];
  private readonly faults: string[] = [];

  constructor(root: string, lines: AttributeLine[]) {
    const ignoreCase = lines.length > 0 && ignoresCaseIn(root);
    for (const line of lines) {
      const [, quoted, bare, rest = ""] = /^(?:"((?:[^"\\]|\\.)*)"|(\S+))\s*(.*)/s.exec(line.text)!;
      const glob = (quoted?.replace(/\\(["\\])/g, "$1") ?? bare!).replaceAll("[[:space:]]", " ").replace(/^\.\//, "/");
      const folder = parentOf(line.file);
      const isAbove = line.file.startsWith("../");
      const words = rest.split(/\s+/);
      const isForStatistics = (isAbove || folder === "") && WHOLE_LANGUAGE.test(glob);
      this.rules.push({
        line,
        pattern: ignore({ ignoreCase, allowRelativePaths: true }).add(glob),
        below: isAbove || folder === "" ? "" : `${folder}/`,
        above: isAbove ? `${relative(join(root, folder), root).replaceAll(sep, "/")}/` : "",
        gives: { ...this.readOverride(line, glob, words), linguist: readLinguist(words, isForStatistics) },
        hasMatched: false,
      });
    }
  }

  /** As in git, the last line that matches wins. Unlike in git, a pattern that matches a folder covers its files. */
  of(path: string): AttributedRole {
    let found: AttributedRole = {};
    for (const rule of this.rules) {
      const { below, above, pattern, gives } = rule;
      if (!path.startsWith(below) || !pattern.ignores((above + path.slice(below.length)).normalize("NFC"))) continue;
      rule.hasMatched = true;
      found = { ...found, ...gives, linguist: { ...found.linguist, ...gives.linguist } };
    }
    return found;
  }

  /** Lists the overrides that have no effect, and why. Call it once `of` has seen every file. */
  problems(): string[] {
    const unmatched = this.rules.filter(({ gives, above, hasMatched }) => gives.override && !above && !hasMatched);
    const cause = "its pattern matches no indexed file. Patterns start from the folder of that .gitattributes.";
    return [...this.faults, ...unmatched.map(({ line }) => describeFault(line, cause))];
  }

  private readOverride(line: AttributeLine, glob: string, words: string[]): AttributedRole {
    const word = words.findLast((each) => OUR_NAME.test(each));
    if (word === undefined && !/code[-_]?memory[-_]?role=/i.test(glob)) return {};
    if (word === `-${ROLE_ATTRIBUTE}` || word === `!${ROLE_ATTRIBUTE}`) return { override: undefined };
    const override = FILE_ROLES.find((role) => word === `${ROLE_ATTRIBUTE}=${role}`);
    if (override && !glob.startsWith("!")) return { override };
    const cause = override
      ? "git allows no `!` before a pattern here. Give those files their role on a later line."
      : `write a pattern and then ${ROLE_ATTRIBUTE}=ROLE, where ROLE is one of ${FILE_ROLES.join(", ")}.`;
    this.faults.push(describeFault(line, cause));
    return {};
  }
}

function readLinguist(words: string[], isForStatistics: boolean): AttributedRole["linguist"] {
  const found: AttributedRole["linguist"] = {};
  for (const word of words) {
    const [, sign, name = "", value] = /^([-!]?)([\w-]+)(?:=(.*))?$/.exec(word) ?? [];
    const role = LINGUIST_ROLES.get(name);
    if (role && !isForStatistics) found[role] = sign === "!" ? undefined : sign === "" && value !== "false";
  }
  return found;
}

function describeFault({ file, number, text }: AttributeLine, cause: string): string {
  return `Line ${number} of ${file} (${oneLine(text, 100)}) sets no role: ${cause}`;
}
