/** Finds the routes that a file is by its path, as in Next.js, Nuxt and SvelteKit. */

import type { RouteRules } from "../../../../frameworks/routes-schema.ts";
import { compilePattern, matchesPattern } from "../../descriptor.ts";
import type { Entity, ParsedFile } from "../../entity.ts";
import { plainEntity } from "../../reader.ts";
import { EXTERNAL_EXPRESSION, type Expression, type FileReferences } from "../../references/expression.ts";
import { frameworks } from "../frameworks.ts";
import { asMethod } from "./arguments.ts";
import { HTTP_METHODS, normalisePath, type RoutePattern, routeName } from "./path.ts";

/** Tells whether the `package.json` in a folder of the workspace depends on a package. */
export type DependencyTest = (folder: string, name: string) => boolean;

/** Adds the file's routes to its references, and returns their entities. */
export function readFileRoutes(path: string, text: string, parsed: ParsedFile, dependsOn: DependencyTest): Entity[] {
  return frameworks().flatMap(({ routes: rules }) =>
    (rules?.files ?? []).flatMap((rule) => {
      const groups = compilePattern(rule.path).exec(path)?.groups;
      if (!groups || !dependsOn(groups.root ?? "", rules!.package!)) return [];
      const whole = normalisePath(`${rule.prefix ?? ""}/${pathOfFolders(groups.route ?? "", rules!)}`);
      const listed = rule.methods === "exports" ? exportedMethods(text, parsed) : rule.methods;
      return (groups.method ? [asMethod(groups.method)!] : listed).flatMap((method) => {
        const exportName = rule.methods === "exports" ? method : "default";
        const handler = findHandler(parsed, exportName, rule.handler);
        if (rule.handler && !handler) return [];
        const line = handler?.startLine ?? lineOfExport(text, exportName);
        return addRoute(parsed.references!, { method, path: whole }, line, handler?.signature ?? path, handler);
      });
    }),
  );
}

function addRoute(
  references: FileReferences,
  route: RoutePattern,
  line: number,
  signature: string,
  handler?: Entity,
): Entity {
  const { language } = references;
  const entity = plainEntity({
    kind: "route",
    name: routeName(route),
    signature,
    language,
    startLine: line,
    endLine: line,
  });
  references.routing ??= { routers: [], routes: [] };
  references.routing.routes.push({ entity, method: route.method, path: [route.path] });
  const target: Expression = handler ? { op: "definition", entity: handler } : EXTERNAL_EXPRESSION;
  references.references.push({ kind: "handler", from: entity, target, line });
  return entity;
}

function pathOfFolders(folders: string, { hiddenSegment, parameterSegment }: RouteRules): string {
  const asSegment = (folder: string): string => {
    const name = parameterSegment === undefined ? undefined : compilePattern(parameterSegment).exec(folder)?.[1];
    return name === undefined ? folder : name ? `{${name}}` : "*";
  };
  return folders
    .split("/")
    .filter((folder) => !matchesPattern(hiddenSegment, folder))
    .map(asSegment)
    .join("/");
}

function exportedMethods(text: string, { entities, references }: ParsedFile): string[] {
  return HTTP_METHODS.filter(
    (method) =>
      entities.some(({ name, exported }) => name === method && exported) ||
      references!.members.some(({ container, name }) => container === "exports" && name === method) ||
      new RegExp(`export const \\{[^}]*\\b${method}\\b`).test(text),
  );
}

/** Returns the top-level definition that matches `pattern` or, without one, that is exported under this name. */
function findHandler({ entities, references }: ParsedFile, exportName: string, pattern?: string): Entity | undefined {
  const exported = references!.members.find(
    ({ container, name }) => container === "exports" && name === exportName,
  )?.value;
  const value = exported?.op === "wrapper" ? exported.argument : exported;
  const ownName = value?.op === "name" ? value.name : exportName;
  return entities.find(
    ({ name, parent }) => parent === undefined && (pattern ? matchesPattern(pattern, name) : name === ownName),
  );
}

function lineOfExport(text: string, name: string): number {
  const offset = text.search(new RegExp(`^export\\b[^\\n]*\\b${name}\\b`, "m"));
  return offset < 0 ? 1 : text.slice(0, offset).split("\n").length;
}
