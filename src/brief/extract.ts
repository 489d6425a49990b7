/** Extracts a brief from the manifests, the README and the index, with no model. It states only what it found. */

import { oneLine } from "../util/format.ts";
import { type BriefFacts, gatherFacts } from "./facts.ts";
import { type BriefSections, joinSections, SECTION_TITLES, SECTIONS } from "./outline.ts";
import type { IndexedProject } from "./project.ts";
import { firstSentence } from "./prose.ts";

export interface Draft {
  content: string;
  /** More of the project's own words and declarations, for a model to write from. */
  evidence: string;
}

export function extractBrief(project: IndexedProject): Draft {
  const facts = gatherFacts(project);
  const bodies = SECTION_TITLES.map((title) => [
    title,
    SECTIONS[title](facts).filter(Boolean).join("\n") || "The indexed files do not show this.",
  ]);
  return { content: joinSections(Object.fromEntries(bodies) as BriefSections), evidence: evidenceOf(facts) };
}

function evidenceOf({ readme, layout }: BriefFacts): string {
  const declarations = layout.keyFiles.flatMap(({ file, symbols }) => [
    `${file.path}:`,
    ...symbols.slice(0, 4).map(({ signature, doc }) => `  ${oneLine(signature, 120)}  ${firstSentence(doc, 140)}`),
  ]);
  const paragraphs = readme.map(({ text, items }) => [text, ...items].join("\n- "));
  return ["README:", paragraphs.join("\n").slice(0, 2500), "", "Main declarations:", ...declarations].join("\n");
}
