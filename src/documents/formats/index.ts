/** Decodes a document, detects its format and passes it to that format's reader. */

import { decodeText, isBinary, normaliseLineEnds } from "../../encoding/decode.ts";
import { lineFinder } from "../../parse/lines.ts";
import { UserError } from "../../util/errors.ts";
import type { DocumentFormat, DocumentInput } from "../document.ts";
import type { Outline } from "../outline.ts";
import { detectFormat, isPdf } from "./detect.ts";

type TextFormat = Exclude<DocumentFormat, "pdf">;

const READERS: Record<TextFormat, (text: string) => Promise<Outline>> = {
  markdown: async (text) => (await import("./markdown.ts")).outlineMarkdown(text),
  html: async (text) => (await import("./html.ts")).outlineHtml(text),
  text: async (text) => (await import("./text.ts")).outlineText(text),
  json: async (text) => (await import("./json.ts")).outlineJson(text),
  latex: async (text) => (await import("./latex.ts")).outlineLatex(text),
  structured: async (text) => (await import("./structured.ts")).outlineStructured(text),
};

export async function outlineDocument(input: DocumentInput): Promise<{ format: DocumentFormat; outline: Outline }> {
  const { content, name = "" } = input;
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const knownFormat = input.format ?? (isPdf(bytes, name) ? "pdf" : undefined);
  if (knownFormat === "pdf") {
    if (typeof content === "string") throw new UserError("A PDF cannot be passed as text. Give its path instead.");
    return { format: knownFormat, outline: await (await import("./pdf.ts")).outlinePdf(bytes) };
  }
  const text = typeof content === "string" ? normaliseText(bytes) : decodeFile(bytes);
  if (!/\S/.test(text)) throw new UserError("The document is empty. Check that it is the one you meant.");
  let format = knownFormat ?? (await detectFormat(text, name));
  const source = format === "json" || format === "structured" ? stripFence(text) : text;
  // A structured document is JSON too, so the caller may have labelled it `json`.
  if (format === "json" && (await import("./json.ts")).looksStructured(source)) format = "structured";
  return { format, outline: { ...(await READERS[format](source)), warning: decodingWarning(text) } };
}

function decodeFile(bytes: Uint8Array): string {
  if (!isBinary(bytes)) return decodeText(bytes);
  throw new UserError("The file is not text. Save it as Markdown, HTML, plain text, JSON, LaTeX or PDF.");
}

/** A string needs no encoding detection. The decoder drops its byte-order mark. */
function normaliseText(utf8: Uint8Array): string {
  return normaliseLineEnds(new TextDecoder().decode(utf8));
}

/** Models often wrap JSON in a code fence. Removing it keeps the line numbers. */
function stripFence(text: string): string {
  const opening = /^\s*```\w*(?=\n)/.exec(text)?.[0];
  if (!opening || !text.trimEnd().endsWith("\n```")) return text;
  return opening.replace(/\S/g, "") + text.trimEnd().slice(opening.length, -3);
}

function decodingWarning(text: string): string | undefined {
  const offset = text.indexOf("\ufffd");
  if (offset < 0) return undefined;
  return `Line ${lineFinder(text.slice(0, offset))(offset)} has a character that could not be decoded. Check the file's encoding.`;
}
