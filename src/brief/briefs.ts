/** Decides when a workspace's brief is written: once after its first scan, and again only on request. */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Settings } from "../config/settings.ts";
import { syncGraph } from "../graph/linking.ts";
import { isComplete, scanState } from "../index/scan-state.ts";
import { NoModelError } from "../llm/chat-model.ts";
import { describeFailure, type ModelCaller } from "../llm/generate.ts";
import { logError } from "../process/log.ts";
import type { WorkspaceIndex } from "../scan/workspace-index.ts";
import { tryLock } from "../store/lock.ts";
import { type Database, sql } from "../store/sqlite.ts";
import { tryDeletePath } from "../util/file-system.ts";
import type { Workspace } from "../workspace/identity.ts";
import { findApplication } from "./application/application.ts";
import { baselineOf, type Drift, driftFrom } from "./drift.ts";
import { type Draft, extractBrief } from "./extract.ts";
import { isMappable } from "./layout.ts";
import { findPackages } from "./packages.ts";
import { IndexedProject } from "./project.ts";
import { rewriteBrief } from "./rewrite.ts";
import {
  addBrief,
  type Brief,
  type BriefText,
  currentBrief,
  EXTRACTED,
  isByModel,
  isOutdated,
  storedBaseline,
  USER,
} from "./versions.ts";

interface BriefsOptions {
  memory(): Database;
  settings(): Settings;
}

type RewriteOptions = Pick<ModelCaller, "deadline" | "signal" | "isBackground">;

export interface RegenerationResult {
  /** The brief that is now current. */
  brief: Brief;
  /** The reason that the old brief was kept, in one line. */
  problem?: string;
}

/** This file in the index's folder holds the first brief's draft until any process has tried to have it rewritten. */
const DRAFT_FILE = "brief-draft.json";
const UNFINISHED = "The scan is not finished; try again when it is.";

export class Briefs {
  /** Stops the rewriting of a workspace's first brief. */
  private readonly rewriting = new Map<string, AbortController>();
  /** Briefs extracted during a first scan, and kept until it ends so that questions do not each pay for one. */
  private readonly provisional = new Map<string, Brief>();
  private readonly closing = new AbortController();

  constructor(private readonly options: BriefsOptions) {}

  /** Returns the stored brief. If there is none it extracts one, and stores it unless the index is partial or empty. */
  current(workspace: Workspace, index: WorkspaceIndex): Brief {
    const memory = this.options.memory();
    const stored = currentBrief(memory, workspace.id);
    if (stored !== undefined) return stored;
    const { isScanned, isEmpty } = stateOf(index);
    if (!isScanned || isEmpty) return this.provisionalBrief(workspace, index, isEmpty);
    this.provisional.delete(workspace.id);
    const draft = this.read(workspace, index, extractBrief);
    if (draft.isPartial) return asProvisional(draft);
    const isFirst = this.add(workspace, index, { content: draft.content, author: EXTRACTED }, 0) !== undefined;
    if (isFirst && this.options.settings().MEMORY_MODE !== "off") {
      writeFileSync(join(index.file.folder, DRAFT_FILE), JSON.stringify(draft), { mode: 0o600 });
    }
    return currentBrief(memory, workspace.id)!;
  }

  /** Does the slow work that `current` needs to store a first brief, if none is stored. */
  async prepareFirst(workspace: Workspace, index: WorkspaceIndex): Promise<void> {
    if (currentBrief(this.options.memory(), workspace.id) === undefined) await this.link(workspace, index);
  }

  /** Stores a first brief, and has a model rewrite it if one is set up. It never throws. */
  async writeFirst(workspace: Workspace, index: WorkspaceIndex): Promise<void> {
    // Whoever waits for the scan is answered first.
    await nextTurn();
    try {
      const isWanted = (): boolean => !this.closing.signal.aborted && index.file.exists();
      if (isWanted()) await this.prepareFirst(workspace, index);
      if (!isWanted()) return;
      const brief = this.current(workspace, index);
      const hasDraft = brief.version === 1 && existsSync(join(index.file.folder, DRAFT_FILE));
      // An earlier release's draft, once rewritten, would pass for one of this release.
      if (hasDraft && !isOutdated(this.options.memory(), workspace.id, brief))
        await this.rewriteFirst(workspace, index);
    } catch (error) {
      logError("cannot write the brief", error);
    }
  }

