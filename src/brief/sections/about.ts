/** Writes the sections that say what a project is, in its own words: Overview, Purpose and Future Roadmap. */

import { pluralise } from "../../util/format.ts";
import type { BriefFacts, SectionLines } from "../facts.ts";
import { bullet, code } from "../markdown.ts";
import { sumLines } from "../project.ts";
import { firstSentence, introductionOf, leadingSentences, type ProseBlock, parseProse } from "../prose.ts";

const MAX_PURPOSE_LENGTH = 480;
const PLANS_HEADING = /\b(?:road ?map|to-?dos?|future (?:work|plans|directions)|planned|upcoming)\b|^(?:the )?future$/i;
const PLANS_FILE = /^(?:docs?\/|\.github\/)?(?:roadmap|todo|plans?)(?:\.(?:md|rst|txt))?$/i;
const CHANGELOG = /^(?:changelog|changes|history|news)(?:\.\w+)?$/i;
const MAX_PLANS = 4;

export function overview({ project, main }: BriefFacts): SectionLines {
  const title = [code(main?.name ?? project.name), main?.version && code(main.version)].filter(Boolean).join(" ");
  const isSource = project.code.every(({ role }) => role === "source");
  const size = `${pluralise(sumLines(project.code), "line")} in ${pluralise(project.code.length, isSource ? "source file" : "file")}`;
  return [
    main?.description ? `${title}: ${leadingSentences(main.description, 200)}` : title,
    `${size}; ${pluralise(project.files.length, "file")} indexed in all.`,
  ];
}

export function purpose({ project, main, readme, readmePath }: BriefFacts): SectionLines {
  const name = (main?.name ?? project.name).split("/").findLast((part) => !/^v\d+$/.test(part)) ?? project.name;
  const introduction = introductionOf(readme, name).map(asSentences).join(" ");
  if (introduction === "") return [!project.isPartial && "No README states it."];
  return [`From ${code(readmePath!)}: ${leadingSentences(introduction, MAX_PURPOSE_LENGTH)}`];
}

export function futureRoadmap({ project, readme, readmePath }: BriefFacts): SectionLines {
  const [plansPath] = project.pathsMatching(PLANS_FILE);
  const [changelogPath] = project.pathsMatching(CHANGELOG);
  const changes = parseProse(project.read(changelogPath ?? ""));
  const sources = [
    { label: "From", path: plansPath, blocks: parseProse(project.read(plansPath ?? "")) },
    { label: "From", path: readmePath, blocks: readme.filter(({ heading }) => PLANS_HEADING.test(heading)) },
    {
      label: `${project.isPartial ? "" : "No roadmap is stated. "}Unreleased, from`,
      path: changelogPath,
      blocks: changes.filter(isUnreleased),
    },
  ];
  const stated = sources.map((source) => ({ ...source, plans: plansIn(source.blocks) })).find(({ plans }) => plans[0]);
  const proposals = project.pathsMatching(/^(?:docs\/)?(?:rfcs?|proposals)\/.*\.(?:md|rst)$/i).map(code);
  return [
    stated ? `${stated.label} ${code(stated.path!)}:` : !project.isPartial && "None is stated in the repository.",
    ...(stated?.plans.slice(0, MAX_PLANS).map((plan) => `- ${firstSentence(plan, 110)}`) ?? []),
    bullet("Proposals", proposals, 3),
  ];
}

/** A paragraph that only announces a list is completed by the list's first items, or loses that last sentence. */
function asSentences({ text, items }: ProseBlock): string {
  if (!text.endsWith(":")) return text;
  if (items.length === 0) return /^.*[.!?](?= )/.exec(text)?.[0] ?? "";
  const clauses = items.slice(0, 4).map((item) => firstSentence(item, 100).replace(/\.$/, ""));
  return `${text} ${clauses.join("; ")}.`;
}

function isUnreleased({ heading, text }: ProseBlock): boolean {
  return /unreleased/i.test(heading) || /^unreleased$/i.test(text);
}

/** A ticked item is done, and so no longer a plan. */
function plansIn(blocks: ProseBlock[]): string[] {
  const items = blocks.flatMap((block) => block.items);
  const plans = items.length > 0 ? items : blocks.map(({ text }) => text);
  return plans.filter((plan) => plan.length > 0 && !/^(?:[xX] |~~|unreleased$)/i.test(plan));
}
