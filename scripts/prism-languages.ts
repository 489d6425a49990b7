/** Gives the page the Prism grammars that the descriptors name, as the module `virtual:prism-languages`. */

import type { Plugin } from "esbuild";
import components from "prismjs/components.js";
import getLoader from "prismjs/dependencies.js";
import { descriptors } from "../src/parse/descriptor.ts";
import { packagePath } from "../src/process/package.ts";

/** Prism's main file holds these already. */
const BUILT_IN = ["markup", "css", "clike", "javascript"];

export const PRISM_LANGUAGES_PLUGIN: Plugin = {
  name: "prism-languages",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^virtual:prism-languages$/ }, ({ path }) => ({ path, namespace: "prism" }));
    onLoad({ filter: /./, namespace: "prism" }, () => ({ contents: writeModule(), resolveDir: packagePath() }));
  },
};

function writeModule(): string {
  const pairs = [...descriptors().values()].flatMap(({ name, highlight }) => (highlight ? [[name, highlight]] : []));
  const wanted = pairs.map(([, id]) => id!);
  const lines = ['import "prismjs";'];
  // Prism's loader adds the grammars that these build on, and puts each after those.
  getLoader(components, wanted).load((id) => {
    if (!BUILT_IN.includes(id)) lines.push(`import "prismjs/components/prism-${id}.js";`);
  });
  return [...lines, `export const PRISM_LANGUAGES = new Map(${JSON.stringify(pairs)});`].join("\n");
}
