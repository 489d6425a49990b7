/** Tells text that only people read from text that a program may act on. When in doubt, it is the latter. */

import { baseName, extensionOf } from "../util/paths.ts";
import { descriptors } from "./descriptor.ts";
import { categoryOf, hasContentKind } from "./languages.ts";
import { tokenSyntaxOf } from "./token-syntax.ts";

const DOCUMENT_NAME = /^(?:readme|licen[cs]e|copying|notice|authors|changes|changelog|history|news|todo|install)$/i;
const DOCSTRING = /^r?("""|''')/;
/** A string that follows one of these is a value, not a docstring. */
const CONTINUES_EXPRESSION = /[(,=[{+%\\]$/;

/** Returns whether a file is a document. One of no known language may be a template or a program's settings. */
export function isDocument(path: string, language: string): boolean {
  if (categoryOf(language) !== "prose") return false;
  const name = baseName(path);
  const hasReader = descriptors().get(language)?.reader !== undefined;
  return hasReader || hasContentKind(extensionOf(name), "prose") || DOCUMENT_NAME.test(name);
}

/** Returns a test for whether an offset lies in a comment or a docstring. Offsets must be given in rising order. */
export function commentFinder(text: string, language: string): (offset: number) => boolean {
  const { commentOrString, docstrings } = tokenSyntaxOf(language);
  const pattern = new RegExp(commentOrString);
  let match: RegExpExecArray | null | undefined;
  return (offset) => {
    while (match === undefined || (match && match.index + match[0].length <= offset)) match = pattern.exec(text);
    if (!match || match.index > offset) return false;
    const lineStart = text.lastIndexOf("\n", match.index) + 1;
    const startsLine = text.slice(lineStart, match.index).trim() === "";
    // A `/*` within a line may be part of a glob in a kind of string that the pattern does not know.
    if (match.groups!.comment !== undefined) return startsLine || !match[0].includes("\n");
    const before = text.slice(Math.max(0, lineStart - 200), lineStart).trimEnd();
    return docstrings === true && startsLine && DOCSTRING.test(match[0]) && !CONTINUES_EXPRESSION.test(before);
  };
}
