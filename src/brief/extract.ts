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
  /** Whether it lacks what the scan has yet to find. Such a draft is never stored. */
  isPartial: boolean;
}

const PARTIAL =
  "This brief is partial: the scan is not finished. Its counts cover only the files indexed so far, and what it " +
  "does not name may still exist.";

export function extractBrief(project: IndexedProject): Draft {
  const facts = gatherFacts(project);
  const bodies = SECTION_TITLES.map((title) => [
    title,
    SECTIONS[title](facts).filter(Boolean).join("\n") ||
      (project.isPartial ? "Not known yet." : "The indexed files do not show this."),
  ]);
  const sections = joinSections(Object.fromEntries(bodies) as BriefSections);
  const isPartial = project.isPartial || facts.application?.isUnlinked === true;
  return { isPartial, content: isPartial ? `${PARTIAL}\n\n${sections}` : sections, evidence: evidenceOf(facts) };
}

function evidenceOf({ readme, layout }: BriefFacts): string {
  const declarations = layout.keyFiles.flatMap(({ file, symbols }) => [
    `${file.path}:`,
    ...symbols.slice(0, 4).map(({ signature, doc }) => `  ${oneLine(signature, 120)}  ${firstSentence(doc, 140)}`),
  ]);
  const paragraphs = readme.map(({ text, items }) => [text, ...items].join("\n- "));
  return ["README:", paragraphs.join("\n").slice(0, 2500), "", "Main declarations:", ...declarations].join("\n");
}
