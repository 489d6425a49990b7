import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { checkDescriptors } from "../../scripts/check-descriptors.ts";

/** Checks a `grammars` folder with these descriptors. A string is written as it is. */
function check(descriptors: Record<string, unknown>) {
  const parent = mkdtempSync(join(tmpdir(), "descriptors-"));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  for (const [name, json] of Object.entries(descriptors)) {
    const folder = join(parent, "grammars", name);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "language.json"), typeof json === "string" ? json : JSON.stringify(json));
  }
  return checkDescriptors(join(parent, "grammars"));
}

test("the package's descriptors are valid", () => {
  expect(checkDescriptors()).toEqual([]);
});

test("a language may inherit its category, and be embedded", () => {
  const page = { category: "markup", embeds: { script: "dialect" } };
  expect(
    check({ shared: {}, base: { category: "code", extends: "shared" }, dialect: { extends: "base" }, page }),
  ).toEqual([]);
});

test.each([
  [{ extentions: [".a"] }, "extentions: is no field"],
  [{ visibility: { private: "^_" } }, "visibility.private: is no field"],
  [{ category: "program" }, "category: Invalid option"],
  [{ category: undefined }, "category: is required"],
  [{ extensions: ["a"] }, "extensions.0: must be one lower-case extension"],
  [{ docComment: "^/**" }, "docComment: Invalid regular expression"],
  [{ docMarkup: { "(": "" } }, "docMarkup.(: Invalid regular expression"],
  [{ rewrites: [{ pattern: "a", replacement: " " }] }, "rewrites.0.pattern: must have a capturing group"],
  [{ tokens: { comments: [";*"] } }, "tokens.comments.0: must not match empty text"],
  [{ references: { modules: "paths" } }, "references.family: Invalid input"],
  [{ references: { family: "a", modules: "cargo" } }, "references.modules: Invalid option"],
  [{ reader: "latex" }, "reader: Invalid option"],
  [{ extends: "b" }, "extends: there is no folder b"],
  [{ extends: "a" }, "extends: leads back to a"],
  [{ embeds: { script: "b" } }, "embeds.script: there is no language b"],
  [{ highlight: "b" }, "highlight: Prism has no language b"],
  [{ grammar: { package: "zod", file: "a.wasm" } }, "grammar: zod/a.wasm is not installed"],
])("%j is rejected with its file and field", (fields, problem) => {
  expect(check({ a: { category: "code", ...fields } })).toEqual([
    expect.stringContaining(`grammars/a/language.json: ${problem}`),
  ]);
});

test("a file that is not JSON is rejected", () => {
  expect(check({ a: "{ category: code }" })).toEqual([expect.stringMatching(/^grammars\/a\/language\.json: .*JSON/)]);
});

test("two languages cannot list one extension", () => {
  const language = { category: "code", extensions: [".m"] };
  expect(check({ a: language, b: language })).toEqual([
    "grammars/a/language.json: extensions: b also lists .m",
    "grammars/b/language.json: extensions: a also lists .m",
  ]);
});
