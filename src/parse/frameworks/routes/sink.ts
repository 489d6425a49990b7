/** Makes an entity of each route, and gives it the references that are written in it. */

import type { Entity } from "../../entity.ts";
import type { Expression, Reference } from "../../references/expression.ts";
import type { SourceTree } from "../source-tree.ts";
import type { Call } from "../syntax.ts";
import { normalisePath, routeName } from "./path.ts";
import type { Route, Routing } from "./routing.ts";

type NewRoute = Omit<Route, "entity"> & { handler?: Expression };

export class RouteSink {
  readonly routing: Routing = { routers: [], routes: [] };
  /** The lines on which paths define routes, and so do not request them. */
  private readonly lines = new Set<number>();
  private readonly taken = new Set<number>();
  private readonly handlers: Reference[] = [];
  /** The routes that a call defines, whose lines hold their middleware and any handler that is written in place. */
  private readonly written: Entity[] = [];

  constructor(private readonly file: SourceTree) {}

  /** Several frameworks may fit one file, and the first to read a call keeps it. */
  take({ node, nameNode, positional }: Call): void {
    this.taken.add(node.id);
    for (const each of [nameNode, positional[0] ?? nameNode]) this.lines.add(this.file.lineAt(each.startIndex));
  }

  isTaken({ node }: Call): boolean {
    return this.taken.has(node.id);
  }

  add(call: Call, route: NewRoute): void {
    const { node, nameNode, receiver, block, isDecorator } = call;
    const { lineAt, syntax } = this.file;
    // In a chain, each call starts where the first one does.
    const start =
      syntax.asCall(receiver) && lineAt(node.startIndex) < lineAt(nameNode.startIndex)
        ? nameNode.startIndex
        : node.startIndex;
    const holdsRoutes = block && !call.positional.includes(block);
    const entity = this.file.add("route", nameOf(route), start, holdsRoutes ? block.startIndex - 1 : node.endIndex);
    if (!isDecorator) this.written.push(entity);
    this.record(entity, route);
  }

  /** Adds a route that has no text of its own, at the line of a definition or else at the file's start. */
  addAt(definition: Entity | undefined, route: NewRoute): void {
    const [line, signature] = [definition?.startLine ?? 1, definition?.signature ?? ""];
    this.record(
      this.file.add("route", nameOf(route), 0, 1, { startLine: line, leadLine: line, endLine: line, signature }),
      route,
    );
  }

  finish(): void {
    const { references } = this.file;
    if (this.routing.routers.length + this.routing.routes.length === 0) return;
    references.routing = this.routing;
    references.routeLines = this.lines;
    const atLine = new Map<number, Entity[]>();
    for (const route of this.written)
      for (let line = route.startLine; line <= route.endLine; line++)
        atLine.set(line, [...(atLine.get(line) ?? []), route]);
    const moved = references.references.flatMap((reference) => {
      const { kind, from, line } = reference;
      const routes =
        kind === "import"
          ? []
          : (atLine.get(line) ?? []).filter(({ startLine }) => !from || from.startLine <= startLine);
      return routes.length > 0 ? routes.map((route) => ({ ...reference, from: route })) : [reference];
    });
    references.references = [...this.handlers, ...moved];
  }

  private record(entity: Entity, { handler, ...route }: NewRoute): void {
    this.routing.routes.push({ entity, ...route });
    if (handler) this.handlers.push({ kind: "handler", from: entity, target: handler, line: entity.startLine });
  }
}

/** The graph replaces this name with one that has the whole path. */
function nameOf({ method, path }: NewRoute): string {
  return routeName({ method, path: normalisePath(path.filter((part) => typeof part === "string").join("")) });
}
