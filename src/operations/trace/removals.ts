/** Writes what the uncommitted changes delete, rename or hide, and the code that still refers to it. */

import { type EdgeKind, isFileNodeKey } from "../../graph/edge.ts";
import { fileOf, isTest } from "../../graph/trace/nodes.ts";
import type { RemainingReference, Removal } from "../../graph/trace/removals.ts";
import { fileIdOf } from "../../index/entity-table.ts";
import type { EntityKind } from "../../parse/entity.ts";
import { countTokens } from "../../tokens/count.ts";
import { groupBy, sortByWeight } from "../../util/collections.ts";
import { formatNumber, pluralise } from "../../util/format.ts";
import { type TraceReport, VERBS } from "./report.ts";

export interface RemovalReport {
  change: Removal["change"];
  name: string;
  kind: EntityKind | "file";
  /** The committed path. */
  path: string;
  /** What it was renamed to, or where it is now. */
  now?: { name: string; path: string; line: number };
  references: { path: string; line: number; kind: EdgeKind; certain: boolean }[];
}

/** Holds a removal with the references to it and to all that went with it. */
interface Group {
  removal: Removal;
  references: RemainingReference[];
}

const TITLES: Record<Removal["change"], string> = {
  deleted: "Deleted",
  renamed: "Moved or renamed",
  moved: "Moved or renamed",
  unexported: "No longer exported or public",
  unreachable: "Lost an import or an export",
};
const MAX_LISTED_SITES = 4;
/** The share of the section's budget that is kept for the removals that nothing refers to. */
const UNREFERENCED_SHARE = 0.3;
const RESERVED_FOOTER_TOKENS = 25;

/** Writes the removals in `tokens`, those that are still referred to first, and returns them all. */
export function writeRemovals(report: TraceReport, removals: Removal[], tokens: number): RemovalReport[] {
  const listed = new Set(removals);
  const outermost = (removal: Removal): Removal =>
    removal.within && listed.has(removal.within) ? outermost(removal.within) : removal;
  const groups = [...groupBy(removals, outermost)]
    .map(([removal, members]): Group => ({ removal, references: members.flatMap(({ references }) => references) }))
    // An overload that no call needs is an edit of those that remain.
    .filter(({ removal, references }) => removal.siblings.length === 0 || references.length > 0);
  const referenced = groups.filter(({ references }) => references.length > 0);
  const others = groupBy(
    groups.filter(({ references }) => references.length === 0),
    ({ removal }) => TITLES[removal.change],
  );
  const end = report.tokensLeft - tokens;
  if (referenced.length > 0)
    writeReferenced(report, referenced, tokens * (others.size > 0 ? 1 - UNREFERENCED_SHARE : 1));
  for (const [at, [title, some]] of [...others].entries()) {
    const share = (report.tokensLeft - end) / (others.size - at);
    const written = report.writeList(`${title}:`, some, share, ({ removal }) => describe(report, removal));
    for (const { removal } of written) addSuccessor(report, removal);
    report.leftOut += some.length - written.length;
  }
  return groups.map((group) => toReport(report, group));
}

/** Every removal gets its first user before any gets a second. */
function writeReferenced(report: TraceReport, groups: Group[], tokens: number): void {
  const weigh = ({ from, certain, resolvesTo }: RemainingReference): number =>
    4 * Number(resolvesTo === undefined) + 2 * Number(!isTest(report.view, from)) + Number(certain);
  const sections = sortByWeight(groups, ({ references }) =>
    references.reduce((max, each) => Math.max(max, weigh(each)), 0),
  ).map(({ removal, references }) => ({
    removal,
    title: `${TITLES[removal.change]}: ${describe(report, removal)}. Still referred to by:`,
    users: usersOf(sortByWeight(references, weigh)),
    count: 0,
  }));
  const more = (count: number): string => `  …and ${formatNumber(count)} more.`;
  let remaining = tokens - RESERVED_FOOTER_TOKENS;
  for (let round = 0; remaining >= 0 && sections.some(({ users }) => users.length > round); round++) {
    for (const section of sections.filter(({ users }) => users.length > round)) {
      const { title, users, removal } = section;
      const frame = round === 0 ? [title, ...(users.length > 1 ? [more(users.length)] : [])] : [];
      remaining -= countTokens([...frame, formatUser(report, removal, users[round]!)].join("\n")) + 1;
      if (remaining < 0) break;
      section.count++;
    }
  }
  for (const { removal, title, users, count } of sections) {
    report.leftOut += users.length - count;
    if (count === 0) continue;
    report.write(title);
    addSuccessor(report, removal);
    for (const user of users.slice(0, count)) {
      report.addNode(user[0]!.from, { relation: "dependent", depth: 1, certain: user.some(({ certain }) => certain) });
      for (const { resolvesTo } of user) if (resolvesTo) report.view.cite(fileOf(report.view, resolvesTo).path);
      report.write(formatUser(report, removal, user));
    }
    if (count < users.length) report.write(more(users.length - count));
  }
  const unwritten = sections.filter(({ count }) => count === 0).length;
  if (unwritten > 0)
    report.write(`Still referred to, and left out: ${pluralise(unwritten, "removal")}. Raise max_tokens.`);
}

