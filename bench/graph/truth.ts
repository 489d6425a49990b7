/** Defines the truth files, which hold a judge's answers about one revision of a repository. */

/** A name on a line, and the definition that it means. Any further pairs of a file and a line are right too. */
export type Reference = [
  path: string,
  line: number,
  targetPath: string,
  targetLine: number,
  name: string,
  ...otherTargets: (string | number)[],
];

export interface Judged {
  /** The repository on GitHub, as `owner/name`. */
  repo: string;
  revision: string;
}

export interface GraphTruth extends Judged {
  judge: string;
  files: string[];
  calls: Reference[];
  /** Functions that are named but not called, such as callbacks. */
  refs: Reference[];
  /** Calls that are right but not required: of values, macros and conversions. */
  allowed: Reference[];
  /** Reads and writes of constants, globals, fields and properties. */
  reads?: Reference[];
  /** Every other reference, such as to a type. A judge that gives this list knows every written reference. */
  names?: Reference[];
  /** Names that the judge could not resolve. */
  open: [path: string, line: number, name: string][];
  /** Lines that were not compiled. */
  skip: [path: string, from: number, to: number][];
}

export interface TestsTruth extends Judged {
  /** The test files that ran each function, by `path:line:qualified name`. The line may be a decorator's. */
  ranBy: Record<string, string[]>;
}

export function targetsOf([, , path, line, , ...others]: Reference): { path: string; line: number }[] {
  const targets = [{ path, line }];
  for (let at = 0; at < others.length; at += 2) targets.push({ path: `${others[at]}`, line: Number(others[at + 1]) });
  return targets;
}
