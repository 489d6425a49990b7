/** Follows a line of a catalogue to its key and to the code that uses it. */

import { pluralise } from "../../util/format.ts";
import type { ExactMatch } from "../exact/finder.ts";
import type { LineMatch, TextSearch } from "../literal/text-search.ts";
import type { Catalogue } from "./catalogues.ts";
import { findKeyUses } from "./key-uses.ts";
import { keyAt } from "./keys.ts";

export interface Translation {
  key: ExactMatch;
  uses: ExactMatch[];
  catalogue: Catalogue;
}

const MAX_USES = 4;
const MAX_LISTED_LOCALES = 3;

/** Returns undefined if the line has no key, or cannot be shown. */
export function followTranslation(search: TextSearch, catalogue: Catalogue, found: LineMatch): Translation | undefined {
  const key = keyAt(search.view, catalogue, found.line);
  const match = key && search.toMatch(found);
  if (!key || !match) return undefined;
  const all = findKeyUses(search, key);
  const uses = search.toMatches(all, MAX_USES).map((use) => ({
    ...use,
    via: all[0]!.doubt,
  }));
  const remarks = [
    all.length === 0 && "no use of the key found by its name",
    all.length > MAX_USES && !all[0]!.doubt && `used on ${pluralise(all.length, "line")}`,
  ];
  const lines = { leadLine: key.line, startLine: key.line, endLine: found.line };
  const entity = { ...match.entity, ...lines, name: key.name, qualifiedName: key.name, signature: key.name, doc: "" };
  return {
    key: { ...match, entity: { ...entity, kind: "key" }, via: remarks.filter(Boolean).join("; ") || undefined },
    uses,
    catalogue,
  };
}

/** Names the locales that are folded into a catalogue's source, or returns undefined if it has no others. */
export function describeOtherLocales(catalogue: Catalogue): string | undefined {
  const others = catalogue.locales.filter((other) => other !== catalogue).map(({ locale }) => locale || "default");
  if (others.length === 0) return undefined;
  const listed = [...others.slice(0, MAX_LISTED_LOCALES), ...(others.length > MAX_LISTED_LOCALES ? ["…"] : [])];
  return `${pluralise(others.length, "other locale")}: ${listed.join(", ")}`;
}
