/** Writes the trace of a field that is no entity. */

import { type Field, lookAtField } from "../../graph/trace/fields.ts";
import { type TraceDirection, walk } from "../../graph/trace/walk.ts";
import { modulesOf } from "../../search/symbols.ts";
import { UserError } from "../../util/errors.ts";
import { formatCitation, oneLine } from "../../util/format.ts";
import { MAX_LISTED_CANDIDATES } from "../reports/symbol-messages.ts";
import { type ImpactDetails, traceImpact } from "./impact.ts";
import { MENTIONS_TITLE, tokensForMentions } from "./mentions.ts";
import type { TraceReport } from "./report.ts";

/** The share of the budget that an impact's direct users may take. */
const USERS_SHARE = 0.5;

export function traceField(
  report: TraceReport,
  field: Field,
  direction?: TraceDirection,
  depth?: number,
): Partial<ImpactDetails> {
  const { view } = report;
  const { key } = field.type;
  const { isUse, look } = lookAtField(view, field);
  report.write(`${citeField(field)}, a field of ${report.addNode(key)}`);
  const isImpact = direction === "impact";
  const users = walk(view, [key], "callers", isImpact ? 1 : (depth ?? 1), { startsWith: isUse });
  const tokens = isImpact
    ? report.tokensLeft * USERS_SHARE
    : report.tokensLeft - tokensForMentions(look.mentions, report.tokensLeft);
  if (users.length > 0) report.writeTree("Readers and writers", users, "callers", tokens, key);
  else report.write(`Readers and writers: unknown (the graph has no use of it, but ${look.doubts.join("; ")}).`);
  if (isImpact) return traceImpact(report, [], look, depth);
  report.writeMentions(MENTIONS_TITLE, look.mentions, report.tokensLeft);
  return { doubts: look.doubts };
}

export function ambiguousFieldError(symbol: string, fields: Field[]): UserError {
  const more = fields.length > MAX_LISTED_CANDIDATES ? [`…and ${fields.length - MAX_LISTED_CANDIDATES} more.`] : [];
  const title = `"${oneLine(symbol, 200)}" is a field of ${fields.length} types. Give the qualified name of one:`;
  const listed = fields.slice(0, MAX_LISTED_CANDIDATES).map((field) => {
    const isShared = fields.some((other) => other !== field && other.type.qualifiedName === field.type.qualifiedName);
    return citeField(field, isShared ? `${modulesOf(field.type.path)[0]}.` : "");
  });
  return new UserError([title, ...listed, ...more].join("\n"));
}

function citeField({ name, type, line }: Field, prefix = ""): string {
  return formatCitation(`${prefix}${type.qualifiedName}.${name}`, type.path, line);
}
