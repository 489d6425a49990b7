/** Finds the references in an ERB template, and the partials that Rails is asked to render. */

import type { Entity } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import type { FileReferences, Reference } from "../references/expression.ts";
import { type ParseCode, TemplateCode } from "./code.ts";
import { emptyReferences } from "./expressions.ts";
import { lookup } from "./lookups.ts";

const OPENING = /<%(%|#|={1,2}|-)?/g;
const DECLARED_LOCALS = /^\s*locals:\s*\(([\s\S]*)\)/;
/** In turn: a partial by its option, a view by its path, and a record that has a partial of its own name. */
const RENDER =
  /^\s*#.*|(?:\b(?:partial|spacer_template):|:partial\s*=>|\brender[( ]\s*layout:)\s*["']([\w/.-]+)["']|\brender[( ]\s*(?:template:\s*)?["']([\w/.-]+)["']|\brender[( ]\s*@?(?:[a-z_]+\.)*([a-z_]+)(?=\s*(?:[,)]|$))/gm;

export async function readErb(text: string, parse: ParseCode): Promise<FileReferences> {
  const code = new TemplateCode(text);
  const locals = new Set<string>();
  const opening = new RegExp(OPENING);
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    if (found[1] === "%") continue;
    const [start, end] = [opening.lastIndex, text.indexOf("%>", opening.lastIndex)];
    if (end < 0) break;
    const source = text.slice(start, end).replace(/-$/, "");
    opening.lastIndex = end;
    if (found[1] === "#") {
      for (const [name] of DECLARED_LOCALS.exec(source)?.[1]?.matchAll(/\w+(?=:)/g) ?? []) locals.add(name);
      continue;
    }
    code.write(source, start);
    for (const { 1: partial, 2: view, 3: record, index } of source.matchAll(RENDER)) {
      if (partial ?? view) code.refer("call", lookup("partial", (partial ?? view)!), start + index);
      else if (record) code.refer("call", lookup("record", record), start + index);
    }
  }
  const found = await code.parse(parse, "ruby", `->(${[...locals]}) do`, "end");
  // A view's bare names are helpers or its locals, and never a model's methods.
  const references = found.map(({ target, ...reference }) => ({
    ...reference,
    target: target.op === "name" && /^[a-z_]/.test(target.name) ? lookup("helper", target.name) : target,
  }));
  const file = emptyReferences("ruby");
  file.references = [...references, ...code.references];
  return file;
}

/** Returns the references of Ruby code, such as a controller or a helper, to the partials that it renders. */
export function findRenderedPartials(text: string, entities: Entity[]): Reference[] {
  if (!text.includes("partial") && !text.includes("render")) return [];
  const lineAt = lineFinder(text);
  return [...text.matchAll(RENDER)].flatMap(({ 1: partial, 2: view, index }) => {
    // A controller's `render "new"` is an action's view, and no partial.
    const path = partial ?? (view?.includes("/") ? view : undefined);
    if (!path) return [];
    const line = lineAt(index);
    const from = entities.findLast(({ startLine, endLine }) => startLine <= line && line <= endLine);
    return { kind: "call", from, target: lookup("partial", path), line };
  });
}
