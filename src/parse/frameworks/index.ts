/** Finds the entities that a file defines through a framework. docs/applications.md says how one is described. */

import { matchesPattern } from "../descriptor.ts";
import type { ParsedFile } from "../entity.ts";
import { type Framework, frameworks } from "./frameworks.ts";
import { type DependencyTest, readFileRoutes } from "./routes/files.ts";
import { RouteReader } from "./routes/read.ts";
import { readRequests } from "./routes/requests.ts";
import { RouteSink } from "./routes/sink.ts";
import { type SourceTree, withAddedEntities } from "./source-tree.ts";

/** The routes that a test sets up are no part of the application. Those of other tests are left out by their role. */
const TEST_FILE = /(?:^|\/)test_[^/]*\.py$|[._](?:test|spec)\.\w+$/;

/** Returns the frameworks that a file may use. Most files use none, and their trees are not read again. */
export function frameworksOf(path: string, text: string, language: string): Framework[] {
  return frameworks().filter(
    ({ languages, detect, detectPath }) =>
      languages.includes(language) && (matchesPattern(detectPath, path) || matchesPattern(detect, text)),
  );
}

export function readFrameworks(file: SourceTree, used: Framework[]): void {
  readRoutes(file, used);
}

/** Adds what needs no syntax tree: the routes that the file is by its path, and the requests in its text. */
export function withRoutesAndRequests(
  path: string,
  text: string,
  parsed: ParsedFile,
  dependsOn?: DependencyTest,
): ParsedFile {
  const { references } = parsed;
  if (!references) return parsed;
  const routes = dependsOn && !TEST_FILE.test(path) ? readFileRoutes(path, text, parsed, dependsOn) : [];
  const entities = withAddedEntities(parsed.entities, routes);
  references.references = references.references.concat(
    readRequests(text, references.language, entities, references.routeLines),
  );
  return { ...parsed, entities };
}

function readRoutes(file: SourceTree, used: Framework[]): void {
  const withRules = used.filter(({ routes }) => routes?.rules && !matchesPattern(routes.unless, file.text));
  if (withRules.length === 0 || TEST_FILE.test(file.path)) return;
  const [sink, calls] = [new RouteSink(file), file.syntax.calls()];
  for (const { id, routes } of withRules) new RouteReader(file, id, routes!, sink, calls).read();
  sink.finish();
}
