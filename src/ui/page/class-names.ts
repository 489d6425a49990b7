/** Builds the value of a `class` attribute. */

/** Returns `base` followed by the names whose conditions are truthy. */
export function classNames(base: string, conditions: Record<string, unknown>): string {
  return [base, ...Object.keys(conditions).filter((name) => conditions[name])].join(" ");
}
