/** Names a community after the folders and files that make it up. */

import { groupBy, sortByWeight } from "../../util/collections.ts";
import { buildFolderTree, commonFolder, type Folder, fileStem, type InputFile, totalSize } from "./folders.ts";

export interface Naming {
  name: string;
  /** A list of what else the community holds, most important first. */
  summary: string;
  /** For each file ordinal, the label of the folder or file that represents the file in this community. */
  labelOfFile: Map<number, string>;
}

/** A file, or a folder that the community has most of. */
interface NameEntry {
  /** The folders that lead to it, without uninformative ones, and then its own name. */
  segments: string[];
  files: InputFile[];
}

/** A community that has this much of a folder may take its name. */
const MIN_FOLDER_SHARE = 0.8;
/** A folder with this share of the project does not tell communities apart. */
const MIN_DOMINANT_SHARE = 0.75;
const SOURCE_ROOT = /^(src|sources?|lib|main|java|kotlin|scala)$/i;
/** These names are uninformative when the folder holds only other folders. */
const PACKAGES_FOLDER = /^(packages|crates|pkg|apps|modules)$/i;
/** A file of such a name stands for its folder. */
const INDEX_FILE = /^(__init__|__main__|package-info|module-info|index|mod|lib|init)$/;
const NAMED_SHARE = 0.85;
const MAX_NAME_ENTRIES = 3;
const MAX_SUMMARY_ENTRIES = 6;

/** Names and summarises these files. `project` is the tree of all production code, and `weigh` scores some files. */
export function nameCommunity(files: InputFile[], project: Folder, weigh: (files: InputFile[]) => number): Naming {
  const byWeight = (entries: NameEntry[]): NameEntry[] =>
    sortByWeight(mergeSameNamed(entries), ({ files }) => weigh(files));
  const entries = byWeight(collectEntries(buildFolderTree(files), project, [], MIN_DOMINANT_SHARE * project.size));
  let count = 0;
  for (let left = NAMED_SHARE * weigh(files); left > 0 && count < Math.min(MAX_NAME_ENTRIES, entries.length); count++) {
    left -= weigh(entries[count]!.files);
  }
  const named = entries.slice(0, count);
  const others = entries.slice(count).filter(({ files }) => !files.every((file) => INDEX_FILE.test(fileStem(file))));
  const inner = named.flatMap(({ segments, files }) => contentsOf(files, count + others.length > 1 ? segments : []));
  const rest = others.slice(0, inner.length > 0 ? MAX_NAME_ENTRIES : MAX_SUMMARY_ENTRIES);
  const within = formatEntries(byWeight(inner).slice(0, MAX_SUMMARY_ENTRIES));
  const summary = [within, rest.length > 0 && `also ${formatEntries(rest)}`].filter(Boolean).join("; ");
  const labels = entries.flatMap(({ segments, files }) =>
    files.map(({ ordinal }) => [ordinal, segments.join("/")] as const),
  );
  return { name: formatEntries(named), summary, labelOfFile: new Map(labels) };
}

/** Names files that are not production code, such as tests, after their folder and its largest entries. */
export function nameByFolder(files: InputFile[]): Naming {
  const { path, direct, folders } = commonFolder(buildFolderTree(files));
  const entries = [...[...folders.values()].map(commonFolder), ...direct].sort((left, right) => right.size - left.size);
  const name = files.length === 1 ? files[0]!.path : path || "./";
  const folder = path ? [path.slice(0, -1)] : [];
  const largest = entries
    .slice(0, MAX_SUMMARY_ENTRIES)
    .map((entry) => ({ segments: [...folder, entry.path.slice(path.length)] }));
  return { name, summary: formatEntries(largest), labelOfFile: new Map() };
}

function collectEntries(subset: Folder, whole: Folder, segments: string[], dominantSize: number): NameEntry[] {
  const hasMostOfFolder =
    subset.direct.length > MAX_NAME_ENTRIES && totalSize(subset.direct) >= MIN_FOLDER_SHARE * totalSize(whole.direct);
  const direct: NameEntry[] =
    hasMostOfFolder && segments.length > 0
      ? [{ segments, files: subset.direct }]
      : subset.direct.map((file) => ({
          segments: INDEX_FILE.test(fileStem(file)) && segments.length > 0 ? segments : [...segments, fileStem(file)],
          files: [file],
        }));
  const below = [...subset.folders].flatMap(([name, folder]) => {
    const all = whole.folders.get(name)!;
    const isConventional = SOURCE_ROOT.test(name) || (PACKAGES_FOLDER.test(name) && all.direct.length === 0);
    const isUninformative = isConventional || all.size >= dominantSize || all.size === whole.size;
    if (isUninformative) return collectEntries(folder, all, segments, dominantSize);
    if (folder.size >= MIN_FOLDER_SHARE * all.size) return [{ segments: [...segments, name], files: folder.all }];
    return collectEntries(folder, all, [...segments, name], dominantSize);
  });
  return [...direct, ...below];
}

function contentsOf(files: InputFile[], segments: string[]): NameEntry[] {
  if (new Set(files.map(fileStem)).size === 1) return [];
  const { direct, folders } = commonFolder(buildFolderTree(files));
  return [
    ...direct.flatMap((file) =>
      INDEX_FILE.test(fileStem(file)) ? [] : [{ segments: [...segments, fileStem(file)], files: [file] }],
    ),
    ...[...folders].flatMap(([name, { all }]) =>
      SOURCE_ROOT.test(name) ? contentsOf(all, segments) : [{ segments: [...segments, name], files: all }],
    ),
  ];
}

/** Merges same-named entries, such as a header and its source. */
function mergeSameNamed(entries: NameEntry[]): NameEntry[] {
  return [...groupBy(entries, ({ segments }) => segments.join("/")).values()].map((same) => ({
    segments: same.at(-1)!.segments,
    files: same.flatMap(({ files }) => files),
  }));
}

/** Formats entries as in `db/{models, backends}, forms`. */
function formatEntries(entries: { segments: string[] }[]): string {
  return [...groupBy(entries, ({ segments }) => segments.slice(0, -1).join("/"))]
    .map(([folder, inside]) => {
      const names = inside.map(({ segments }) => segments.at(-1)!);
      if (folder === "") return names.join(", ");
      return names.length > 1 ? `${folder}/{${names.join(", ")}}` : `${folder}/${names[0]}`;
    })
    .join(", ");
}
