import { expect, test } from "vitest";
import { readDocument } from "../../src/documents/read.ts";

const read = (document: object) => readDocument({ content: JSON.stringify(document, null, 1) });
const block = (tokens: number, type = "text") => ({ type, content: " word".repeat(tokens).trim() });
const sectionOf = (...blocks: object[]) => ({ title: "A", blocks });

test("keeps the author's sections, blocks and cross-references", async () => {
  const document = await read({
    title: "Billing",
    keywords: ["Dunning"],
    sections: [
      {
        id: "invoices",
        title: "Invoices",
        blocks: [{ type: "text", content: "# of invoices: one a month." }],
        subsections: [
          {
            id: "flow",
            title: "Flow",
            blocks: [{ type: "diagram", language: "mermaid", caption: "States", content: "a --> b" }],
          },
        ],
      },
    ],
    cross_references: [{ from: "flow", to: "invoices", label: "explains" }],
  });
  expect(document).toMatchObject({
    format: "structured",
    title: "Billing",
    references: [{ from: 1, to: 0, label: "explains" }],
  });
  expect(document.keywords[0]).toBe("dunning");
  expect(document.chunks).toMatchObject([
    { headings: ["Invoices"], text: "# Invoices\n\n# of invoices: one a month.", startLine: 7 },
    { headings: ["Invoices", "Flow"], text: "## Flow\n\nStates\n\n```mermaid\na --> b\n```", startLine: 17 },
  ]);
});

test("a block at its limit is not cut", async () => {
  const { chunks } = await read({ sections: [sectionOf(block(512), block(512, "code"))] });
  expect(chunks.map(({ text }) => text)).toEqual(["# A", block(512).content, block(512).content]);
});

test.each([
  ["sections[0].blocks[1].content: has at least 513 tokens", { sections: [sectionOf(block(1), block(513))] }],
  [
    "sections[0]: has at least 8,193 tokens",
    { sections: [{ ...sectionOf(block(1)), subsections: [sectionOf(...Array(16).fill(block(512)))] }] },
  ],
  [
    "sections[0].subsections[0].blocks[0].type: Invalid option",
    { sections: [{ title: "A", subsections: [sectionOf(block(1, "video"))] }] },
  ],
  ["sections[0].title: must not be blank", { sections: [{ title: " ", blocks: [] }] }],
  ['sections[0]: Unrecognized key: "body"', { sections: [{ ...sectionOf(), body: "Would be lost" }] }],
  [
    "sections[1].id: another section has this id",
    {
      sections: [
        { id: "a", ...sectionOf() },
        { id: "a", title: "B" },
      ],
    },
  ],
  [
    "cross_references[0].to: no section has this id",
    { sections: [{ id: "a", ...sectionOf() }], cross_references: [{ from: "a", to: "b" }] },
  ],
])("reports %s", async (message, document) => {
  await expect(read(document)).rejects.toThrow(message);
});

test("may come in a code fence", async () => {
  const content = `\`\`\`json\n${JSON.stringify({ sections: [sectionOf(block(1))] })}\n\`\`\`\n`;
  expect((await readDocument({ content, format: "json" })).chunks).toMatchObject([
    { text: "# A\n\nword", startLine: 2 },
  ]);
});

test("broken JSON is not taken for plain text", async () => {
  await expect(readDocument({ content: '{"sections": [{"title": "A", "blocks": [' })).rejects.toThrow(
    "at line 1, column 41",
  );
});
