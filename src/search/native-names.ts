/** Finds a definition by the way that its own language writes its name, where that is no dotted path. */

import { entitiesWithPrefix, type IndexedEntity } from "../index/entity-table.ts";
import type { IndexView } from "../index/view.ts";

/** Each pattern matches a whole name. Its groups are the parts of the dotted path. */
const NOTATIONS = [
  // Objective-C: `-[Cart(Pricing) add:count:]`, `-add:count:`, `Cart+Pricing` and `Cart (Pricing)`.
  /^[-+]? ?\[(\w+) ?(?:\(\w*\))? ([\w:]+)\]$/,
  /^[-+] ?([\w:]+)$/,
  /^(\w+)(?:\+| ?\()(\w+)\)?$/,
  // R: `Cart$add`.
  /^([\w.]+)\$([\w.]+)$/,
  // PowerShell: `[Cart]::Empty` and `[Cart]`.
  /^\[(\w+)\](?:::(\w+))?$/,
  // gRPC: `/shop.v1.CartService/AddItem`.
  /^\/?([\w.]+)\/(\w+)$/,
  // Gradle: `:app:copyDocs`.
  /^(?::[\w-]+)*:([\w-]+)$/,
];
const SELECTOR = /^(?:(\w+)\.)?(\w+)((?::\w*)*)$/;

/** Returns what `findDotted` finds for the name, or else for its dotted path, and the methods whose selector it starts. */
export function findNativeName(
  view: IndexView,
  written: string,
  findDotted: (name: string) => IndexedEntity[],
): IndexedEntity[] {
  const find = (name: string): IndexedEntity[] => {
    const methods = findBySelector(view, name);
    if (methods.length > 0 && name.includes(":")) return methods;
    const named = findDotted(name);
    // `reload` is a selector of its own, and then does not mean `reload:`.
    return [...named, ...methods.filter(({ language }) => named.every((each) => each.language !== language))];
  };
  const found = find(written);
  const parts = found.length === 0 && NOTATIONS.map((notation) => notation.exec(written)).find(Boolean);
  return parts ? find(parts.slice(1).filter(Boolean).join(".")) : found;
}

/** A whole selector wins over the longer ones that start with it. Its last colon may be left out. */
function findBySelector(view: IndexView, written: string): IndexedEntity[] {
  const [, owner, first, rest] = SELECTOR.exec(written) ?? [];
  if (!first) return [];
  const start = `${first}${rest}`.replace(/:?$/, ":");
  const methods = entitiesWithPrefix(view.database, start).filter(
    ({ kind, name, qualifiedName, path }) =>
      kind === "method" &&
      name.endsWith(":") &&
      (!owner || qualifiedName === `${owner}.${name}`) &&
      !view.volatileFiles.has(path),
  );
  const whole = rest ? methods.filter(({ name }) => name === start) : [];
  return whole.length > 0 ? whole : methods;
}
