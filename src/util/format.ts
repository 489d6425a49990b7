/** Formats the text that users read. */

export function formatNumber(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Writes a count with its noun, as in "1 file" and "2,048 files". */
export function pluralise(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/** Returns at most the first `length` UTF-16 units, without splitting a surrogate pair. */
export function truncate(text: string, length: number): string {
  return text.slice(0, length).replace(/[\uD800-\uDBFF]$/, "");
}

/** Puts the text on one line, cut with an ellipsis if it is longer than `length`. */
export function oneLine(text: string, length: number): string {
  const line = text.replace(/\s+/g, " ").trim();
  return line.length <= length ? line : `${truncate(line, length - 1)}…`;
}

/** Cuts a line to `length` characters as `oneLine` does, but drops its start if the text at `column` would be lost. */
export function excerpt(line: string, column: number, length: number): string {
  const isCut = line.trim().length > length && column - line.search(/\S/) > length / 2;
  return oneLine(
    isCut ? `…${line.slice(Math.floor(column - length / 4)).replace(/^[\uDC00-\uDFFF]/, "")}` : line,
    length,
  );
}

/** Writes the one form in which code is cited. */
export function formatCitation(name: string, path: string, line: number): string {
  return `\`${name.replaceAll("`", "'")}\` #${path}:${line}`;
}

/** Wraps code in a Markdown block whose fence is longer than any run of backticks inside it. */
export function codeBlock(code: string, language = ""): string {
  const longestRun = (code.match(/`{3,}/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

/** Fits a qualified name into `length` characters by cutting what qualifies it. Its last part is always kept whole. */
export function shortenName(name: string, length: number): string {
  if (name.length <= length) return name;
  const dot = name.indexOf(".", name.length - length + 1);
  const start = dot < 0 ? name.lastIndexOf(".") : dot;
  // A test's name may be a sentence with dots in it.
  return start <= 0 || /\s/.test(name) ? name : `…${name.slice(start + 1)}`;
}
