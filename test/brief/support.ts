import { onTestFinished } from "vitest";
import { splitAtHeadings } from "../../src/brief/outline.ts";
import { Runtime } from "../../src/operations/core/runtime.ts";
import { workspaceAt } from "../../src/workspace/identity.ts";
import { type Files, temporaryFolder } from "../support/files.ts";

export async function scanned(files: Files) {
  const environment = { CODE_MEMORY_HOME: temporaryFolder(), MEMORY_MODE: "off", VECTOR_STORE: "sqlite" };
  const root = temporaryFolder(files);
  const runtime = new Runtime({ serverMode: false, environment });
  onTestFinished(() => runtime.close());
  const { workspace, index } = runtime.open(workspaceAt(root));
  await index.catchUp();
  return {
    index,
    brief: () => runtime.briefs.current(workspace, index),
    link: () => runtime.briefs.prepareFirst(workspace, index),
  };
}

/** Returns the sections of the files' first brief, by title. */
export async function extracted(files: Files) {
  const { brief, link } = await scanned(files);
  await link();
  return Object.fromEntries(splitAtHeadings(brief().content).map(({ title, body }) => [title, body]));
}
