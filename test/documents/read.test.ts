import { describe, expect, test } from "vitest";
import { type DocumentInput, MAX_DOCUMENT_BYTES, type ParsedDocument } from "../../src/documents/document.ts";
import { readDocument } from "../../src/documents/read.ts";

const read = (content: DocumentInput["content"], options: Partial<DocumentInput> = {}) =>
  readDocument({ content, ...options });
const cited = ({ chunks }: ParsedDocument) =>
  chunks.map(({ headings, startLine, endLine }) => `${headings.join(" > ")}:${startLine}-${endLine}`);
const links = ({ references, sections }: ParsedDocument) =>
  references.map(({ from, to, label }) => `${sections[from!]?.title} -> ${sections[to].title}: ${label}`);

const DESIGN = `# Billing

Billing turns each subscription into a monthly invoice. See [how refunds work](#refunds).

## Invoices

### Taxes

An invoice carries the tax of the café's country.

\`\`\`sh
# not a heading
\`\`\`

Refunds
-------

A refund cancels one invoice and returns the money.
`;

describe("Markdown", () => {
  test("gives each chunk its headings, section, neighbours and lines", async () => {
    const document = await read(DESIGN);
    expect(document).toMatchObject({ title: "Billing", format: "markdown", strategy: "structure", text: DESIGN });
    expect(cited(document)).toEqual(["Billing:1-3", "Billing > Invoices > Taxes:5-13", "Billing > Refunds:15-18"]);
    expect(document.chunks[1]).toMatchObject({ section: 2, previous: 0, next: 2 });
    expect(document.sections[1]).toMatchObject({ title: "Invoices", parent: 0, startLine: 5, endLine: 13 });
    expect(links(document)).toEqual(["Billing -> Refunds: how refunds work"]);
  });

  test("takes keywords and a summary from its own words", async () => {
    const { keywords, summary } = await read(DESIGN);
    expect(keywords.slice(0, 4).sort()).toEqual(["billing", "invoice", "refunds", "taxes"]);
    expect(summary).toMatch(/^Billing turns each subscription into a monthly invoice\. /);
    expect(summary).not.toMatch(/[#[]/);
  });

  test("prefers its front matter", async () => {
    const document = await read(
      '---\ntitle: "Dunning"\ndescription: Chasing debts.\ntags:\n  - Email\n  - retries\n---\nBody.',
    );
    expect(document).toMatchObject({ title: "Dunning", summary: "Chasing debts.", sections: [] });
    expect(document.keywords.slice(0, 2)).toEqual(["email", "retries"]);
  });
});

test("text has the sections of reStructuredText and AsciiDoc", async () => {
  const underlined = await read("=====\nGuide\n=====\n\nIntro.\n\nSetup\n~~~~~\n\nRun it.\n\n----\n\nDone.", {
    name: "a.rst",
  });
  expect(cited(underlined)).toEqual(["Guide:1-5", "Guide > Setup:7-14"]);
  const marked = await read("= Guide\n\nIntro.\n\n== Setup\n\n----\n== code\n----\n", { name: "a.adoc" });
  expect(cited(marked)).toEqual(["Guide:1-3", "Guide > Setup:5-9"]);
});

describe("HTML", () => {
  test("is rendered as Markdown and cited by the lines of its source", async () => {
    const document = await read(`<!doctype html><title>Billing &amp; tax</title>
      <style>p { color: red }</style><script>if (a < b) track("<p>")</script><nav><a href="/">Home</a></nav>
      <h1>Billing<a href="#top">¶</a></h1>
      <p>Pay <b>month</b>ly, see <a href="#p">prices</a>
         and <a href="https://example.com/tax">tax</a>.<p># of seats
      <ol><li><p>Order<ul><li>Check</ul><li>Pay</ol>
      <section id="p"><h2>Plans</h2>
      <table><tr><th>Plan<th>Seats<tr><td><td>1 | 2</table>
      <pre><code class="language-js">if (a &lt; b)\n  pay();</code></pre>`);
    expect(document).toMatchObject({ format: "html", title: "Billing & tax" });
    expect(document.text.split("\n\n")).toEqual([
      "# Billing",
      "Pay monthly, see prices and tax (https://example.com/tax).",
      "\\# of seats",
      "1. Order\n  - Check\n2. Pay",
      "## Plans",
      "| Plan | Seats |\n| --- | --- |\n|  | 1 \\| 2 |",
      "```js\nif (a < b)\n  pay();\n```",
    ]);
    expect(cited(document)).toEqual(["Billing:3-6", "Billing > Plans:7-10"]);
    expect(links(document)).toEqual(["Billing -> Plans: prices"]);
  });

  test("keeps the text after a tag that is never closed, and inside a table that lays the page out", async () => {
    const { text } = await read("<body><nav>Menu<table><tr><td><h1>Top<p>Body</td></tr></table><a hre", {
      format: "html",
    });
    expect(text).toBe("Menu\n\n# Top\n\nBody");
  });
});

test("LaTeX has its title, abstract, sections and references", async () => {
  const document = await read(String.raw`\documentclass{article}
\title{Caf\'e \textbf{billing}}
\begin{document}
\begin{abstract}We bill 5\% less. % really
\end{abstract}
\section[Short]{Invoices in \LaTeX}
See Section~\ref{sec:tax}.
% \section{Dropped}
\begin{verbatim}
\section{Quoted}
\end{verbatim}
\subsection*{Tax}
\label{sec:tax} It varies.
\end{document}`);
  expect(document).toMatchObject({ format: "latex", title: "Café billing", summary: "We bill 5% less." });
  expect(cited(document)).toEqual([":1-5", "Invoices in LaTeX:6-11", "Invoices in LaTeX > Tax:12-14"]);
  expect(links(document)).toEqual(["Invoices in LaTeX -> Tax: Tax"]);
});

describe("JSON", () => {
  test("is divided by its keys, and a long list by its items", async () => {
    const plans = ["free", "team"].map((name) => ({ name, terms: "Billed each month. ".repeat(50) }));
    const document = await read(JSON.stringify({ title: "Prices", tax: { rate: 5 }, plans, version: 2 }, null, 1));
    expect(document).toMatchObject({ format: "json", title: "Prices" });
    expect(cited(document)).toEqual([":1-2", "tax:3-5", "plans > free:6-10", "plans > team:11-15", ":16-17"]);
  });

  test("may have comments, and its escaped letters are spelt out", async () => {
    const { text } = await read(String.raw`{"a": "caf\u00e9 \ud83d\ude00 \\u00e9 \u0022", /* b */}`);
    expect(text).toBe(String.raw`{"a": "café 😀 \\u00e9 \u0022", /* b */}`);
  });
});

test.each([
  ["markdown", "<p>Logo</p>\n\n# Title\n\n```tex\n\\documentclass{book}\n```"],
  ["markdown", "[1] See [the guide](guide.md)."],
  ["html", "<div>Run<pre>\n# as root\nmake</pre></div>"],
  ["latex", "\\section{Results}\nNone."],
  ["json", '{"sections": [{"title": "Plain data"}]}'],
  ["text", '{"line": 1}\n{"line": 2}'],
  ["text", "A PDF starts with %PDF-1.7."],
  ["text", "# a comment\nimport os", "tool.py"],
  ["html", "Just words", "C:\\pages\\INDEX.HTM"],
])("detects %s in %j", async (format, content, name?: string) => {
  expect((await read(content, { name })).format).toBe(format);
});

test.each([
  ["Given", "# Heading", { title: " Given " }],
  ["plans", "# Free\n\n# Team", { name: "docs/plans.md" }],
  ["Free", "# Free\n\n# Team", {}],
  ["Minutes of Monday", "\n* Minutes of Monday\nAll came.", {}],
])("takes the title %s", async (title, content, options) => {
  expect((await read(content, options)).title).toBe(title);
});

test.each([
  ["UTF-16", Buffer.from(`\ufeff${DESIGN}`, "utf16le")],
  ["Windows-1252", Buffer.from(DESIGN.replaceAll("\n", "\r\n"), "latin1")],
  ["a string with a byte-order mark and CRLF", `\ufeff${DESIGN.replaceAll("\n", "\r\n")}`],
])("reads %s", async (_, content) => {
  expect(await read(content)).toEqual(await read(DESIGN));
});

test("names the line of a byte that is not UTF-8", async () => {
  const { warning } = await read(Buffer.concat([Buffer.from("Café crème\nna"), Buffer.of(0xef), Buffer.from("ve")]));
  expect(warning).toMatch(/^Line 2 /);
});

test.each<[RegExp, DocumentInput]>([
  [/20,971,521 bytes.*20 MiB/, { content: new Uint8Array(MAX_DOCUMENT_BYTES + 1) }],
  [/is empty/, { content: " \n" }],
  [/holds no text/, { content: "<html><script>render()</script></html>" }],
  [/not text/, { content: Uint8Array.from({ length: 256 }, (_, at) => at) }],
  [/comma expected at line 2, column 1/, { content: '{"a": 1\n"b": 2}', name: "a.json" }],
  [/nests more than 500/, { content: "[".repeat(100_000), format: "json" }],
  [/from 32 to 8,192, not 5/, { content: "Text", chunkTokens: 5 }],
  [/from 0 to 256, not 300/, { content: "Text", strategy: "token", overlap: 300 }],
  [/Only the "token" strategy/, { content: "Text", overlap: 10 }],
])("refuses with %s", async (message, input) => {
  await expect(readDocument(input)).rejects.toMatchObject({
    name: "UserError",
    message: expect.stringMatching(message),
  });
});
