/** Decides the roles again when a change can affect them, since one file's role depends on other files. */

import { readMeta, writeMeta } from "../index/database.ts";
import { areRolesStale, changeIndex, filesWithEvidence, pathsNamed, storeRoles } from "../index/file-table.ts";
import type { Database } from "../store/sqlite.ts";
import { contentHash } from "../util/hash.ts";
import { assignRoles } from "../workspace/roles/assign.ts";
import { ATTRIBUTES_FILE, RoleAttributes, readAttributeLines } from "../workspace/roles/attributes.ts";

/** Describes the attributes by which the roles were last decided. */
interface AppliedAttributes {
  hash: string;
  problems: string[];
}

const ATTRIBUTES_KEY = "attributes";

export function updateRoles(database: Database, root: string): void {
  const lines = readAttributeLines(root, pathsNamed(database, ATTRIBUTES_FILE));
  const hash = lines.length === 0 ? "" : contentHash(JSON.stringify(lines));
  if (!areRolesStale(database) && hash === appliedAttributes(database).hash) return;
  changeIndex(database, () => {
    const files = filesWithEvidence(database);
    const attributes = new RoleAttributes(root, lines);
    const roles = assignRoles(files, (path) => attributes.of(path));
    storeRoles(
      database,
      files.flatMap(({ id, role }, at) => (role === roles[at] ? [] : { id, role: roles[at]! })),
    );
    writeMeta(database, ATTRIBUTES_KEY, { hash, problems: attributes.problems() } satisfies AppliedAttributes);
  });
}

/** Lists the overrides that have no effect, each with its cause. */
export function roleProblems(database: Database): string[] {
  return appliedAttributes(database).problems;
}

function appliedAttributes(database: Database): AppliedAttributes {
  return readMeta<AppliedAttributes>(database, ATTRIBUTES_KEY) ?? { hash: "", problems: [] };
}