/** Groups references by the definition that holds them. A file's imports come after the code that needs them. */
function usersOf(references: RemainingReference[]): RemainingReference[][] {
  const users = [...groupBy(references, ({ from }) => from).values()];
  const onlyImports = (user: RemainingReference[]): boolean =>
    isFileNodeKey(user[0]!.from) && user.every(({ kind }) => kind === "import");
  const using = new Set(users.filter((user) => !onlyImports(user)).map(([first]) => fileIdOf(first!.from)));
  return sortByWeight(users, (user) => Number(!onlyImports(user) || !using.has(fileIdOf(user[0]!.from))));
}

function formatUser(report: TraceReport, removal: Removal, references: RemainingReference[]): string {
  const { from, kind, name, isOverridden, resolvesTo } = references[0]!;
  const uncertainty = references.some(({ certain }) => certain) ? "" : " (likely)";
  if (isOverridden) return `  ${report.cite(from)} was overridden or implemented by ${name}${uncertainty}`;
  const lines = [...new Set(references.map(({ line }) => line))].sort((a, b) => a - b);
  const more = lines.length > MAX_LISTED_SITES ? ` and ${lines.length - MAX_LISTED_SITES} more` : "";
  const sites = `#${fileOf(report.view, from).path}:${lines.slice(0, MAX_LISTED_SITES).join(", ")}${more}`;
  const member = name === nameOf(removal) ? "" : ` ${name}`;
  const fallback = resolvesTo === undefined ? "" : `, which now means ${report.cite(resolvesTo)}`;
  return `  ${report.cite(from)} ${VERBS[references.every((each) => each.kind === kind) ? kind : "uses"]}${member} at ${sites}${uncertainty}${fallback}`;
}

/** A committed definition gets no citation, since its line is gone. */
function describe(report: TraceReport, removal: Removal): string {
  const { change, entity, path, successor } = removal;
  const where = removal.lostIn?.length
    ? `in ${removal.lostIn.slice(0, MAX_LISTED_SITES).map(printable).join(", ")}, of `
    : "";
  if (change === "unexported" || change === "unreachable") return where + report.cite(successor!);
  if (!entity)
    return printable(path) + (removal.renamedTo === undefined ? "" : ` renamed to ${printable(removal.renamedTo)}`);
  const label = removal.siblings.length > 0 ? entity.signature : entity.qualifiedName;
  const now = successor === undefined ? "" : ` ${change} to ${report.cite(successor)}`;
  return `\`${label.replaceAll("`", "'")}\` in ${path}${now}`;
}

/** A line break in a file's name could forge a line of the answer. */
export function printable(path: string): string {
  return /[\p{Cc}\u2028\u2029]/u.test(path) ? JSON.stringify(path).replace(/[\p{Cc}\u2028\u2029]/gu, "?") : path;
}

function addSuccessor(report: TraceReport, { successor }: Removal): void {
  if (successor !== undefined) report.addNode(successor);
}

function nameOf({ entity, path }: Removal): string {
  return entity?.qualifiedName ?? path;
}

function toReport(report: TraceReport, { removal, references }: Group): RemovalReport {
  const { change, entity, path, successor } = removal;
  const now = successor === undefined ? undefined : report.describeNode(successor);
  return {
    change,
    name: nameOf(removal),
    kind: entity?.kind ?? "file",
    path,
    now: now && { name: now.name, path: now.path, line: now.line },
    references: references.map(({ from, line, kind, certain }) => ({
      path: fileOf(report.view, from).path,
      line,
      kind,
      certain,
    })),
  };
}
