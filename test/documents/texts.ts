import fc from "fast-check";

const PIECES = [
  ...["\n", "\n\n", " ", "    ", "\t", "\u00a0", "# Title\n", "\n## Part ", "\n===\n", "\n---\n", "\n----\n", "\n- "],
  ...["\n```\n", "\n~~~\n", "\n| a | b |\n|---|---|\n", "| one | two |\n", "\n+---+---+\n", "\n|===\n", "\n= Top\n"],
  ...[
    "\n<!--",
    "-->",
    "\n\\section{A}",
    "\n\\begin{tabular}\n",
    "a & b \\\\\n",
    "\\end{tabular}",
    "\\begin{document}\n",
  ],
  ...["<h2>", "</h2>", "<p>", "<pre>", "</pre>", "<tr><td>", "<li>", "&amp;", "<|endoftext|>", '".\n', "'s", "e.g. "],
  ...["The cache is warm. ", "Invoices go out monthly! ", "word ", "x", "1234", "数据库。", "👩‍👩‍👧", "𠀀", "e\u0301"],
];

/** Generates text from the markup of every format, in no sensible order, with long runs of each. */
export const messyText = fc
  .array(fc.tuple(fc.constantFrom(...PIECES), fc.constantFrom(1, 1, 1, 1, 1, 1, 2, 5, 30)), {
    maxLength: 40,
    size: "max",
  })
  .map((runs) => `${runs.map(([piece, times]) => piece.repeat(times)).join("")}end`);

export const visible = (text: string) => text.replace(/\s/g, "");
