/** Detects when the operating system's change events cannot be trusted. */

import { readFileSync, statfsSync } from "node:fs";
import { tryOrUndefined } from "../util/errors.ts";

/** Linux's numbers for the file systems whose files can change on another machine, or outside a virtual one. */
const REMOTE_FILE_SYSTEMS = new Set(
  Object.values({
    nfs: 0x6969,
    smb: 0x517b,
    cifs: 0xff534d42,
    smb2: 0xfe534d42,
    plan9: 0x01021997,
    fuse: 0x65735546,
    afs: 0x5346414f,
    ceph: 0x00c36400,
    virtualBox: 0x786f4256,
    lustre: 0x0bd00bd0,
  }),
);
const DEFAULT_QUEUE_LENGTH = 16_384;

const overflowListeners = new Set<() => void>();
let eventsThisTurn = 0;
let overflowThreshold: number | undefined;

export function isOnRemoteFileSystem(realPath: string): boolean {
  // The real path of a mapped drive is its share's.
  if (process.platform === "win32") return realPath.startsWith("\\\\");
  const { type } = statfsSync(realPath);
  // macOS numbers its file systems as it loads them, so only the start-up disk's kind is known to be local.
  return process.platform === "darwin" ? type !== statfsSync("/").type : REMOTE_FILE_SYSTEMS.has(type >>> 0);
}

/** Calls `listener` whenever events may have been dropped, until the function that it returns is called. */
export function onOverflow(listener: () => void): () => void {
  overflowListeners.add(listener);
  return () => void overflowListeners.delete(listener);
}

/**
 * Counts an event to detect an overflow of the event queue, which Node does not report. The queue is emptied in one
 * turn of the event loop, so a burst in one turn reveals it. All the watchers of a process share that queue.
 */
export function countEvent(): void {
  if (eventsThisTurn === 0) {
    setImmediate(() => {
      eventsThisTurn = 0;
    });
  }
  // Well short of the whole queue, since the events of watches that have just ended fill it unseen.
  overflowThreshold ??= Math.ceil(queueLength() / 4);
  if (++eventsThisTurn === overflowThreshold) for (const listener of overflowListeners) listener();
}

function queueLength(): number {
  const setting = tryOrUndefined(() => readFileSync("/proc/sys/fs/inotify/max_queued_events", "utf8"));
  return Number(setting) || DEFAULT_QUEUE_LENGTH;
}
