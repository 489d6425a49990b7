/** Works out routes' whole paths, by following each router to the groups and the files that mount it. */

import { Column, ExpressionOp, LookupKey, moduleStem, NONE } from "../../index/facts.ts";
import type { RouteNames } from "../../index/route-table.ts";
import { joinPaths, normalisePath, routeName } from "../../parse/frameworks/routes/path.ts";
import type { PathParts, Route, Router } from "../../parse/frameworks/routes/routing.ts";
import { getOrCreate, groupBy, memoise } from "../../util/collections.ts";
import { nearest, type ProjectFiles } from "../resolve/project.ts";
import { Resolver } from "../resolve/resolver.ts";
import type { SourceUnit } from "../resolve/unit.ts";
import { Meaning, type SymbolRef, type Value } from "../resolve/value.ts";

export interface WholeRoute {
  /** The path of the route's file, and its position among that file's entities. */
  file: string;
  position: number;
  method: string;
  path: string;
  name?: string;
}

type PackedRouter = Router<number, number>;

interface RouterRef {
  unit: SourceUnit;
  router: PackedRouter;
}

/** A router that is mounted in many places, by routers that are too, has too many paths to list. */
const MAX_PATHS = 8;
const MAX_DEPTH = 30;

/** Returns every route outside tests with each of its whole paths, in the order of their files. */
export function wholeRoutes(project: ProjectFiles): WholeRoute[] {
  return project.memoise("routes", () => {
    const files = project.filesWith(LookupKey.Routing, "").filter(({ role }) => role !== "test");
    return new PathJoiner(
      project,
      files.map((file) => project.open(file)),
    ).routes();
  });
}

/** Returns the names of a file's routes with their whole paths. Those in a test keep their own. */
export function routeNamesOf(project: ProjectFiles, unit: SourceUnit): RouteNames {
  const routes = unit.facts.routing?.routes ?? [];
  const whole = groupBy(
    routes.length > 0 ? wholeRoutes(project).filter(({ file }) => file === unit.path) : [],
    ({ position }) => position,
  );
  return new Map(routes.map(({ entity }) => [entity, whole.get(entity)?.map(routeName) ?? [unit.name(entity)]]));
}

class PathJoiner {
  private readonly resolverOf = memoise((unit: SourceUnit) => new Resolver(this.project, unit));
  /** For each router, those that mount it. */
  private readonly mounts = new Map<PackedRouter, RouterRef[]>();
  private readonly globals: RouterRef[] = [];
  private readonly open = new Set<PackedRouter>();
  private readonly known = new Map<PackedRouter, string[][]>();

  constructor(
    private readonly project: ProjectFiles,
    private readonly units: SourceUnit[],
  ) {
    const all = units.flatMap(routersOf);
    const mount = (on: RouterRef, targets: PackedRouter[]): void => {
      for (const target of targets) getOrCreate(this.mounts, target, () => []).push(on);
    };
    for (const each of all)
      mount(
        each,
        (each.router.mounted ?? []).map((at) => each.unit.facts.routing!.routers[at]!),
      );
    const mountedLocally = new Set(all.filter((each) => this.isMountedByAnother(each)).map(({ router }) => router));
    for (const each of all) {
      const targets = this.targetsOf(each).map(({ router }) => router);
      const outermost = targets.filter((router) => !mountedLocally.has(router));
      mount(each, outermost.length > 0 ? outermost : targets.slice(0, 1));
      if (each.router.isGlobal) this.globals.push(each);
    }
  }

  routes(): WholeRoute[] {
    return this.units.flatMap((unit) =>
      unit.facts.routing!.routes.flatMap((route) =>
        this.pathsOf(unit, route).map((path) => ({
          file: unit.path,
          position: route.entity,
          method: route.method,
          path,
          name: route.name,
        })),
      ),
    );
  }

  private pathsOf(unit: SourceUnit, { router, path, tokens = {} }: Route<number, number>): string[] {
    const prefixes =
      router === undefined ? [[]] : this.prefixesOf({ unit, router: unit.facts.routing!.routers[router]! });
    const withNames = (text: string): string =>
      text.replace(/\[\w+\]/g, (token) => tokens[token.toLowerCase()] ?? token);
    const own = this.textOf(unit, path).replace(/^~/, "");
    return [
      ...new Set(
        prefixes.map((pieces) => joinPaths(...[...pieces, own].map((piece) => normalisePath(withNames(piece))))),
      ),
    ];
  }

  /** Returns each way to the router, as the paths of the routers along it. */
  private prefixesOf(ref: RouterRef): string[][] {
    const { unit, router } = ref;
    const known = this.known.get(router);
    if (known) return known;
    if (this.open.has(router) || this.open.size > MAX_DEPTH) return [];
    this.open.add(router);
    const own = this.ownPathsOf(ref, 0);
    const parent = router.parent === undefined ? [] : [{ unit, router: unit.facts.routing!.routers[router.parent]! }];
    const aliased = router.alias === undefined ? [] : this.routersIn(this.evaluate(unit, router.alias), true);
    const outer = [...parent, ...aliased.filter((each) => each.router !== router), ...(this.mounts.get(router) ?? [])];
    const through = (others: RouterRef[]): string[][] =>
      others.flatMap((other) =>
        this.prefixesOf(other).flatMap((pieces) =>
          !parent.includes(other) && replacesPath(other) ? [pieces] : own.map((path) => [...pieces, path]),
        ),
      );
    let prefixes = through(outer);
    if (prefixes.length === 0 && !router.isGlobal)
      prefixes = through(
        nearestTo(
          unit,
          this.globals.filter((each) => each.router.framework === router.framework),
        ),
      );
    this.open.delete(router);
    const distinct = [...new Map(prefixes.map((pieces) => [joinPaths(...pieces), pieces])).values()].slice(
      0,
      MAX_PATHS,
    );
    const result = distinct.length > 0 ? distinct : own.map((path) => [path]);
    // A result that a cycle has cut short holds only for the router that the cycle started from.
    if (distinct.length > 0 || outer.length === 0) this.known.set(router, result);
    return result;
  }

