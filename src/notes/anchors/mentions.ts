/** Decides which anchors a note has, from its text and from the symbols given with it. */

import { maskSecrets } from "../../secrets/mask.ts";
import type { AnchorFields } from "./table.ts";

const FENCED_BLOCK = /^ *```.*?^ *```/gms;
const BACKTICKED = /`([^`\n]{2,300})`/g;
const NAME_OR_PATH = /^#?[\p{L}\p{N}_$@./\\:#>[\]-]*\p{L}[\p{L}\p{N}_$./\\:#[\]-]*[!?]?$/u;
const FILE_NAME = /^[\p{L}\p{N}_./-]+\.\p{L}\w{0,5}$/u;
const MAX_MENTIONS = 32;

/** Returns a note's anchors. Existing ones keep their code, and explicit ones stay if `symbols` is undefined. */
export function buildAnchors(
  { content, source_id = "" }: { content: string; source_id?: string },
  symbols: string[] | undefined,
  existing: AnchorFields[],
): AnchorFields[] {
  const given = symbols?.map((symbol) => symbol.trim()).filter(Boolean);
  const explicit = new Set(given ?? existing.flatMap(({ written, explicit }) => (explicit ? [written] : [])));
  const mentioned = [...(FILE_NAME.test(source_id) ? [source_id] : []), ...mentionsIn(content)];
  return [...new Set([...explicit, ...mentioned])].map((written) => ({
    ...existing.find((anchor) => anchor.written === written),
    written,
    explicit: explicit.has(written),
  }));
}

function mentionsIn(content: string): string[] {
  const quoted = [...maskSecrets(content).replace(FENCED_BLOCK, "").matchAll(BACKTICKED)];
  const names = quoted
    .map(([, text]) => text!.trim().replace(/(?<=\w)\(.*\)$/, ""))
    .filter((name) => NAME_OR_PATH.test(name));
  return [...new Set(names)].slice(0, MAX_MENTIONS);
}
