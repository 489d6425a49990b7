/** Writes the sections on how the code is structured: Core Architecture, Key Files and Data Flow. */

import { oneLine, pluralise } from "../../util/format.ts";
import { findCallChains } from "../call-chains.ts";
import { type BriefFacts, bullet, code, type SectionLines } from "../facts.ts";
import { firstSentence } from "../prose.ts";

const MAX_PARTS = 8;
const MAX_KEY_FILES = 7;
const MAX_DEPENDENCIES = 4;
const MAX_CHAINS = 3;
const ENTRY_FILE = /(?:^|\/)(?:main|__main__|manage|wsgi|asgi|program)\.\w+$/i;
const INDEX_FILE = /^(?:[^/]+\/){0,2}(?:index\.[cm]?[jt]sx?|lib\.rs|__init__\.py|init\.lua)$/;
const DESIGN_DOCUMENT =
  /(?:^|\/)[^/]*(?:architecture|design|internals|life-?cycle|data-?flow)[^/]*\.(?:mdx?|rst|txt|adoc)$/i;

export function coreArchitecture({ layout: { parts }, packages, main }: BriefFacts): SectionLines {
  const lines = parts.slice(0, MAX_PARTS).map(({ name, fileCount, folder, contents }) => {
    const extent =
      pluralise(fileCount, "file") + (folder ? `, ${fileCount > 1 ? "mainly in" : "in"} ${code(folder)}` : "");
    const named = contents.slice(0, 4).map(code).join(", ");
    return `- ${partName(name)} (${extent})${named && `: ${named}`}`;
  });
  const others = parts.slice(MAX_PARTS).map(({ name }) => partName(name));
  const published = packages
    .filter(({ name, folder, isPrivate }) => name && !isPrivate && folder !== "" && folder !== main?.folder)
    .map(({ folder }) => code(`${folder}/`));
  return [...lines, bullet("Also", others, 3), bullet(main ? "Other packages" : "Packages", published, 6)];
}

export function keyFiles({ layout }: BriefFacts): SectionLines {
  const lines = layout.keyFiles.slice(0, MAX_KEY_FILES).map(({ file, symbols }) => {
    const [first, ...others] = symbols.slice(0, 3).map(({ name }) => code(name));
    const doc = firstSentence(symbols[0]?.doc ?? "", 110).replace(/\.$/, "");
    // Banners and annotations are comments, but describe nothing.
    const described = /^[\p{L}`].*\p{L}.* .* /u.test(doc) && !doc.includes("///") ? `${first} (${doc})` : first;
    return `- ${code(file.path)}${first ? `: ${[described, ...others].join(", ")}` : ""}`;
  });
  return [!layout.isMapped && lines.length > 0 && "The longest file of each of the largest folders:", ...lines];
}

export function dataFlow({ project, packages, mainFolder, layout }: BriefFacts): SectionLines {
  const programs = packages
    .flatMap((each) => each.programs ?? [])
    .map(([name, target]) => `${code(name)} runs ${code(target)}`);
  const prefix = mainFolder && `${mainFolder}/`;
  const paths = project.code.map(({ path }) => path).filter((path) => path.startsWith(prefix));
  const indexFile = paths.find((path) => INDEX_FILE.test(path.slice(prefix.length)));
  const entries = [...(indexFile ? [indexFile] : []), ...paths.filter((path) => ENTRY_FILE.test(path))];
  const files = layout.keyFiles.map(({ file }) => file);
  const chains = layout.isMapped ? findCallChains(project, files, MAX_CHAINS) : [];
  const uses = layout.dependencies.map(
    ({ from, to, references }) => `- ${partName(from)} uses ${partName(to)} (${pluralise(references, "reference")})`,
  );
  return [
    bullet("Commands", programs, 3),
    bullet("Entry points", entries.map(code), 4),
    ...chains.map((steps) => `- Calls: ${steps.map((step) => step.map(code).join(", ")).join(" → ")}`),
    ...uses.slice(0, MAX_DEPENDENCIES),
    bullet("Described in", project.pathsMatching(DESIGN_DOCUMENT).map(code), 3),
  ];
}

function partName(name: string): string {
  return `**${oneLine(name, 100)}**`;
}
