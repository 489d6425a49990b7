import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { descriptors } from "../../src/parse/descriptor.ts";
import { packagePath } from "../../src/process/package.ts";

test("every grammar that the package carries has a row in grammars/LICENSES.md", () => {
  const licences = readFileSync(packagePath("grammars", "LICENSES.md"), "utf8");
  const carried = [...descriptors().values()].flatMap(
    ({ grammar }) => grammar?.file.match(/sitter-(.+)\.wasm/)?.[1] ?? [],
  );
  expect(carried).toContain("python");
  expect(carried.filter((name) => !licences.includes(`\`${name}\``))).toEqual([]);
});
