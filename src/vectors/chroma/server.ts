/** Defines what the rest of the code needs from a Chroma server, be it the managed one or the user's own. */

import type { Checkpoint, CollectionOwner } from "./checkpoints.ts";
import type { Endpoint } from "./endpoint.ts";

export interface ChromaServer {
  readonly kind: "managed" | "external";
  /** An id that tells this server's collections from another's, across restarts. */
  readonly identity: string;
  /** The maximum number of records that one request may carry or ask for. */
  readonly pageSize: number;
  readonly queryTimeoutMs: number;
  /** Returns why connecting cannot work, if that is known without trying. */
  unavailableReason(): string | undefined;
  collectionName(workspaceId: string): string;
  /** Returns what tells the collection from other data folders', on a server that they may share. */
  collectionOwner?(workspaceId: string): CollectionOwner;
  /** Drops the collections that this data folder has made for the workspace under other names. */
  dropAbandoned?(workspaceId: string, last: Checkpoint | undefined, signal: AbortSignal): Promise<void>;
  /** Tells whether the server is stopped and its files hold this collection intact. */
  hasIntactOnDisk(collectionId: string): boolean;
  /** Returns the server's endpoint, or undefined if it is not running. */
  find(): Promise<Endpoint | undefined>;
  /** Returns the server's endpoint, after starting it if need be. */
  connect(signal: AbortSignal): Promise<Endpoint>;
  /** Does what it can about the latest of this many consecutive failures. */
  recover(error: unknown, failures: number): void;
  /** Returns the error's cause and the next step, for the user. */
  explain(error: unknown): string;
  close(): Promise<void>;
}
