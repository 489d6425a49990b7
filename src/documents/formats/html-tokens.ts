/** Streams HTML's tags and text. It builds no tree, so neither deep nesting nor unclosed tags can slow it. */

import { Tokenizer } from "htmlparser2";

export interface HtmlVisitor {
  open(name: string, attributes: Map<string, string>, offset: number): void;
  close(name: string): void;
  /** Receives a run of text, with its entities decoded. */
  text(text: string, offset: number): void;
}

export function visitHtml(html: string, visitor: HtmlVisitor): void {
  let tag = { name: "", attributes: new Map<string, string>(), offset: 0 };
  let [attribute, value] = ["", ""];
  const nameAt = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  const ignore = (): void => {};
  const tokenizer = new Tokenizer(
    { decodeEntities: true },
    {
      onopentagname(start, end) {
        tag = { name: nameAt(start, end), attributes: new Map(), offset: start };
      },
      onattribname(start, end) {
        [attribute, value] = [nameAt(start, end), ""];
      },
      onattribdata(start, end) {
        value += html.slice(start, end);
      },
      onattribentity(codePoint) {
        value += String.fromCodePoint(codePoint);
      },
      onattribend: () => tag.attributes.set(attribute, value),
      onopentagend: () => visitor.open(tag.name, tag.attributes, tag.offset),
      onselfclosingtag() {
        visitor.open(tag.name, tag.attributes, tag.offset);
        visitor.close(tag.name);
      },
      onclosetag: (start, end) => visitor.close(nameAt(start, end)),
      // When a page is cut off inside a tag, the tokeniser's last text has a negative start.
      ontext: (start, end) => start >= 0 && visitor.text(html.slice(start, end), start),
      ontextentity: (codePoint, end) => visitor.text(String.fromCodePoint(codePoint), end - 1),
      oncdata: (start, end, closerLength) => visitor.text(html.slice(start, end - closerLength), start),
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
}
