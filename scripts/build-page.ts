/** Builds the page into one HTML file, and beside it the licences of the libraries that it holds. */

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { packagePath } from "../src/process/package.ts";
import { pagePath } from "../src/ui/page-file.ts";
import { PRISM_LANGUAGES_PLUGIN } from "./prism-languages.ts";

const ICON = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16' fill='#4f63d8'><rect width='9' height='16' rx='2'/><rect x='10' width='6' height='9' rx='2' opacity='.7'/><rect x='10' y='10' width='6' height='6' rx='2' opacity='.4'/></svg>`;

/** The MCP libraries import zod whole, and its translations would be a third of the page. English is imported directly. */
const WITHOUT_TRANSLATIONS: Plugin = {
  name: "without-translations",
  setup: ({ onLoad }) => onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: "export {}" })),
};

export async function buildPage(): Promise<void> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: packagePath(),
    entryPoints: ["src/ui/page/main.tsx", "src/ui/page/styles/main.css"],
    outdir: "page",
    bundle: true,
    minify: true,
    legalComments: "none",
    plugins: [WITHOUT_TRANSLATIONS, PRISM_LANGUAGES_PLUGIN],
    metafile: true,
    write: false,
    target: ["chrome123", "firefox128", "safari17.5"],
  });
  const [script, style] = [".js", ".css"].map((end) => outputFiles.find(({ path }) => path.endsWith(end))!.text);
  const page = [
    "<!doctype html>",
    "<!-- The licences of the libraries in this file are in LICENSES.txt beside it. -->",
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>code-memory</title><link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">`,
    // After `<!--` in a script, an HTML parser may miss the closing tag. esbuild escapes only `</script`.
    `<style>${style}</style></head><body><script>${script!.replaceAll("<!--", "<\\x21--")}</script></body></html>`,
  ];
  mkdirSync(dirname(pagePath()), { recursive: true });
  writeFileSync(pagePath(), page.join("\n"));
  writeFileSync(join(dirname(pagePath()), "LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)));
}

function licencesOf(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  // dagre ships with graphlib already inside it.
  folders.add("node_modules/@dagrejs/graphlib");
  const notices = [...folders].sort().map((folder) => {
    const read = (file: string): string => readFileSync(packagePath(folder, file), "utf8");
    const { name, version } = JSON.parse(read("package.json")) as Record<string, string>;
    const licence = readdirSync(packagePath(folder)).find((file) => /^licen[cs]e/i.test(file));
    if (licence === undefined) throw new Error(`The page holds ${name}, which has no licence file.`);
    return `${name} ${version}\n\n${read(licence).trim()}\n`;
  });
  return notices.join(`\n${"-".repeat(80)}\n\n`);
}
