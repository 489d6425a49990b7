/** Finds the helpers and the partials that a view names, by Rails's conventions. */

import { posix } from "node:path";
import { LookupKey, moduleStem } from "../../../index/facts.ts";
import { baseName, parentOf } from "../../../util/paths.ts";
import { nearest } from "../project.ts";
import type { SourceFile } from "../unit.ts";
import { bestFit, Meaning, symbolsNamed, type Value } from "../value.ts";
import { isVisible, joinValues, type LookupContext, nearestFiles } from "./registry.ts";

const VIEW = /(?:^|\/)(?:views|components)\//;
const HELPER = /(?:^|\/)helpers\/|_helpers?\.rb$/;
const CONTROLLER = /(?:^|\/)(?:controllers|mailers)\//;
const SHARED = /\/(?:application|base)_\w+\.rb$|\/concerns\//;
/** A bare name that one of these has too is far more often a partial's local. */
const NO_HELPERS = /(?:^|\/)(?:models|controllers|jobs|mailers|db)\//;

/** Looks in the class beside the template, then in helpers, then in controllers, and then elsewhere. */
export function findHelper({ project, unit }: LookupContext, name: string): Value | undefined {
  const files = project.filesWith(LookupKey.Guess, unit.rules.family, name).filter((file) => isVisible(file, unit));
  const beside = posix.join(parentOf(unit.path), `${moduleStem(unit.path)}.rb`);
  // A controller that is named after the view's folder is nearer than the others.
  const own = `/${baseName(parentOf(unit.path))}_controller.rb`;
  const tests: ((path: string) => boolean)[] = [
    (path) => path === beside,
    (path) => HELPER.test(path),
    (path) => path.endsWith(own),
    (path) => CONTROLLER.test(path) && SHARED.test(path),
    (path) => !VIEW.test(unit.path) || !NO_HELPERS.test(path),
  ];
  for (const test of tests) {
    const values = nearest(
      files.filter(({ path }) => test(path)),
      unit.path,
    ).map((file) => bestFit(symbolsNamed(project.open(file), name), Meaning.Callee));
    const found = joinValues(values, false);
    if (found) return found;
  }
  return undefined;
}

/** Returns the file of `render "users/form"`. A bare name is looked for beside the view first. */
export function findPartial(context: LookupContext, written: string): Value | undefined {
  const [folder, name] = [parentOf(written).replace(/^\//, ""), moduleStem(written)];
  for (const stem of [`_${name}`, ...(folder ? [name] : [])]) {
    const files = viewsNamed(context, stem);
    const exact = files.filter(({ path }) =>
      folder ? `/${parentOf(path)}`.endsWith(`/views/${folder}`) : parentOf(path) === parentOf(context.unit.path),
    );
    const found =
      exact.length > 0 ? nearestFiles(context, exact, true) : nearestFiles(context, folder ? [] : files, false);
    if (found) return found;
  }
  return undefined;
}

/** Returns the partial of `render @comments`, which is that of the record's model. */
export function findRecordPartial(context: LookupContext, name: string): Value | undefined {
  const singulars = new Set([name, name.replace(/ies$/, "y"), name.replace(/e?s$/, ""), name.replace(/s$/, "")]);
  return nearestFiles(
    context,
    [...singulars].flatMap((each) => viewsNamed(context, `_${each}`)),
    false,
  );
}

function viewsNamed({ project }: LookupContext, stem: string): SourceFile[] {
  return project
    .filesWith(LookupKey.Stem, stem)
    .filter(({ path }) => path.endsWith(".erb") && moduleStem(path) === stem);
}
