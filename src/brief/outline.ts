/** Names the nine sections of a generated brief, and joins and splits them. */

import { futureRoadmap, overview, purpose } from "./sections/about.ts";
import { developmentAndTesting, primaryConventions, technicalStack } from "./sections/practice.ts";
import { coreArchitecture, dataFlow, keyFiles } from "./sections/structure.ts";

/** Maps each title, in order, to the function that extracts its section. */
export const SECTIONS = {
  Overview: overview,
  "Technical Stack": technicalStack,
  "Core Architecture": coreArchitecture,
  "Primary Conventions": primaryConventions,
  Purpose: purpose,
  "Key Files": keyFiles,
  "Data Flow": dataFlow,
  "Development & Testing": developmentAndTesting,
  "Future Roadmap": futureRoadmap,
};

export const SECTION_TITLES = Object.keys(SECTIONS) as SectionTitle[];

type SectionTitle = keyof typeof SECTIONS;
export type BriefSections = Record<SectionTitle, string>;

export function joinSections(sections: BriefSections): string {
  return SECTION_TITLES.map((title) => `## ${title}\n${sections[title]}`).join("\n\n");
}

/** Splits any brief, a user's too, at its headings. Text above the first has an empty title. */
export function splitAtHeadings(content: string): { title: string; body: string }[] {
  const sections = [{ title: "", lines: [] as string[] }];
  let isFenced = false;
  for (const line of content.split(/\r?\n/)) {
    if (line.startsWith("```")) isFenced = !isFenced;
    const title = isFenced ? undefined : /^##? +(.+)/.exec(line)?.[1];
    if (title === undefined) sections.at(-1)!.lines.push(line);
    else sections.push({ title: title.trim(), lines: [] });
  }
  return sections
    .map(({ title, lines }) => ({ title, body: lines.join("\n").trim() }))
    .filter(({ title, body }) => title !== "" || body !== "");
}

/** Returns the sections of a model's text, in any style of heading, or undefined when one is missing or empty. */
export function parseSections(text: string): BriefSections | undefined {
  const bodies = new Map<SectionTitle, string[]>();
  let current: string[] = [];
  for (const line of text.replace(/^```\w*\n([\s\S]*)\n```$/, "$1").split("\n")) {
    const heading = /^(?:#{1,4} |\*\*)[\d.*) ]*(.*)/.exec(line)?.[1]?.toLowerCase().replace(" and ", " & ");
    const title = SECTION_TITLES.find((each) => heading?.startsWith(each.toLowerCase()) && !bodies.has(each));
    if (title === undefined) {
      current.push(line);
    } else {
      current = [];
      bodies.set(title, current);
    }
  }
  const sections = SECTION_TITLES.map((title) => [title, bodies.get(title)?.join("\n").trim()]);
  return sections.every(([, body]) => body) ? Object.fromEntries(sections) : undefined;
}
