/** Resolves a map's focus, which is a folder, a file, a symbol or a question, to PageRank seeds. */

import type { Settings } from "../../config/settings.ts";
import type { IndexView } from "../../index/view.ts";
import { readQuestion } from "../../search/question.ts";
import { workspacePath } from "../../search/scope.ts";
import { searchCode } from "../../search/search.ts";
import { findSymbol } from "../../search/symbols.ts";
import { oneLine } from "../../util/format.ts";
import { fileKey } from "../edge.ts";
import type { Seed } from "./importance.ts";

export interface Focus {
  /** The text that names the focus in messages. */
  label: string;
  /** The seeds. The list is empty when no code matches. */
  seeds: Seed[];
}

const HITS = 12;

export function findFocus(view: IndexView, written: string, settings: Settings): Focus {
  const path = workspacePath(written, view.root).replace(/\/$/, "");
  const inFolder = [...view.snapshot.files.values()].filter((file) => file.path.startsWith(`${path}/`));
  const isPath = /[./\\]/.test(written);
  const { files = [], entities = [] } =
    inFolder.length > 0 ? { files: inFolder } : isPath ? findSymbol(view, written) : {};
  const label = `"${oneLine(written, 60)}"`;
  if (files.length > 0)
    return { label, seeds: files.map(({ id, lines }) => ({ key: fileKey(id), weight: 1 + lines })) };
  if (entities.length > 0) return { label, seeds: entities.map(({ key }) => ({ key, weight: 1 })) };
  const { hits } = searchCode(view, { question: readQuestion(written), filters: {} }, HITS, settings);
  return { label, seeds: hits.map(({ entity, score }) => ({ key: entity.key, weight: score })) };
}