  private ownPathsOf({ unit, router }: RouterRef, depth: number): string[] {
    if (router.inherits && depth < MAX_DEPTH) {
      const inherited = this.inheritedPaths({ unit, index: router.owner! }, depth + 1);
      if (inherited.length > 0) return inherited;
    }
    return router.paths.map((parts) => this.textOf(unit, parts));
  }

  private inheritedPaths(type: SymbolRef, depth: number): string[] {
    const bases = depth < MAX_DEPTH ? this.resolverOf(type.unit).members.bases(type) : [];
    return bases.flatMap((base) => {
      if (base.kind !== "instance") return [];
      const ref = routersOf(base.symbol.unit).find(
        ({ router }) => router.owner === base.symbol.index && router.inherits === false,
      );
      return ref ? this.ownPathsOf(ref, depth) : this.inheritedPaths(base.symbol, depth + 1);
    });
  }

  /** A constant that is not found is left out at the start, where it is a base path, and is a parameter elsewhere. */
  private textOf(unit: SourceUnit, parts: PathParts<number>): string {
    const texts = parts.map((part, at) => {
      if (typeof part === "string") return part;
      const value = this.evaluate(unit, part);
      const [constant] = value?.kind === "definition" ? value.symbols : [];
      return constant?.unit.facts.pathConstants?.[constant.index] ?? (at === 0 ? "" : "{}");
    });
    return texts.join("");
  }

  private isMountedByAnother({ unit, router }: RouterRef): boolean {
    const { routers } = unit.facts.routing!;
    const rootOf = (each: PackedRouter): PackedRouter =>
      each.parent === undefined ? each : rootOf(routers[each.parent]!);
    return (this.mounts.get(router) ?? []).some((on) => rootOf(on.router) !== router);
  }

  private targetsOf({ unit, router: { target, targetFile } }: RouterRef): RouterRef[] {
    if (targetFile !== undefined) return this.filesNamed(unit, targetFile).flatMap(routersOf).filter(isRoot);
    // `a.routes()` and `a.urls` are what the framework makes of `a`.
    for (let row = target ?? NONE; row !== NONE; row = hasOperand(unit, row) ? unit.operand1(row) : NONE) {
      const value = this.evaluate(unit, row);
      const all = this.routersIn(value, false);
      // A module's member that is no definition can only be a router without an owner.
      const found =
        value?.kind === "module" && row !== target ? all.filter(({ router }) => router.owner === undefined) : all;
      if (found.length > 0) return found;
    }
    return [];
  }

  /** Returns the routers that a variable holds, that a function or a class makes or takes, or that a module exports. */
  private routersIn(value: Value | undefined, mayHaveParent: boolean): RouterRef[] {
    if (value?.kind === "module" && value.unit) {
      const exported = this.resolverOf(value.unit).members.defaultExport(value.unit, Meaning.Value);
      const found = exported?.kind === "module" ? [] : this.routersIn(exported, mayHaveParent);
      return found.length > 0 ? found : routersOf(value.unit).filter(isRoot);
    }
    const symbols = value?.kind === "definition" ? value.symbols : value?.kind === "instance" ? [value.symbol] : [];
    return [...symbols, ...(value?.holder ? [value.holder] : [])].flatMap(({ unit, index }) => {
      const isInside = (owner: number): boolean =>
        owner === index || (owner > index && isInside(unit.column(owner, Column.Parent)));
      const owned = routersOf(unit).filter(({ router }) => isInside(router.owner ?? NONE));
      return mayHaveParent ? owned.slice(0, 1) : owned.filter(isRoot);
    });
  }

  /** Finds a file by a dotted module's name, or by the end of its path. */
  private filesNamed(from: SourceUnit, written: string): SourceUnit[] {
    const path = written.includes("/") ? written.replace(/^[./]+|\.\w+$/g, "") : written.replaceAll(".", "/");
    const named = this.units.filter(
      (unit) => unit !== from && `/${unit.path}`.replace(/(?:\/__init__)?\.\w+$/, "").endsWith(`/${path}`),
    );
    return moduleStem(path) === "" ? [] : nearest(named, from.path).slice(0, 1);
  }

  private evaluate(unit: SourceUnit, row: number): Value | undefined {
    return this.resolverOf(unit).evaluate(unit, row, Meaning.Value);
  }
}

function routersOf(unit: SourceUnit): RouterRef[] {
  return (unit.facts.routing?.routers ?? []).map((router) => ({ unit, router }));
}

function isRoot({ router }: RouterRef): boolean {
  return router.parent === undefined && !router.isGlobal;
}

/** A mount in another file is a router of its own, below the group that has the path. */
function replacesPath({ unit, router }: RouterRef): boolean {
  const isMount = router.target !== undefined || router.targetFile !== undefined;
  return (isMount ? unit.facts.routing!.routers[router.parent!] : router)?.replacesPath === true;
}

function hasOperand(unit: SourceUnit, row: number): boolean {
  return [ExpressionOp.member, ExpressionOp.result, ExpressionOp.instance].includes(unit.op(row)!);
}

function nearestTo(unit: SourceUnit, routers: RouterRef[]): RouterRef[] {
  return nearest(
    routers.map((ref) => ({ ref, path: ref.unit.path })),
    unit.path,
  ).map(({ ref }) => ref);
}
