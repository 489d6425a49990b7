import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { descriptors } from "../../src/parse/descriptor.ts";
import { ENTITY_KINDS, type Entity } from "../../src/parse/entity.ts";
import { detectLanguage } from "../../src/parse/languages.ts";
import { parseFile } from "../../src/parse/parse.ts";
import { packagePath } from "../../src/process/package.ts";
import { outline } from "./outline.ts";

const FIXTURES = packagePath("test", "parse", "fixtures");
const EXPECTED = ".entities";

test("every language with entities has a fixture", () => {
  const parsed = [...descriptors().values()]
    .filter(({ grammar, reader, embeds }) => grammar ?? reader ?? embeds)
    .map((language) => language.name);
  expect(readdirSync(FIXTURES)).toEqual(expect.arrayContaining(parsed));
});

for (const language of readdirSync(FIXTURES)) {
  describe(language, () => {
    for (const name of readdirSync(join(FIXTURES, language)).filter((name) => !name.endsWith(EXPECTED))) {
      const path = join(FIXTURES, language, name);
      const text = readFileSync(path, "utf8");

      test(`${name} has exactly the expected entities`, async () => {
        expect(detectLanguage(path, text)).toBe(language);
        const { entities } = await parseFile(text, language);
        expect(entities).not.toEqual([]);
        expectWellFormed(entities, text);
        await expect(outline(entities, language)).toMatchFileSnapshot(path + EXPECTED);
      });

      test(`${name} gives well-formed entities wherever the typing stops`, async () => {
        for (let length = 0; length < text.length; length += Math.ceil(text.length / 20)) {
          const typed = text.slice(0, length);
          expectWellFormed((await parseFile(typed, language)).entities, typed);
        }
      });
    }
  });
}

function expectWellFormed(entities: Entity[], text: string) {
  entities.forEach((entity, position) => {
    const lines = [1, entity.leadLine, entity.startLine, entity.endLine, text.split("\n").length];
    expect(lines, entity.qualifiedName).toEqual(lines.toSorted((a, b) => a - b));
    expect(ENTITY_KINDS).toContain(entity.kind);
    expect(entity.name).toMatch(/^.+$/);
    expect(entity.signature).not.toContain("\n");
    if (entity.parent === undefined) return;
    expect(entity.parent).toBeLessThan(position);
    expect(entity.startLine, entity.qualifiedName).toBeGreaterThanOrEqual(entities[entity.parent]!.startLine);
    expect(entity.endLine, entity.qualifiedName).toBeLessThanOrEqual(entities[entity.parent]!.endLine);
  });
}
