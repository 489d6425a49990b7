import { expect, test } from "vitest";
import { readDocument } from "../../src/documents/read.ts";
import { pdfFile } from "./pdf-file.ts";

const PAGES: Parameters<typeof pdfFile>[0] = [
  [
    [24, "Billing design"],
    [16, "Invoices"],
    [10, "An invoice is issued at the end of each sub-"],
    [10, "scription period, in the café's own currency."],
    [10, ""],
    [10, "It is read-only. A credit note is read-"],
    [10, "only too."],
  ],
  [
    [16, "Refunds"],
    [10, "A refund goes back to the card that paid."],
  ],
];

test("takes headings from font sizes, rejoins hyphenated words and cites pages", async () => {
  const document = await readDocument({ content: pdfFile(PAGES) });
  expect(document).toMatchObject({ format: "pdf", title: "Billing design", pages: 2, warning: undefined });
  expect(document.chunks.map(({ headings, page }) => [headings.join(" > "), page])).toEqual([
    ["Billing design > Invoices", 1],
    ["Billing design > Refunds", 2],
  ]);
  expect(document.text).toContain("each subscription\nperiod, in the café's own currency.\n\nIt is read-only.");
  expect(document.text).toContain("A credit note is read-only\ntoo.");
});

test("prefers the bookmarks and the title that the file states", async () => {
  const content = pdfFile(PAGES, { bookmarks: [["2. Refunds", 2]], trailer: "/Info << /Title (Payments) >>" });
  const { title, sections } = await readDocument({ content });
  expect(title).toBe("Payments");
  expect(sections).toMatchObject([{ title: "2. Refunds", page: 2 }]);
});

test("says which pages have no text", async () => {
  const { warning, chunks } = await readDocument({ content: pdfFile([[], PAGES[1], []]) });
  expect(warning).toContain("2 pages (1, 3)");
  expect(chunks).toMatchObject([{ page: 2, endPage: 2 }]);
});

const key = `<${"ab".repeat(32)}>`;
const locked = `/ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${key} /U ${key} >>`;

test.each([
  ["has no text", pdfFile([[]]), /may be a scan.*OCR/],
  ["needs a password", pdfFile(PAGES, { trailer: locked }), /encrypted with a password/],
  ["is cut short", pdfFile(PAGES).subarray(0, 60), /Cannot read the PDF \(Invalid PDF structure\)/],
  ["comes as text", pdfFile(PAGES).toString(), /Give its path/],
])("refuses a PDF that %s", async (_, content, message) => {
  await expect(readDocument({ content })).rejects.toMatchObject({
    name: "UserError",
    message: expect.stringMatching(message),
  });
});
