/** Finds the applications' checkouts, and makes sure that each holds the labelled revision. */

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { git } from "../graph/checkout.ts";
import { loadRepositories, type Repository, readJson } from "../repositories.ts";

const LABELS = fileURLToPath(new URL(".", import.meta.url));

export function loadApplications(checkouts: string, only?: string[]): Repository[] {
  const entries = readJson<{ name: string; revision: string }[]>(join(LABELS, "repos.json"));
  const revisions = new Map(entries.map(({ name, revision }) => [name, revision]));
  const unknown = only?.find((name) => !revisions.has(name));
  if (unknown) throw new Error(`No application is named ${unknown}. Choose from ${[...revisions.keys()].join(", ")}.`);
  const applications = loadRepositories(LABELS, checkouts, only);
  for (const { name, checkout } of applications) {
    if (git(checkout, "rev-parse", "HEAD").trim() !== revisions.get(name))
      throw new Error(`${checkout} is not at ${revisions.get(name)}. Move it away to have that cloned.`);
  }
  return applications;
}
