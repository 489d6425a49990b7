/**
 * Finds the strings that may request a route. Clients come in too many forms to describe, so this reads the text, and
 * the graph keeps only the paths that some route serves.
 */

import { compilePattern } from "../../descriptor.ts";
import { type Entity, isCallable } from "../../entity.ts";
import { lineFinder } from "../../lines.ts";
import type { Reference } from "../../references/expression.ts";
import { frameworks } from "../frameworks.ts";
import { asMethod } from "./arguments.ts";
import { joinPaths } from "./path.ts";

/** Describes a request. It is stored as one string, its fields joined by spaces. */
export interface Request {
  method?: string;
  /** A normalised path, or a route's name. */
  path: string;
  /** A `partial` path may follow a base URL. A `mention` is a path that is not seen to be requested. */
  form: "whole" | "partial" | "mention" | "name";
}

const INTERPOLATION = String.raw`\$\{[^{}\n]*\}|#\{[^{}\n]*\}|\{\{[^{}\n]*\}\}|<%=[^%\n]*%>|\{[^{}\n]*\}|\$\w+(?:->\w+)*|%[sdv]`;
const URL_TEXT = String.raw`(?:${INTERPOLATION}|[\w\-./~:@?=&,+%#[\]])`;
/** A quoted word that has a slash or is an argument, with no space outside its fields. */
const STRING = new RegExp(
  String.raw`(?<![\w)\]])[a-z$]?(["'\x60])(?:(?=[^"'\x60\s]*[/{])|(?<=[(] ?.))(${URL_TEXT}{1,300}?)\1`,
  "g",
);
const FIELDS = new RegExp(INTERPOLATION, "g");
const VERB_CALL =
  /(?:\b|_)(get|post|put|patch|delete|del|head)(?:As|Json|Async|FromJsonAsync|AsJsonAsync|ForObject|ForEntity|Request)?(?:<[^()]*>)?[( ]\s*(?:ctx, )?(?:(?:fmt\.Sprintf|String\.format|sprintf)\()?(?:(?:url|uri|path)\w* ?[:=] ?)?$/i;
const METHOD_BEFORE = /\b(?:Method)?(GET|POST|PUT|PATCH|DELETE|HEAD|Get|Post|Put|Patch|Delete)["']?,\s*$/;
const METHOD_AFTER = /^[^;]{0,160}?\bmethod["']? ?[:=] ?["':]?(\w+)/;
const OTHER_CALL =
  /(?:[fF]etch|useSWR\w*|request|visit|goto|ajax|axios|EventSource|WebSocket)(?:<[^()]*>)?[( ]\s*$|\b(?:href|action|url|src|to)[=:] ?\{?$/;
const CLIENT = /(?:http|api|client|axios|request|ky|\$)\w*\.\w+(?:<[^()]*>)?\(\s*$|(?:As|Json)\(\s*$/i;
/** Further pieces that are added to a string, as in `"/feeds/" + id + "/icon"`. */
const ADDED = /^ ?[+.] ?[\w$@][\w$@.>-]*(?:\([^()\n]*\))?(?: ?[+.] ?(["'])([\w\-/.]*)\1)?/;
const COMMENT = /^\s*(?:\/\/|\/?\*|#)|^\s*import\b|\bfrom $|\brequire\($/;
const MAX_CONTEXT = 120;

export function readRequests(
  text: string,
  language: string,
  entities: Entity[],
  skippedLines?: Set<number>,
): Reference[] {
  let lineAt: ((offset: number) => number) | undefined;
  const references: Reference[] = [];
  const add = (offset: number, request: Request | undefined): void => {
    if (!request) return;
    lineAt ??= lineFinder(text);
    const line = lineAt(offset);
    if (skippedLines?.has(line)) return;
    const around = entities.filter(
      ({ kind, startLine, endLine }) => startLine <= line && line <= endLine && kind !== "element",
    );
    const from = around.findLast(({ kind }) => isCallable(kind) || kind === "route") ?? around.at(-1);
    const name = [request.form, request.method ?? "", request.path].join(" ");
    references.push({ kind: "request", from, target: { op: "unknown", name }, line });
  };
  for (const { 0: whole, 2: written, index } of text.matchAll(STRING)) {
    const before = text.slice(Math.max(0, index - MAX_CONTEXT), index);
    if (/^[./]*$|^\.\.?\//.test(written!) && written !== "/") continue;
    if (written!.includes("/") || CLIENT.test(before))
      add(index, readPath(written!, before, text.slice(index + whole.length, index + whole.length + 2 * MAX_CONTEXT)));
  }
  for (const { languages, routes } of frameworks()) {
    if (!routes?.requestByName || !languages.includes(language)) continue;
    for (const { 1: name, index } of text.matchAll(compilePattern(routes.requestByName, "gu")))
      add(index, {
        form: "name",
        path: name!,
        method: methodBefore(text.slice(Math.max(0, index - MAX_CONTEXT), index)),
      });
  }
  return references;
}

export function parseRequest(stored: string): Request {
  const [form, method, path] = stored.split(" ");
  return { form: form as Request["form"], method: method || undefined, path: path! };
}

function readPath(written: string, before: string, after: string): Request | undefined {
  if (COMMENT.test(before.slice(before.lastIndexOf("\n") + 1))) return undefined;
  let text = written.replace(FIELDS, "{}");
  for (let rest = after, added = ADDED.exec(rest); added; added = added[1] ? ADDED.exec(rest) : null) {
    text += `{}${added[2] ?? ""}`;
    rest = rest.slice(added[0].length);
  }
  const local = text.replace(/^https?:\/\/(?:localhost|127\.0\.0\.1|testserver|\{\})[^/]*/, "");
  const path = local
    .replace(/^(?:\{\})+/, "")
    .replace(/[?#].*/, "")
    .replace(/(?<=\w)\{\}$/, "");
  const method = methodBefore(before);
  const isCall = method !== undefined || OTHER_CALL.test(before);
  const hasBase = local.startsWith("{}") || /[+.] ?$/.test(before);
  const isRelative = !path.startsWith("/");
  if (path.includes("//") || (isRelative && !hasBase && !(method && (CLIENT.test(before) || path.includes("/")))))
    return undefined;
  if (!/[a-z]/i.test(path) && !(isCall && path === "/")) return undefined;
  return {
    form: hasBase || isRelative || (method && CLIENT.test(before)) ? "partial" : isCall ? "whole" : "mention",
    method: method ?? (isCall ? asMethod(METHOD_AFTER.exec(after)?.[1] ?? "") : undefined),
    path: joinPaths(path),
  };
}

function methodBefore(before: string): string | undefined {
  return asMethod(VERB_CALL.exec(before)?.[1] ?? METHOD_BEFORE.exec(before)?.[1] ?? "");
}
