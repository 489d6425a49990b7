/** Finds the references in an HTML file: a page's event handlers, or all that an Angular template names. */

import { type Expression, type FileReferences, WILDCARD_MEMBER } from "../references/expression.ts";
import { readAngular } from "./angular.ts";
import { type ParseCode, TemplateCode } from "./code.ts";
import { emptyReferences } from "./expressions.ts";
import { HOSTED_MEMBER, lookup } from "./lookups.ts";
import { scanMarkup } from "./markup.ts";

const ANGULAR_SYNTAX = /\s(?:\[[\w.()@-]+\]|\([\w.@-]+\)|\*\w+)=["']|@(?:if|for|switch)\s*\(.*\{\s*$/m;
/** A whole page, or a template of Django, Jinja, Handlebars, Go or the like. */
const OTHER_SYNTAX =
  /<(?:!doctype|html|script)\b|\{%|<[%?]|\{\{-?\s*(?:[#/>.]|(?:define|template|range|if)\s+["\w.$])/i;
/** An interpolation, a custom element or a directive's attribute, any of which may be all that a template has. */
const MAYBE_ANGULAR = /\{\{|<[a-z]\w*-|\s[a-z]+[A-Z]\w*[\s=>]|@[a-z]+\s*[({]/;
const HANDLER = /\son[a-z]+\s*=|["']javascript:/i;

export async function readHtml(
  text: string,
  script: FileReferences | undefined,
  parse: ParseCode,
): Promise<FileReferences | undefined> {
  const hasHandlers = HANDLER.test(text);
  const mayBeAngular =
    ANGULAR_SYNTAX.test(text) || (!hasHandlers && !OTHER_SYNTAX.test(text) && MAYBE_ANGULAR.test(text));
  // Angular runs no script in a template.
  if (script || !mayBeAngular) return hasHandlers ? readHandlers(text, script, parse) : script;
  const host = lookup("host", "");
  const file = emptyReferences("typescript");
  file.members.push({ container: "file", name: HOSTED_MEMBER, value: host });
  // Several components may share the template, and each has the member.
  file.references = (await readAngular(text, host, parse)).map(({ target, ...reference }) => ({
    ...reference,
    target: target.op === "member" && target.of === host ? lookup("host", target.name) : target,
  }));
  return file;
}

async function readHandlers(
  text: string,
  script: FileReferences | undefined,
  parse: ParseCode,
): Promise<FileReferences | undefined> {
  const code = new TemplateCode(text);
  const sources: Expression[] = [];
  scanMarkup(code, {
    readElement({ name: tag, attributes }) {
      const isModule = attributes.some(({ name, value }) => name === "type" && value && code.slice(value) === "module");
      for (const { name, value } of attributes) {
        const source = value ? code.slice(value) : "";
        const scheme = /^javascript:/i.exec(source)?.[0];
        if (/^on[a-z]+$/i.test(name) && value) code.statements(value);
        else if (scheme) code.statements({ start: value!.start + scheme.length, end: value!.end });
        const path =
          /^script$/i.test(tag) &&
          name === "src" &&
          !isModule &&
          !source.includes("//") &&
          /[\w./-]+\.js\b/.exec(source)?.[0];
        if (path) sources.push(lookup("script", path));
      }
      return undefined;
    },
  });
  if (!script && sources.length === 0) return undefined;
  // A method of `this` or of the event is the browser's, and must not be guessed by its name.
  const found = (await code.parse(parse, "javascript")).filter(({ target }) => startsWithName(target));
  if (found.length === 0) return script;
  const file = script ?? emptyReferences("javascript");
  for (const value of sources) file.members.push({ container: "file", name: WILDCARD_MEMBER, value });
  file.references = [...file.references, ...found];
  return file;
}

function startsWithName(expression: Expression | undefined): boolean {
  return expression?.op === "name" || (expression?.op === "member" && startsWithName(expression.of));
}