  /** Adds a version written by a model, or extracted when no model is set up. A failure keeps the old one. */
  async regenerate(workspace: Workspace, index: WorkspaceIndex, caller: RewriteOptions): Promise<RegenerationResult> {
    const old = currentBrief(this.options.memory(), workspace.id);
    const keepCurrent = (problem: string): RegenerationResult => ({
      brief: this.current(workspace, index),
      problem: `The brief was kept as it is. ${problem}`,
    });
    const { isScanned, isEmpty } = stateOf(index);
    if (!isScanned) return keepCurrent(UNFINISHED);
    if (isEmpty) return keepCurrent("The workspace has no indexed files to write from.");
    this.rewriting.get(workspace.id)?.abort();
    await this.link(workspace, index);
    const draft = this.read(workspace, index, extractBrief);
    if (draft.isPartial) return keepCurrent(UNFINISHED);
    let fresh = { content: draft.content, author: EXTRACTED };
    try {
      fresh = await this.rewrite(workspace, draft, caller);
    } catch (error) {
      caller.signal?.throwIfAborted();
      // A model that wrote the old brief is more likely stopped than gone.
      const shouldExtract = this.options.settings().MEMORY_MODE === "off" || !isByModel(old);
      if (!(error instanceof NoModelError && shouldExtract)) return keepCurrent(describeFailure(error));
    }
    // Without an old brief, the only version that may be replaced is a first extracted one.
    const isFirstExtracted = !old && currentBrief(this.options.memory(), workspace.id)?.author === EXTRACTED;
    const brief = this.add(workspace, index, fresh, old?.version ?? Number(isFirstExtracted));
    return brief ? { brief } : keepCurrent("Another version was stored while this one was being written.");
  }

  /** Adds a version with the user's text. */
  store(workspace: Workspace, index: WorkspaceIndex, content: string): Brief {
    this.rewriting.get(workspace.id)?.abort();
    return this.add(workspace, index, { content, author: USER })!;
  }

  /** Returns the drift, or undefined for a provisional brief and when the index was or is incomplete. */
  drift(workspace: Workspace, index: WorkspaceIndex, { version }: Brief): Drift | undefined {
    const baseline = storedBaseline(this.options.memory(), workspace.id, version);
    if (!baseline || !stateOf(index).isScanned) return undefined;
    return this.read(workspace, index, (project) => driftFrom(baseline, project));
  }

  close(): void {
    this.closing.abort();
    for (const controller of this.rewriting.values()) controller.abort();
  }

  /** Resolves the graph, yielding as it goes, if the brief needs it: for the map, or for routes' whole paths. */
  private async link(workspace: Workspace, index: WorkspaceIndex): Promise<void> {
    const needsGraph = (project: IndexedProject): boolean =>
      isMappable(project) ||
      (!project.isPartial && findApplication(project, findPackages(project))?.isUnlinked === true);
    if (this.read(workspace, index, needsGraph)) await syncGraph(index, this.closing.signal);
  }

  private provisionalBrief(workspace: Workspace, index: WorkspaceIndex, isEmpty: boolean): Brief {
    const brief = this.provisional.get(workspace.id) ?? asProvisional(this.read(workspace, index, extractBrief));
    if (!isEmpty) this.provisional.set(workspace.id, brief);
    return brief;
  }

  /** A model gets one attempt, unless it is interrupted. */
  private async rewriteFirst(workspace: Workspace, index: WorkspaceIndex): Promise<void> {
    const draftPath = join(index.file.folder, DRAFT_FILE);
    const lock = tryLock(join(index.file.folder, "brief.lock"));
    if (lock === undefined) return;
    const controller = new AbortController();
    const { signal } = controller;
    this.rewriting.set(workspace.id, controller);
    try {
      if (!existsSync(draftPath)) return;
      const draft = JSON.parse(readFileSync(draftPath, "utf8")) as Draft;
      const caller = { deadline: Number.POSITIVE_INFINITY, signal, isBackground: true };
      const rewritten = await this.rewrite(workspace, draft, caller);
      // The workspace may have been forgotten meanwhile.
      if (existsSync(draftPath)) this.add(workspace, index, rewritten, 1);
    } catch (error) {
      if (!signal.aborted && !(error instanceof NoModelError))
        logError("no model rewrote the brief", describeFailure(error));
    } finally {
      if (!this.closing.signal.aborted) tryDeletePath(draftPath);
      this.rewriting.delete(workspace.id);
      lock.release();
    }
  }

  private rewrite(
    { id }: Workspace,
    draft: Draft,
    { deadline, signal, isBackground }: RewriteOptions,
  ): Promise<BriefText> {
    const [settings, memory] = [this.options.settings(), this.options.memory()];
    return rewriteBrief({ settings, memory, workspaceId: id, deadline, signal, isBackground }, draft);
  }

  private add(workspace: Workspace, index: WorkspaceIndex, text: BriefText, replacing?: number): Brief | undefined {
    const { isScanned } = stateOf(index);
    const baseline = isScanned ? this.read(workspace, index, (project) => baselineOf(project, text.content)) : null;
    return addBrief(this.options.memory(), workspace.id, { ...text, baseline }, replacing);
  }

  private read<Result>(workspace: Workspace, index: WorkspaceIndex, work: (project: IndexedProject) => Result): Result {
    return index.read((view) => work(new IndexedProject(view, workspace.name, this.options.settings().MAX_FILE_BYTES)));
  }
}

function asProvisional({ content }: Draft): Brief {
  return { version: 0, content, author: EXTRACTED, createdAt: new Date().toISOString() };
}

function stateOf(index: WorkspaceIndex): { isScanned: boolean; isEmpty: boolean } {
  return index.read(({ database }) => ({
    isScanned: isComplete(scanState(database)),
    isEmpty: sql(database, "SELECT 1 FROM files").get() === undefined,
  }));
}
