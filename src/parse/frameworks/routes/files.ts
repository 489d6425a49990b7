/** Finds the routes that a file is by its path, as in Next.js, Nuxt and SvelteKit. */

import { compilePattern, matchesPattern } from "../../descriptor.ts";
import type { Entity, ParsedFile } from "../../entity.ts";
import { plainEntity } from "../../reader.ts";
import type { Expression } from "../../references/expression.ts";
import { frameworks } from "../frameworks.ts";
import { asMethod } from "./arguments.ts";
import { HTTP_METHODS, normalisePath, routeName } from "./path.ts";

/** Tells whether the `package.json` in a folder of the workspace depends on a package. */
export type DependencyTest = (folder: string, name: string) => boolean;

/** Adds the file's routes to its references, and returns their entities. */
export function readFileRoutes(path: string, text: string, parsed: ParsedFile, dependsOn: DependencyTest): Entity[] {
  const { references, entities } = parsed;
  for (const { routes: rules } of frameworks()) {
    for (const rule of rules?.files ?? []) {
      const groups = compilePattern(rule.path).exec(path)?.groups;
      if (!groups || !references || !dependsOn(groups.root ?? "", rules!.package!)) continue;
      const segments = (groups.route ?? "")
        .split("/")
        .filter((each) => !matchesPattern(rules!.hiddenSegment, each))
        .map((each) =>
          each.replace(compilePattern(rules!.parameterSegment ?? "(?!)"), (_, name) => (name ? `{${name}}` : "*")),
        );
      const whole = normalisePath([rule.prefix ?? "", ...segments].join("/"));
      const isExported = (method: string): boolean =>
        entities.some(({ name, exported }) => name === method && exported) ||
        references.members.some(({ container, name }) => container === "exports" && name === method) ||
        new RegExp(`export const \\{[^}]*\\b${method}\\b`).test(text);
      const methods = groups.method
        ? [asMethod(groups.method)!]
        : rule.methods === "exports"
          ? HTTP_METHODS.filter(isExported)
          : rule.methods;
      return methods.flatMap((method) => {
        const exportName = rule.methods === "exports" ? method : "default";
        const exported = references.members.find(
          ({ container, name }) => container === "exports" && name === exportName,
        )?.value;
        const ownName = exported?.op === "name" ? exported.name : exportName;
        const definition = entities.find(
          ({ name, parent }) => parent === undefined && (name === ownName || matchesPattern(rule.handler, name)),
        );
        if (rule.handler && !definition) return [];
        const line = definition?.startLine ?? lineOfExport(text, exportName);
        const { language } = references;
        const signature = definition?.signature ?? path;
        const entity = plainEntity({
          kind: "route",
          name: routeName({ method, path: whole }),
          signature,
          language,
          startLine: line,
          endLine: line,
        });
        const target: Expression | undefined = definition ? { op: "definition", entity: definition } : exported;
        references.routing ??= { routers: [], routes: [] };
        references.routing.routes.push({ entity, method, path: [whole] });
        references.references.unshift({ kind: "handler", from: entity, target: target ?? { op: "external" }, line });
        return entity;
      });
    }
  }
  return [];
}

function lineOfExport(text: string, name: string): number {
  const offset = text.search(new RegExp(`^export\\b[^\\n]*\\b${name}\\b`, "m"));
  return offset < 0 ? 1 : text.slice(0, offset).split("\n").length;
}
