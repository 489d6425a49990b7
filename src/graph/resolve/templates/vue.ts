/** Finds the Vue components that a template uses without importing them. */

import { LookupKey, moduleStem } from "../../../index/facts.ts";
import { foldPath } from "../../../util/paths.ts";
import type { Value } from "../value.ts";
import { isVisible, type LookupContext, nearestFiles } from "./registry.ts";

/** Returns the component whose file has this name, as one that is registered in bulk, or renders itself, does. */
export function findComponentFile(context: LookupContext, name: string): Value | undefined {
  const { project, unit } = context;
  const stems = new Set([name, name.replace(/(?<!^)(?=[A-Z])/g, "-")]);
  const files = [...stems]
    .flatMap((stem) =>
      project.filesWith(LookupKey.Stem, stem).filter(({ path }) => foldPath(moduleStem(path)) === foldPath(stem)),
    )
    .filter((file) => file.path.endsWith(".vue") && isVisible(file, unit));
  // A page may have the name of a component, and is never rendered by a tag.
  return nearestFiles(
    context,
    files.filter(({ path }) => !/(?:^|\/)(?:pages|layouts)\/[^/]*$/.test(path)),
    false,
  );
}
