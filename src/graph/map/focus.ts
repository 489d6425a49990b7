/** Resolves a map's focus, which is a folder, a file, a symbol or a question, to PageRank seeds. */

import type { Settings } from "../../config/settings.ts";
import type { IndexView } from "../../index/view.ts";
import { parseQuestion } from "../../search/question.ts";
import { pathSpelling, workspacePath } from "../../search/scope.ts";
import { searchCode } from "../../search/search.ts";
import { findSymbol } from "../../search/symbols.ts";
import { oneLine } from "../../util/format.ts";
import { fileNodeKey } from "../edge.ts";
import type { Seed } from "./importance.ts";

export interface Focus {
  /** The text that names the focus in messages. */
  label: string;
  /** The seeds. The list is empty when no code matches. */
  seeds: Seed[];
}

const MAX_HITS = 12;

export function findFocus(view: IndexView, text: string, settings: Settings): Focus {
  const spell = pathSpelling(view.root);
  const path = spell(workspacePath(text, view.root).replace(/\/$/, ""));
  const inFolder = [...view.snapshot.files.values()].filter((file) => spell(file.path).startsWith(`${path}/`));
  const isPath = /[./\\]/.test(text);
  const { files = [], entities = [] } =
    inFolder.length > 0 ? { files: inFolder } : isPath ? findSymbol(view, text) : {};
  const label = `"${oneLine(text, 60)}"`;
  if (files.length > 0)
    return { label, seeds: files.map(({ id, lines }) => ({ key: fileNodeKey(id), weight: 1 + lines })) };
  if (entities.length > 0) return { label, seeds: entities.map(({ key }) => ({ key, weight: 1 })) };
  const { hits } = searchCode(view, { question: parseQuestion(text), filters: {} }, MAX_HITS, settings);
  return { label, seeds: hits.map(({ entity, score }) => ({ key: entity.key, weight: score })) };
}
