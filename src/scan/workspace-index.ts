/** Reads one workspace's index for the rest of the program, and checks what an answer cites against the disk. */

import { IndexFile, isIndexCorruption } from "../index/database.ts";
import { generationOf } from "../index/file-table.ts";
import { isComplete, scanState } from "../index/scan-state.ts";
import { Snapshot } from "../index/snapshot.ts";
import { IndexView } from "../index/view.ts";
import { UserError } from "../util/errors.ts";
import { formatNumber } from "../util/format.ts";
import { Scanner, type ScannerOptions, type WaitOptions } from "./scanner.ts";

/** A file that is stale this often in one question is being written all the time. */
const MAX_REFRESHES_PER_FILE = 2;
const MAX_ATTEMPTS = 12;

export class WorkspaceIndex {
  readonly file: IndexFile;
  readonly scanner: Scanner;
  private snapshot?: Snapshot;

  constructor(
    folder: string,
    private readonly options: ScannerOptions,
  ) {
    this.file = new IndexFile(folder);
    this.scanner = new Scanner(this.file, options);
  }

  /** Runs synchronous `work` on one consistent state of the index. A corrupt index is emptied first. */
  read<Result>(work: (view: IndexView) => Result): Result {
    try {
      return this.readOnce(work);
    } catch (error) {
      this.discardIfCorrupt(error);
      return this.readOnce(work);
    }
  }

  /** Runs `work` as `read` does, again and again until every file that it cites matches the disk. */
  async readVerified<Result>(waitOptions: WaitOptions, work: (view: IndexView) => Result): Promise<Result> {
    const refreshes = new Map<string, number>();
    let stale: string[] = [];
    let hasRebuilt = false;
    // An earlier read in the same call may have met corruption, and emptied the index.
    const isEmptied = this.read(({ database }) => generationOf(database) === 0 && !isComplete(scanState(database)));
    if (isEmptied && !this.scanner.isBehind) await this.catchUp(waitOptions);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const volatileFiles = new Set(
        [...refreshes].flatMap(([path, count]) => (count > MAX_REFRESHES_PER_FILE ? [path] : [])),
      );
      try {
        const result = this.readOnce((view) => {
          const answer = work(view);
          stale = view.staleFiles();
          return answer;
        }, volatileFiles);
        if (stale.length === 0) return result;
        for (const path of stale) refreshes.set(path, (refreshes.get(path) ?? 0) + 1);
        await this.scanner.refresh(stale);
      } catch (error) {
        // Corruption that outlasts a rebuild lies in another database.
        if (hasRebuilt) throw error;
        this.discardIfCorrupt(error);
        hasRebuilt = true;
        await this.catchUp(waitOptions);
      }
    }
    throw new UserError(`${stale[0] ?? "The index"} keeps changing, so no line can be cited. Ask again in a moment.`);
  }

  /** Brings in what has changed on disk. Call it before reading. */
  async catchUp(waitOptions: WaitOptions = {}): Promise<void> {
    await this.scanner.catchUp(waitOptions).catch((error) => {
      this.discardIfCorrupt(error);
      return this.scanner.catchUp(waitOptions);
    });
  }

  /** Returns the warning that an answer must carry while the index is out of sync with the disk. */
  caveat(): string | undefined {
    const { failure } = this.scanner;
    if (failure !== undefined) return `The index may be out of date, as the last scan failed: ${failure.message}`;
    const state = this.read((view) => scanState(view.database));
    if (isComplete(state) && !this.scanner.isBehind) return undefined;
    const { unfinished } = state;
    const extent = unfinished
      ? `${formatNumber(unfinished.done)} of ${formatNumber(unfinished.total)} files`
      : state.finishedAt
        ? "checking for changes"
        : "listing files";
    return `The scan is not finished (${extent}), so results may be missing.`;
  }

  async close(): Promise<void> {
    await this.scanner.close();
    this.file.close();
  }

  private readOnce<Result>(work: (view: IndexView) => Result, volatileFiles?: Set<string>): Result {
    const database = this.file.open();
    const loadSnapshot = (): Snapshot => {
      this.snapshot = Snapshot.of(database, this.snapshot);
      return this.snapshot;
    };
    const { root, settings } = this.options;
    const maxFileBytes = settings().MAX_FILE_BYTES;
    const view = new IndexView({ database, root, maxFileBytes, loadSnapshot, volatileFiles });
    return database.transaction(work)(view);
  }

  private discardIfCorrupt(error: unknown): void {
    if (!isIndexCorruption(error)) throw error;
    this.file.discard();
  }
}
