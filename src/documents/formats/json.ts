/** Outlines JSON, comments and trailing commas allowed: its keys are the sections, and it is cut between members. */

import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import type { MarkupBlock } from "../../parse/chunking/blocks.ts";
import { type TextSpan, trimSpan } from "../../parse/chunking/span.ts";
import { countWhile } from "../../parse/lines.ts";
import { UserError } from "../../util/errors.ts";
import { MAX_SECTIONS, type Outline, type OutlineHeading } from "../outline.ts";

/** An object or array that is being read. */
interface Container {
  start: number;
  headingEnd: number;
  title: string;
  /** The key whose value comes next, and its offset. It is undefined in an array. */
  key?: { name: string; start: number };
  items: number;
  /** How many headings and cuts there were when it opened. */
  headings: number;
  cuts: number;
}

const MAX_NESTING_DEPTH = 500;
const MAX_SECTION_DEPTH = 6;
/** A container needs the first of these character counts to be split, and the second to have subsections. */
const MIN_SPLIT_LENGTH = 200;
const MIN_PARENT_LENGTH = 1500;
const TITLE_KEY = /^(?:title|name|id)$/i;
const CLOSERS = /[\s,\]}]*/y;
const ESCAPE = /\\\\|\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|\\u(?!00[0-9]|d[89a-f]|202[89])[\da-f]{4}/gi;

export function outlineJson(source: string): Outline {
  // Many programs write every letter beyond ASCII as an escape, which no search would match.
  const text = source.replace(ESCAPE, (escaped) => (escaped === "\\\\" ? escaped : JSON.parse(`"${escaped}"`)));
  const headings: OutlineHeading[] = [];
  const cuts: number[] = [];
  const open: Container[] = [];
  const metadata = new Map<string, string>();
  const begin = (offset: number): void => {
    const parent = open.at(-1);
    const [start, title] = [parent?.key?.start ?? offset, parent?.key?.name ?? `[${parent?.items}]`];
    open.push({ start, headingEnd: offset + 1, title, items: 0, headings: headings.length, cuts: cuts.length });
  };
  const end = (offset: number): void => {
    const { start, headingEnd, title, ...before } = open.pop()!;
    const [level, length] = [open.length, offset - start];
    if (level === 0) return;
    if (length < MIN_SPLIT_LENGTH) cuts.length = before.cuts;
    if (length < MIN_PARENT_LENGTH) headings.length = before.headings;
    const isSection = length >= MIN_SPLIT_LENGTH || (level === 1 && open[0]!.key && offset > headingEnd);
    if (!isSection || level > MAX_SECTION_DEPTH || headings.length >= MAX_SECTIONS) return;
    CLOSERS.lastIndex = offset;
    const sectionEnd = trimSpan(text, { start: offset, end: offset + CLOSERS.exec(text)![0].length }).end;
    headings.push({ level, title, start, end: headingEnd, sectionEnd });
  };
  visitJson(text, {
    onObjectBegin: begin,
    onArrayBegin: begin,
    onObjectEnd: end,
    onArrayEnd: end,
    onObjectProperty(name, start) {
      open.at(-1)!.key = { name, start };
    },
    onSeparator(separator, offset) {
      if (separator !== ",") return;
      cuts.push(offset + 1);
      open.at(-1)!.items++;
    },
    onLiteralValue(value: unknown) {
      const container = open.at(-1);
      if (!container?.key || typeof value !== "string" || value.trim() === "") return;
      if (open.length === 1) metadata.set(container.key.name, value);
      else if (TITLE_KEY.test(container.key.name) && /^\[\d+\]$/.test(container.title)) container.title = value;
    },
  });
  function* blocksIn({ start, end }: TextSpan): Generator<MarkupBlock> {
    for (let at = countWhile(cuts, (cut) => cut <= start); start < end; at++) {
      const block = trimSpan(text, { start, end: Math.min(end, cuts[at] ?? end) });
      if (block.start < block.end) yield { kind: "prose", ...block };
      start = cuts[at] ?? end;
    }
  }
  return {
    text,
    headings: headings.sort((left, right) => left.start - right.start),
    blocksIn,
    stripMarkup: extractProse,
    title: metadata.get("title") ?? metadata.get("name"),
    summary: metadata.get("summary") ?? metadata.get("description"),
  };
}

/** Walks JSON. Throws a `UserError` that names the line of the first syntax error. */
export function visitJson(text: string, visitor: JSONVisitor): void {
  let depth = 0;
  const nested =
    <Args extends unknown[]>(step: number, callback?: (...args: Args) => unknown) =>
    (...args: Args): void => {
      depth += step;
      if (depth > MAX_NESTING_DEPTH) throw jsonError(`it nests more than ${MAX_NESTING_DEPTH} levels deep`);
      callback?.(...args);
    };
  const guarded: JSONVisitor = {
    ...visitor,
    onObjectBegin: nested(1, visitor.onObjectBegin),
    onArrayBegin: nested(1, visitor.onArrayBegin),
    onObjectEnd: nested(-1, visitor.onObjectEnd),
    onArrayEnd: nested(-1, visitor.onArrayEnd),
    onError(code, _offset, _length, row, column) {
      const problem = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
      throw jsonError(`${problem.toLowerCase()} at line ${row + 1}, column ${column + 1}`);
    },
  };
  visit(text, guarded, { allowTrailingComma: true });
}

/** Tests for valid JSON, or for a broken structured document, whose author should be told of the error. */
export function looksLikeJson(text: string): boolean {
  try {
    visitJson(text, {});
    return true;
  } catch {
    return looksStructured(text);
  }
}

/** Tests whether an item of the top-level `sections` has `blocks` or `subsections`, before any syntax error. */
export function looksStructured(text: string): boolean {
  let found = false;
  if (!text.includes('"sections"')) return found;
  try {
    visitJson(text, {
      onObjectProperty(name, _offset, _length, _row, _column, pathOf) {
        if (found || (name !== "blocks" && name !== "subsections")) return;
        const [first, second, ...rest] = pathOf();
        found = first === "sections" && typeof second === "number" && rest.length === 0;
      },
    });
  } catch {
    // The format's reader reports the error.
  }
  return found;
}

function jsonError(cause: string): UserError {
  return new UserError(`Cannot read the JSON: ${cause}. Correct it, or give the format "text" to take it as it is.`);
}

/** Returns the string literals that look like prose. */
function extractProse(members: string): string {
  const strings = members
    .replace(/\\[\\"]/g, "'")
    .replace(/\\[nrt]/g, " ")
    .split('"');
  return strings.filter((string, at) => at % 2 === 1 && string.split(" ", 5).length > 4).join("\n\n");
}
