/** Finds the references in an Astro component's markup. */

import { frontMatterOf } from "../embedded.ts";
import type { FileReferences } from "../references/expression.ts";
import { type ParseCode, TemplateCode } from "./code.ts";
import { asComponent } from "./component.ts";
import { closingBrace, scanMarkup } from "./markup.ts";

const COMPONENT = /^[A-Z][\w$]*$|^[\w$]+(?:\.[\w$]+)+$/;

export async function readAstro(
  text: string,
  script: FileReferences | undefined,
  parse: ParseCode,
): Promise<FileReferences> {
  const file = asComponent(script);
  const start = frontMatterOf(text)?.end ?? 0;
  const code = new TemplateCode(text.slice(0, start).replace(/[^\n]/g, " ") + text.slice(start));
  scanMarkup(code, {
    codeStart: /\{/,
    hasBracesInTags: true,
    verbatim: "is:raw",
    // Where an apostrophe in an element's text hides the closing brace, the scan goes on with the elements inside.
    readCode(offset) {
      const end = closingBrace(code.text, offset);
      if (end !== undefined) code.expression({ start: offset + 1, end });
      return end;
    },
    readElement({ name, offset, attributes }) {
      if (COMPONENT.test(name)) code.implied(`${name}()`, offset);
      for (const { value } of attributes) {
        if (value && code.text[value.start] === "{") code.expression({ start: value.start + 1, end: value.end - 1 });
        else if (value && code.text[value.start] === "`") code.expression(value);
      }
      return undefined;
    },
  });
  // An expression may hold elements, which TSX reads.
  file.references = [...file.references, ...(await code.parse(parse, "tsx"))];
  return file;
}
