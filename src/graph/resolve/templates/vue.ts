/** Finds the Vue components that a template uses without importing them. */

import { FILE, LookupKey } from "../../../index/facts.ts";
import { nearest } from "../project.ts";
import type { Value } from "../value.ts";
import { isVisible, joinValues, type LookupContext } from "./registry.ts";

/** Returns the component whose file has this name, as a registered or an automatically imported one does. */
export function findComponentFile(context: LookupContext, name: string): Value | undefined {
  const { project, unit } = context;
  const words = wordsOf(name);
  const stems = words.flatMap((_, start) => [words.slice(start).join(""), words.slice(start).join("-")]);
  const files = [...new Set(stems.flatMap((stem) => project.filesWith(LookupKey.Stem, stem)))].filter(
    (file) => file.path.endsWith(".vue") && isVisible(file, unit) && namesOf(file.path).includes(words.join("")),
  );
  // Only what is in a folder of components is imported automatically. A page of that name is not.
  const components = files.filter(({ path }) => /(?:^|\/)components\//.test(path) || path === unit.path);
  const chosen = nearest(components.length > 0 ? components : files, unit.path);
  const values = chosen.map(
    (file): Value => ({ kind: "definition", symbols: [{ unit: project.open(file), index: FILE }] }),
  );
  return joinValues(values, false) ?? (words[0] === "lazy" ? findComponentFile(context, name.slice(4)) : undefined);
}

/** Returns a file's own name, and the one that Nuxt makes of its folders: `base/form/FormInput` is `BaseFormInput`. */
function namesOf(path: string): string[] {
  const parts = path.replace(/(?:\.(?:client|server|global))*\.vue$/, "").split("/");
  if (parts.length > 1 && parts.at(-1)!.toLowerCase() === "index") parts.pop();
  const own = wordsOf(parts.pop()!).join("");
  const folders = parts.slice(parts.lastIndexOf("components") + 1).flatMap(wordsOf);
  const repeated = folders.findIndex((_, start) => own.startsWith(folders.slice(start).join("")));
  return [own, folders.join("") + own, folders.slice(0, Math.max(repeated, 0)).join("") + own];
}

function wordsOf(name: string): string[] {
  return name
    .split(/[-_.]|(?=[A-Z])/)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
}
