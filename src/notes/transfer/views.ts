/** Builds the Markdown and graph exports, which cannot be imported. Secrets are masked in them. */

import { loadBody } from "../../documents/store.ts";
import type { PlainGraph } from "../../graph/formats.ts";
import { maskSecrets } from "../../secrets/mask.ts";
import { codeBlock, oneLine } from "../../util/format.ts";
import type { NoteStore } from "../note.ts";
import { detailLines, noteHeading, reportNote, staleLines } from "../report.ts";
import { allNotes } from "../table.ts";

export function writeMarkdown(store: NoteStore, workspaceName: string): string {
  const entries = allNotes(store).map((note) => {
    const report = reportNote(store, note);
    const details = [...staleLines(report), ...detailLines(report)].map((line) => `- ${line}`).join("\n");
    const text = note.document ? [codeBlock(maskSecrets(loadBody(store.memory, note.key).text.trimEnd()))] : [];
    return [`## ${noteHeading(report)}`, report.content, details, ...text].join("\n\n");
  });
  return `${[`# Memory of ${workspaceName}`, ...entries].join("\n\n")}\n`;
}

export function linkGraph(store: NoteStore): PlainGraph {
  const notes = allNotes(store).map((note) => reportNote(store, note));
  return {
    nodes: notes.map(({ id, document, content, category, importance, created_at, stale, superseded, archived_at }) => ({
      id,
      label: oneLine(document?.title ?? content, 80),
      attributes: { category, importance, created_at, stale, superseded, archived: archived_at !== undefined },
    })),
    edges: notes.flatMap(({ id: source, links }) =>
      links
        .filter(({ direction }) => direction === "out")
        .map(({ id, relation }) => ({ source, target: id, label: relation })),
    ),
  };
}
