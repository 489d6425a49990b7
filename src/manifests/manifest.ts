/** What a package's manifest says, and how to read it without trusting its shape. */

import { isObject, valueAt } from "../util/collections.ts";

export interface Declared {
  name?: string;
  version?: string;
  description?: string;
  /** Such as "Node >=20". */
  runtime?: string;
  dependencies?: string[];
  developmentDependencies?: string[];
  /** How to build, test and run it. */
  commands?: string[];
  /** The commands that it installs, each with what it runs. */
  programs?: [name: string, target: string][];
  /** Whether it says that it is not for publishing. */
  isPrivate?: boolean;
}

/** Tells whether the project has a file, such as a wrapper script. */
export type Siblings = { has(path: string): boolean };

export interface ManifestKind {
  fileName: RegExp;
  /** May throw on a malformed file. */
  read(text: string, project: Siblings): Declared;
}

export function textAt(data: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(data, ...keys);
  return typeof value === "string" && value.trim() !== "" ? value : undefined;
}

export function keysAt(data: unknown, ...keys: string[]): string[] {
  const value = valueAt(data, ...keys);
  return isObject(value) ? Object.keys(value) : [];
}

export function textsAt(data: unknown, ...keys: string[]): string[] {
  const value = valueAt(data, ...keys);
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

/** A table's entries whose values are text. */
export function pairsAt(data: unknown, ...keys: string[]): [string, string][] {
  const value = valueAt(data, ...keys);
  return Object.entries(isObject(value) ? value : {}).filter((pair): pair is [string, string] => {
    return typeof pair[1] === "string";
  });
}

/** The first group of the pattern's first match. */
export function captured(text: string, pattern: RegExp): string | undefined {
  return pattern.exec(text)?.[1]?.trim() || undefined;
}

export function allCaptured(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1]!);
}

export function labelled(label: string, version: string | undefined): string | undefined {
  return version ? `${label} ${version}` : undefined;
}

/** Those of a task runner's names that a newcomer needs, in the order in which they are needed. */
export function everydayTasks(names: string[]): string[] {
  const everyday = ["dev", "start", "serve", "run", "build", "test", "check", "lint", "typecheck", "format", "fmt"];
  return everyday.filter((name) => names.includes(name));
}
