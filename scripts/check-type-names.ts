/** Checks that no two exported types in `src/` share a name, so that a name in prose or in a search means one thing. */

import { readdirSync, readFileSync } from "node:fs";
import { packagePath } from "../src/process/package.ts";
import { groupBy } from "../src/util/collections.ts";

// The formatter starts every top-level declaration on a line of its own.
const EXPORTED_TYPE = /^export (?:(?:abstract|const|declare|default) )*(?:class|enum|interface|type) (\w+)/gm;

const types = readdirSync(packagePath("src"), { recursive: true, encoding: "utf8" })
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) => {
    const matches = readFileSync(packagePath("src", file), "utf8").matchAll(EXPORTED_TYPE);
    return [...matches].map(([, name]) => ({ name, path: `src/${file.replaceAll("\\", "/")}` }));
  });
const problems = [...groupBy(types, ({ name }) => name)]
  .filter(([, sameNamed]) => sameNamed.length > 1)
  .map(([name, sameNamed]) => `${name} is exported by ${sameNamed.map(({ path }) => path).join(" and ")}.`);

if (types.length === 0) throw new Error("No exported type was found. The sources' format may have changed.");
if (problems.length > 0) throw new Error(`Give each exported type a name of its own:\n${problems.join("\n")}`);
console.log(`${types.length} exported types have distinct names.`);
