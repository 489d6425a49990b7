/** Reads a PDF in a child process, and explains the ways in which that can fail. */

import { forkHidden } from "../../process/fork.ts";
import { packagePath } from "../../process/package.ts";
import { UserError } from "../../util/errors.ts";
import type { Outline } from "../outline.ts";
import type { PdfMessage } from "./pdf.process.ts";
import { layOutPdf } from "./pdf-layout.ts";

const TIMEOUT_SECONDS = 120;
const NODE_FLAGS = ["--disallow-code-generation-from-strings", "--max-old-space-size=1024"];

const FAILURES = {
  password: () => "The PDF is encrypted with a password. Save a copy without one, and ingest that.",
  size: () => "The PDF holds over 20 MiB of text. Split it and ingest the parts.",
  corruption: (detail = "") => `Cannot read the PDF (${detail.replace(/\.$/, "")}). Export or download it again.`,
};

export async function outlinePdf(bytes: Uint8Array): Promise<Outline> {
  const content = await extract(bytes);
  if ("failure" in content) throw new UserError(FAILURES[content.failure](content.detail));
  if (content.pages.every((lines) => lines.length === 0)) {
    throw new UserError("The PDF has no text that can be read; it may be a scan. Run it through OCR first.");
  }
  return layOutPdf(content);
}

function extract(bytes: Uint8Array): Promise<PdfMessage> {
  const child = forkHidden(packagePath("dist", "documents", "formats", "pdf.process.js"), [String(process.pid)], {
    execArgv: NODE_FLAGS,
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    timeout: TIMEOUT_SECONDS * 1000,
    killSignal: "SIGKILL",
  });
  return new Promise<PdfMessage>((resolve, reject) => {
    child.once("message", resolve);
    child.on("error", reject);
    child.once("close", (code, signal) => {
      const cause = child.killed ? `took over ${TIMEOUT_SECONDS} s` : `crashed (${signal ?? `exit code ${code}`})`;
      reject(new UserError(`Reading the PDF ${cause}. Split it, or save it as text.`));
    });
    // A failed send means that the child has died, which the `close` handler reports.
    child.send(bytes, () => {});
  }).finally(() => child.kill("SIGKILL"));
}
