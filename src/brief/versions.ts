/** Stores every version of each workspace's brief. The newest is the current one; none is ever changed. */

import { type Database, sql, writeTransaction } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { type Baseline, BRIEF_FORMAT } from "./drift.ts";

export interface Brief {
  /** The version number, from 1. Version 0 is a provisional brief that is not stored. */
  version: number;
  content: string;
  /** The name of a model, or `EXTRACTED` or `USER`. */
  author: string;
  createdAt: string;
}

export type BriefText = Pick<Brief, "content" | "author">;

interface NewBrief extends BriefText {
  /** Null for a text that was stored before the first scan had ended. */
  baseline: Baseline | null;
}

export const EXTRACTED = "index";
export const USER = "user";

const SELECT = "SELECT version, content, author, created_at AS createdAt FROM briefs WHERE workspace_id = ?";

export function currentBrief(memory: Database, workspaceId: string): Brief | undefined {
  return sql<Brief>(memory, `${SELECT} ORDER BY version DESC LIMIT 1`).get(workspaceId);
}

/** Returns the versions without their text, newest first. */
export function listBriefs(memory: Database, workspaceId: string): Omit<Brief, "content">[] {
  const select = "SELECT version, author, created_at AS createdAt FROM briefs WHERE workspace_id = ?";
  return sql<Omit<Brief, "content">>(memory, `${select} ORDER BY version DESC`).all(workspaceId);
}

export function storedBaseline(memory: Database, workspaceId: string, version: number): Baseline | undefined {
  const select = "SELECT basis FROM briefs WHERE workspace_id = ? AND version = ?";
  const json = sql<string>(memory, select).pluck().get(workspaceId, version);
  return json === undefined ? undefined : ((JSON.parse(json) as Baseline | null) ?? undefined);
}

export function briefVersion(memory: Database, workspaceId: string, version: number): Brief {
  const brief = sql<Brief>(memory, `${SELECT} AND version = ?`).get(workspaceId, version);
  if (brief !== undefined) return brief;
  const newest = currentBrief(memory, workspaceId)?.version;
  throw new UserError(
    `The brief has no version ${version}. ${newest ? `Its newest is ${newest}.` : "Scan the workspace to write one."}`,
  );
}

/**
 * Adds a version on top of `replacing` (0 for the first; by default, the newest). If another version has been added
 * since, it adds none and returns undefined, so a slow model never overwrites what a user stored in the meantime.
 */
export function addBrief(
  memory: Database,
  workspaceId: string,
  { content, author, baseline }: NewBrief,
  replacing?: number,
): Brief | undefined {
  return writeTransaction(memory, () => {
    const newest = currentBrief(memory, workspaceId)?.version ?? 0;
    if (newest !== (replacing ?? newest)) return undefined;
    sql(
      memory,
      "INSERT INTO briefs (workspace_id, version, content, author, basis, created_at) VALUES (?, ?, ?, ?, ?, ?)",
    ).run(workspaceId, newest + 1, content, author, JSON.stringify(baseline), new Date().toISOString());
    return currentBrief(memory, workspaceId);
  });
}

/** Tells whether an earlier release generated this stored brief. A user's text is never outdated. */
export function isOutdated(memory: Database, workspaceId: string, { version, author }: Brief): boolean {
  return author !== USER && (storedBaseline(memory, workspaceId, version)?.format ?? 1) < BRIEF_FORMAT;
}

export function isByModel(brief: Brief | undefined): boolean {
  return brief !== undefined && brief.author !== EXTRACTED && brief.author !== USER;
}
