/** Formats numbers, dates and attribute values for the page. */

export function formatPercent(share: number): string {
  return share > 0 && share < 0.005 ? "<1%" : `${Math.round(share * 100)}%`;
}

/** Returns the number in compact notation, such as "12.3K". */
export function formatCompact(value: number): string {
  return value.toLocaleString("en", { notation: "compact", maximumFractionDigits: 1 });
}

export function formatDate(time: string): string {
  return new Date(time).toLocaleDateString("en", { dateStyle: "medium" });
}

export function formatDateTime(time: string): string {
  return new Date(time).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
}

/** Returns the lengths as CSS pixel values, for a `style` attribute. */
export function pixels(lengths: Record<string, number>): Record<string, string> {
  return Object.fromEntries(Object.entries(lengths).map(([name, length]) => [name, `${length}px`]));
}

/** Joins the parts that are present with middle dots. */
export function joinWithDots(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

/** Returns `base` followed by the names whose conditions are truthy, for a `class` attribute. */
export function classNames(base: string, conditions: Record<string, unknown>): string {
  return [base, ...Object.keys(conditions).filter((name) => conditions[name])].join(" ");
}
