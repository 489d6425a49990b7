/** Compiles js-tiktoken's cl100k_base ranks into the table that `src/tokens/count.ts` loads. */

import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { packagePath } from "../src/process/package.ts";
import { compileTokenTable, TOKEN_TABLE_PATH } from "../src/tokens/table.ts";

export function buildTokenTable(): void {
  const require = createRequire(import.meta.url);
  const ranksPath = require.resolve("js-tiktoken/ranks/cl100k_base");
  const builtAt = statSync(TOKEN_TABLE_PATH, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const inputs = [ranksPath, packagePath("src", "tokens", "table.ts")];
  if (inputs.every((path) => statSync(path).mtimeMs < builtAt)) return;

  // Each line is a marker, the rank of its first token, and then tokens in base64.
  const tokens: Uint8Array[] = [];
  for (const line of (require(ranksPath) as { bpe_ranks: string }).bpe_ranks.trim().split("\n")) {
    const [, firstRank, ...encoded] = line.split(" ");
    for (const [offset, token] of encoded.entries()) tokens[Number(firstRank) + offset] = Buffer.from(token, "base64");
  }
  mkdirSync(dirname(TOKEN_TABLE_PATH), { recursive: true });
  writeFileSync(TOKEN_TABLE_PATH, compileTokenTable(tokens));
}
