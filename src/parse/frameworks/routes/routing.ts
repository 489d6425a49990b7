/** Describes what one file says of routes. Their whole paths need other files too, so the graph works those out. */

import type { Entity } from "../../entity.ts";
import type { Expression } from "../../references/expression.ts";

/** A path is its text, and the constants in it that other files define. */
export type PathParts<Reference> = (string | Reference)[];

/** A router puts a path before those of its routes. The type parameters differ once the file is packed. */
export interface Router<Reference = Expression, Definition = Entity> {
  framework: string;
  /** It may have several, as a controller with two `@RequestMapping` paths has. */
  paths: PathParts<Reference>[];
  /** The position of the router that it is made from in this file. */
  parent?: number;
  /** The router in another file that it stands for. */
  alias?: Reference;
  /** The variable, function or class through which other files reach it. */
  owner?: Definition;
  /** Whether it is a class that has its base's path. */
  inherits?: boolean;
  /** What it mounts: routers in this file, an expression, or a file by the end of its path. */
  mounted?: number[];
  target?: Reference;
  targetFile?: string;
  replacesPath?: boolean;
  isGlobal?: boolean;
}

export interface Route<Reference = Expression, Definition = Entity> {
  entity: Definition;
  /** The position of its router, or undefined when its path is whole. */
  router?: number;
  method: string;
  path: PathParts<Reference>;
  /** The name by which code may ask for its URL. */
  name?: string;
  /** Maps words in its routers' paths, such as `[controller]`, to what they stand for. */
  tokens?: Record<string, string>;
}

export interface Routing<Reference = Expression, Definition = Entity> {
  routers: Router<Reference, Definition>[];
  routes: Route<Reference, Definition>[];
}
