/** Keeps the workspaces that `memory.db` knows, and works out which one a call means. */

import { readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { valueIfSet } from "../config/settings.ts";
import { type Database, sql } from "../store/sqlite.ts";
import { tryOrUndefined, UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import { isWithinAny } from "../util/paths.ts";
import { describeTooBroad, localPath, resolveLinks, type Workspace, workspaceAt } from "./identity.ts";
import { ignoresCaseOf } from "./letter-case.ts";
import { pathKey } from "./paths.ts";
import { isManifest, REPOSITORY_FOLDERS } from "./project-types.ts";

export interface WorkspaceDefaults {
  /** The value of `--workspace`. */
  flag?: string;
  /** The folders that the MCP client has open, or undefined for a command. */
  clientRoots?: string[];
}

const PATH_LIKE = /[\\/]|^(?:~|\.\.?|[a-z]:)$/i;
const MIN_ID_PREFIX_LENGTH = 6;
const MAX_NAMES_LISTED = 20;

/** Returns the workspace that a path, a name or an id means, or the default one. It registers nothing. */
export function resolveWorkspace(memory: Database, given: string | undefined, defaults: WorkspaceDefaults): Workspace {
  const known = listWorkspaces(memory);
  const flag = valueIfSet(defaults.flag);
  const wanted = valueIfSet(given);
  const editorFolders = [...(defaults.clientRoots ?? []), process.env.CLAUDE_PROJECT_DIR].flatMap(usableWorkspace);
  if (wanted === undefined && flag !== undefined) {
    // An editor may expand its placeholder to the home directory, and name the open folder in its roots.
    const isPlaceholder = defaults.clientRoots !== undefined && describeTooBroad(resolveLinks(localPath(flag)));
    return (isPlaceholder && editorFolders[0]) || lookUp(flag, known, []);
  }
  if (wanted === undefined) return editorFolders[0] ?? enclosingProject(process.cwd(), known);
  // A server's working directory is arbitrary, so its relative paths start from the folder that it serves.
  const served = flag === wanted ? [] : [flag, ...(defaults.clientRoots ?? [])].flatMap(usableWorkspace);
  return lookUp(wanted, known, [...served, ...editorFolders], served[0]?.path);
}

export function isRegistered(memory: Database, id: string): boolean {
  return sql(memory, "SELECT 1 FROM workspaces WHERE id = ?").get(id) !== undefined;
}

/** Registers the workspace, and tells whether it is new. */
export function registerWorkspace(memory: Database, { id, path, name }: Workspace): boolean {
  if (isRegistered(memory, id)) return false;
  const insert = "INSERT INTO workspaces (id, path, name, created_at) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING";
  return sql(memory, insert).run(id, path, name, new Date().toISOString()).changes > 0;
}

export function listWorkspaces(memory: Database): Workspace[] {
  return sql<Workspace>(memory, "SELECT id, path, name FROM workspaces ORDER BY name, path").all();
}

/** Removes the workspace and, through the foreign keys, every record that belongs to it. */
export function removeWorkspace(memory: Database, id: string): void {
  sql(memory, "DELETE FROM workspaces WHERE id = ?").run(id);
}

function lookUp(wanted: string, known: Workspace[], open: Workspace[], base?: string): Workspace {
  const path = localPath(wanted, base);
  if (PATH_LIKE.test(wanted)) return existingOrRegistered(path, known);

  const named = findMatches(wanted, [...known, ...open]);
  // A local folder that happens to share the name of another must not be mistaken for it.
  const keyOf = pathKeysNear(path);
  const namedFolders = new Set(named.map((workspace) => keyOf(workspace.path)));
  const localFolders = usableWorkspace(path).filter(
    (folder) => named.length === 0 || (looksLikeProject(folder.path) && !isWithinAny(keyOf(folder.path), namedFolders)),
  );
  const candidates = [...named, ...localFolders];
  if (candidates.length === 1) return candidates[0]!;
  if (candidates.length > 1) {
    const lines = candidates.map((candidate) => `- ${candidate.path} (${candidate.id.slice(0, 8)})`);
    throw new UserError(
      `"${wanted}" could mean several workspaces. Give the path or the id of one:\n${lines.join("\n")}`,
    );
  }
  const enclosing = nearestProject(process.cwd(), known);
  const [current] = findMatches(wanted, usableWorkspace(enclosing));
  if (current !== undefined) return current;
  throw new UserError(
    `No workspace or project folder is called "${oneLine(wanted, 200)}". Give a folder's path.${knownNames(known)}`,
  );
}

/** A workspace whose folder is gone must still be found, to be forgotten or to have its notes moved. */
function existingOrRegistered(path: string, known: Workspace[]): Workspace {
  try {
    return workspaceAt(path);
  } catch (error) {
    const keyOf = pathKeysNear(path);
    const key = keyOf(resolveLinks(path));
    const registered = known.find((workspace) => keyOf(workspace.path) === key);
    if (registered === undefined) throw error;
    return registered;
  }
}

function findMatches(wanted: string, workspaces: Workspace[]): Workspace[] {
  const distinct = [...new Map(workspaces.map((workspace) => [workspace.id, workspace])).values()];
  const composed = wanted.normalize("NFC");
  const folded = composed.toLowerCase();
  const bestFirst = [
    distinct.filter(({ name }) => name === composed),
    distinct.filter(({ name }) => name.toLowerCase() === folded),
    distinct.filter(({ id }) => folded.length >= MIN_ID_PREFIX_LENGTH && id.startsWith(folded)),
  ];
  return bestFirst.find((matches) => matches.length > 0) ?? [];
}

/** Returns an empty list for the home directory or a placeholder, which editors with no folder open send. */
function usableWorkspace(path: string | undefined): Workspace[] {
  const value = valueIfSet(path);
  try {
    return value === undefined ? [] : [workspaceAt(value)];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function enclosingProject(folder: string, known: Workspace[]): Workspace {
  const project = nearestProject(folder, known);
  if (project !== undefined) return workspaceAt(project);
  throw new UserError(
    `No workspace was given, and the working directory ${folder} does not look like a project. ` +
      `Pass the project's folder as \`workspace\` or --workspace.${knownNames(known)}`,
  );
}

/** Finds the nearest known workspace or repository, so that a package means its monorepo, or else a manifest. */
function nearestProject(start: string, known: Workspace[]): string | undefined {
  const keyOf = pathKeysNear(start);
  const registered = new Set(known.map((workspace) => keyOf(workspace.path)));
  const temporary = resolveLinks(tmpdir());
  let withManifest: string | undefined;
  for (let folder = resolveLinks(start); !describeTooBroad(folder) && folder !== temporary; folder = dirname(folder)) {
    const names = readableNamesIn(folder);
    if (registered.has(keyOf(folder)) || names.some((name) => REPOSITORY_FOLDERS.has(name))) return folder;
    if (names.some(isManifest)) withManifest ??= folder;
  }
  return withManifest;
}

function looksLikeProject(folder: string): boolean {
  return readableNamesIn(folder).some((name) => REPOSITORY_FOLDERS.has(name) || isManifest(name));
}

function readableNamesIn(folder: string): string[] {
  return tryOrUndefined(() => readdirSync(folder)) ?? [];
}

function knownNames(known: Workspace[]): string {
  const names = [...new Set(known.map((workspace) => workspace.name))];
  const more = names.length > MAX_NAMES_LISTED ? ", …" : ".";
  return names.length === 0 ? "" : ` Known workspaces: ${names.slice(0, MAX_NAMES_LISTED).join(", ")}${more}`;
}

/** Returns a function that gives equal keys to the paths that the file system of `near` takes for the same. */
function pathKeysNear(near: string): (path: string) => string {
  const rules = { platform: process.platform, ignoreCase: ignoresCaseOf(near) };
  return (path) => pathKey(path, rules);
}
