/** Fetches the pinned corpus of `packages.tsv` with apt and npm, into a cache outside the project. */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { packagePath } from "../../src/process/package.ts";

const pinnedPackage = z.object({
  origin: z.enum(["debian", "debian-source", "npm"]),
  name: z.string(),
  version: z.string(),
  licence: z.string(),
  use: z.enum(["train", "held-out"]),
  /** The digest of the `.deb`, the npm tarball, or a source package's upstream tarball. */
  sha256: z.string().length(64),
});

export type PinnedPackage = z.infer<typeof pinnedPackage>;

export function pinnedPackages(): PinnedPackage[] {
  const table = readFileSync(packagePath("model", "embedding", "packages.tsv"), "utf8");
  const [columns, ...rows] = table
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
  return rows.map((row) => pinnedPackage.parse(Object.fromEntries(columns!.map((column, at) => [column, row[at]]))));
}

/** Returns the folder of the package's files, fetching and unpacking it on first use. Nothing in it is run. */
export function fetchPackage(pinned: PinnedPackage, cache: string): string {
  const tree = join(cache, "trees", pinned.sha256);
  if (existsSync(tree)) return tree;

  mkdirSync(join(cache, "trees"), { recursive: true });
  const staging = mkdtempSync(join(cache, "download-"));
  try {
    download(pinned, staging, cache);
    const archive = findVerifiedArchive(pinned, staging);
    const unpacked = join(staging, "unpacked");
    mkdirSync(unpacked);
    if (pinned.origin === "debian") run("dpkg-deb", ["--extract", archive, unpacked]);
    else run("tar", ["--extract", "--file", archive, "--directory", unpacked]);
    renameSync(unpacked, tree);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return tree;
}

function download({ origin, name, version }: PinnedPackage, folder: string, cache: string): void {
  if (origin === "npm") {
    run("npm", ["pack", "--silent", "--ignore-scripts", `${name}@${version}`], folder);
  } else if (origin === "debian") {
    run("apt-get", ["-qq", ...parsedIndexOption(cache, "binaries"), "download", `${name}=${version}`], folder);
  } else {
    const action = [...parsedIndexOption(cache, "sources"), "source", "--download-only", "--only-source", "--tar-only"];
    run("apt-get", ["-qq", ...sourceIndexOptions(cache), ...action, `${name}=${version}`], folder);
  }
}

function findVerifiedArchive(pinned: PinnedPackage, folder: string): string {
  const archive = readdirSync(folder)
    .map((name) => join(folder, name))
    .find((path) => createHash("sha256").update(readFileSync(path)).digest("hex") === pinned.sha256);
  if (archive === undefined) throw new Error(`${pinned.name} ${pinned.version} does not match its pinned checksum.`);
  return archive;
}

/** Options for a private index of source packages, from the system's own mirrors, so that its settings stay as they are. */
function sourceIndexOptions(cache: string): string[] {
  const state = join(cache, "apt");
  const list = join(state, "sources.list");
  const options = [
    `Dir::Etc::sourcelist=${list}`,
    "Dir::Etc::sourceparts=-",
    `Dir::State::lists=${join(state, "lists")}`,
    `Dir::Cache=${state}`,
  ].flatMap((option) => ["-o", option]);

  const updated = join(state, "updated");
  if (!existsSync(updated)) {
    const format = "deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)";
    const targets = run("apt-get", ["indextargets", "--format", format, "Origin: Debian", "Identifier: Packages"]);
    mkdirSync(join(state, "lists", "partial"), { recursive: true });
    writeFileSync(list, [...new Set(targets.split("\n"))].join("\n"));
    run("apt-get", ["-qq", ...options, "update"]);
    writeFileSync(updated, "");
  }
  return options;
}

/** Container images turn off this cache, and apt then spends seconds on its index for each package. */
function parsedIndexOption(cache: string, name: string): string[] {
  return ["-o", `Dir::Cache::pkgcache=${join(cache, name)}.bin`];
}

function run(program: string, args: string[], cwd?: string): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
}
