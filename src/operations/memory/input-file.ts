/** Reads a file that the user names on the command line, which may be anywhere, or be a pipe. */

import { createReadStream, statSync } from "node:fs";
import { errorCode, errorMessage, UserError } from "../../util/errors.ts";
import { oneLine } from "../../util/format.ts";

/** Reads the file, or standard input for `-`. Throws a `UserError` if it is unreadable or over `maxBytes`. */
export async function readInputFile(path: string, maxBytes: number): Promise<Buffer> {
  const name = path === "-" ? "The input" : oneLine(path, 300);
  const tooLarge = new UserError(`${name} is over the limit of ${maxBytes / 2 ** 20} MiB. Split it into parts.`);
  try {
    if (path !== "-" && statSync(path).size > maxBytes) throw tooLarge;
    const parts: Buffer[] = [];
    let size = 0;
    for await (const part of path === "-" ? process.stdin : createReadStream(path)) {
      size += part.length;
      if (size > maxBytes) throw tooLarge;
      parts.push(part);
    }
    return Buffer.concat(parts);
  } catch (error) {
    if (error === tooLarge) throw error;
    const cause =
      { ENOENT: "there is no such file", EISDIR: "it is a folder" }[errorCode(error)] ?? errorMessage(error);
    throw new UserError(`Cannot read ${name}: ${oneLine(cause, 200)}. Check the path.`);
  }
}
