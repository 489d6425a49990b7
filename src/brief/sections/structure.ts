/** Writes the sections on how the code is structured: Core Architecture, Key Files and Data Flow. */

import { oneLine, pluralise } from "../../util/format.ts";
import { followRequests } from "../application/requests.ts";
import { requestLine, routeLines, schemaLines } from "../application/text.ts";
import { findCallChains } from "../call-chains.ts";
import type { BriefFacts, SectionLines } from "../facts.ts";
import { bullet, code } from "../markdown.ts";
import { firstSentence } from "../prose.ts";

const LIMITS = { parts: 8, packages: 6, keyFiles: 7, dependencies: 4 };
/** These leave room for the routes and the tables. */
const APPLICATION_LIMITS = { parts: 6, packages: 3, keyFiles: 5, dependencies: 2 };
const MAX_ROUTE_GROUPS = 8;
const MAX_TABLES = 8;
const MAX_CHAINS = 3;
const ENTRY_FILE = /(?:^|\/)(?:main|__main__|manage|wsgi|asgi|program)\.\w+$/i;
const INDEX_FILE = /^(?:[^/]+\/){0,2}(?:index\.[cm]?[jt]sx?|lib\.rs|__init__\.py|init\.lua)$/;
const DESIGN_DOCUMENT =
  /(?:^|\/)[^/]*(?:architecture|design|internals|life-?cycle|data-?flow)[^/]*\.(?:mdx?|rst|txt|adoc)$/i;

export function coreArchitecture({ layout: { parts }, packages, main, application }: BriefFacts): SectionLines {
  const limits = application ? APPLICATION_LIMITS : LIMITS;
  const lines = parts.slice(0, limits.parts).map(({ name, fileCount, folder, contents }) => {
    const extent =
      pluralise(fileCount, "file") + (folder ? `, ${fileCount > 1 ? "mainly in" : "in"} ${code(folder)}` : "");
    const named = contents.slice(0, 4).map(code).join(", ");
    return `- ${partName(name)} (${extent})${named && `: ${named}`}`;
  });
  const others = parts.slice(limits.parts).map(({ name }) => partName(name));
  const published = packages
    .filter(({ name, folder, isPrivate }) => name && !isPrivate && folder !== "" && folder !== main?.folder)
    .map(({ folder }) => code(`${folder}/`));
  const served = application
    ? [...routeLines(application, MAX_ROUTE_GROUPS), ...schemaLines(application, MAX_TABLES)]
    : [];
  return [
    ...served,
    ...lines,
    bullet("Also", others, 3),
    bullet(main ? "Other packages" : "Packages", published, limits.packages),
  ];
}

export function keyFiles({ layout, application }: BriefFacts): SectionLines {
  const lines = layout.keyFiles
    .slice(0, (application ? APPLICATION_LIMITS : LIMITS).keyFiles)
    .map(({ file, symbols }) => {
      const [first, ...others] = symbols.slice(0, 3).map(({ name }) => code(name));
      const doc = firstSentence(symbols[0]?.doc ?? "", 110).replace(/\.$/, "");
      // Banners and annotations are comments, but describe nothing.
      const described = /^[\p{L}`].*\p{L}.* .* /u.test(doc) && !doc.includes("///") ? `${first} (${doc})` : first;
      return `- ${code(file.path)}${first ? `: ${[described, ...others].join(", ")}` : ""}`;
    });
  return [!layout.isMapped && lines.length > 0 && "The longest file of each of the largest folders:", ...lines];
}

export function dataFlow({ project, packages, mainFolder, layout, application }: BriefFacts): SectionLines {
  const programs = packages
    .flatMap((each) => each.programs ?? [])
    .map(([name, target]) => `${code(name)} runs ${code(target)}`);
  const prefix = mainFolder && `${mainFolder}/`;
  const paths = project.code.map(({ path }) => path).filter((path) => path.startsWith(prefix));
  const indexFile = paths.find((path) => INDEX_FILE.test(path.slice(prefix.length)));
  // An application is not imported, so only a script that starts it is an entry.
  const isEntry = indexFile !== undefined && !(application && /(?:__init__\.py|lib\.rs)$/.test(indexFile));
  const entries = [...(isEntry ? [indexFile] : []), ...paths.filter((path) => ENTRY_FILE.test(path))];
  const files = layout.keyFiles.map(({ file }) => file);
  const requests = application ? followRequests(project, application) : [];
  const chains =
    layout.isMapped && !requests.some(({ storage }) => storage) ? findCallChains(project, files, MAX_CHAINS) : [];
  const uses = layout.dependencies.map(
    ({ from, to, references }) => `- ${partName(from)} uses ${partName(to)} (${pluralise(references, "reference")})`,
  );
  return [
    bullet("Commands", programs, 3),
    bullet("Entry points", entries.map(code), 4),
    ...requests.map(requestLine),
    ...chains.map((steps) => `- Calls: ${steps.map((step) => step.map(code).join(", ")).join(" → ")}`),
    ...uses.slice(0, (application ? APPLICATION_LIMITS : LIMITS).dependencies),
    bullet("Described in", project.pathsMatching(DESIGN_DOCUMENT).map(code), 3),
  ];
}

function partName(name: string): string {
  return `**${oneLine(name, 100)}**`;
}
