/** Resolves what an Angular template names: its component's members, selectors, inputs and pipes. */

import { posix } from "node:path";
import { FILE } from "../../../index/facts.ts";
import { HOSTED_MEMBER, type LookupKind } from "../../../parse/templates/lookups.ts";
import { matchesSelector, parseElement, type SelectedElement } from "../../../parse/templates/selectors.ts";
import { baseName, parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import { asGuess, EXTERNAL_VALUE, isInProject, Meaning, type Value } from "../value.ts";
import { isVisible, joinValues, type LookupContext, type RegistryEntry, registered } from "./registry.ts";

/** A selector such as `form` or `a[href]` applies only where it is imported, which is not followed. */
const OWN_NAME = /[-A-Z]/;
/** The same holds for one that extends Angular's own directives. */
const ANGULAR_NAME = /\b(?:ng|form|router|mat|cdk)[-A-Z][\w-]*/g;

/** Tells whether a file only looks like a template: no component names it, so its references mean nothing. */
export function lacksHost(project: ProjectFiles, unit: SourceUnit): boolean {
  return unit.membersNamed(FILE, HOSTED_MEMBER).length > 0 && hostsOf(project, unit).length === 0;
}

/** Returns the template's component, or with a name that member of it. */
export function findInHost(
  { project, members, evaluate, unit, meaning }: LookupContext,
  name: string,
): Value | undefined {
  const hosts = hostsOf(project, unit).map((host) => evaluate(host.unit, host.row, Meaning.Container));
  if (name === "") return asGuess(hosts[0], hosts.length > 1);
  return joinValues(hosts.map((host) => members.find(host, name, meaning)).filter(isInProject), true);
}

/** Returns the pipe or the directive that is registered under a name. */
export function findByName(context: LookupContext, kind: LookupKind, name: string): Value | undefined {
  return choose(context, registered(context.project, kind, name)) ?? EXTERNAL_VALUE;
}

/** Returns the classes that apply to an element through its tag or one attribute, which is `key`. */
export function findBySelector(context: LookupContext, key: string, stored: string): Value | undefined {
  return select(context, key, parseElement(stored)) ?? EXTERNAL_VALUE;
}

/** Returns the input or output of this name in the classes that apply to an element. */
export function findInput(context: LookupContext, name: string, stored: string): Value | undefined {
  const element = parseElement(stored);
  const keys = [element.tag, ...Array.from(element.attributes.keys(), (attribute) => `[${attribute}]`)];
  const inputs = keys.map((key) => context.members.find(select(context, key, element), `input ${name}`, Meaning.Any));
  return joinValues(inputs.filter(isInProject), true);
}

function select(context: LookupContext, key: string, element: SelectedElement): Value | undefined {
  const entries = registered(context.project, "selector", key).filter(({ detail }) => matchesSelector(detail, element));
  return asGuess(
    choose(context, entries),
    !entries.some(({ detail }) => OWN_NAME.test(detail.replace(ANGULAR_NAME, ""))),
  );
}

/** Of several classes with one selector or name, takes those that the component imports, or else the nearest. */
function choose({ project, evaluate, unit, meaning }: LookupContext, all: RegistryEntry[]): Value | undefined {
  if (all.length === 0) return undefined;
  const entries = all.filter(
    (entry, at) =>
      isVisible(entry.unit.file, unit) &&
      all.findIndex((each) => each.unit === entry.unit && each.row === entry.row) === at,
  );
  const host = hostsOf(project, unit)[0]?.unit ?? unit;
  const imported = entries.length > 1 ? entries.filter((entry) => isImported(entry, host)) : entries;
  const chosen = imported.length > 0 ? imported : nearest(entries, unit.path);
  return joinValues(
    chosen.map((entry) => evaluate(entry.unit, entry.row, meaning)),
    imported.length === 1,
  );

  function isImported(entry: RegistryEntry, by: SourceUnit): boolean {
    if (entry.unit === by) return true;
    const names = Array.from({ length: entry.unit.definitionCount }, (_, index) => entry.unit.name(index));
    return names.some((name) =>
      by.membersNamed(FILE, name).some((row) => {
        const value = evaluate(by, row, Meaning.Any);
        return value?.kind === "definition" && value.symbols[0]!.unit === entry.unit;
      }),
    );
  }
}

function hostsOf(project: ProjectFiles, { path }: SourceUnit): RegistryEntry[] {
  return project.memoise(`host\0${path}`, () =>
    registered(project, "host", baseName(path)).filter((host) => posix.join(parentOf(host.path), host.detail) === path),
  );
}
