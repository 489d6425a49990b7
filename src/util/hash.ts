import { createHash } from "node:crypto";

/** Returns a 128-bit digest, in a form that is safe in file names and ids. */
export function contentHash(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}
