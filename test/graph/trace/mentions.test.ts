import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { findMentionsOfName } from "../../../src/graph/trace/mentions.ts";
import { entitiesNamed } from "../../../src/index/entity-table.ts";
import { temporaryFolder } from "../../support/files.ts";
import { indexOf, parsers } from "../support.ts";

afterAll(() => parsers.close());

const NAMES = [
  ...[
    "the",
    "get",
    "is",
    "x",
    "_",
    "__",
    "a1",
    "42",
    "visible?",
    "save!",
    "$x",
    "$el",
    "#priv",
    "_private",
    "__init__",
  ],
  ...[
    "größe",
    "gro\u0308ße",
    "имя",
    "名前",
    "ﬁle",
    "𝒳y",
    "running",
    "runs",
    "getURLs",
    "HTTPServer",
    "get_user",
    "getUser",
  ],
  ...["my-badge", "<+>", `long${"Name".repeat(25)}`],
];
const SEPARATORS = [" ", " ", "\n", "\n\n", "\r\n", ".", "(", ") ", "_", "", '"', "# ", "// ", "{{ ", "、", ": ", "\t"];
const EXTENSIONS = ["py", "js", "go", "md", "rst", "yaml", "json", "html", "hbs", "txt", "conf", "sql"];

test("the mentions of a name are the lines that a plain search of every file finds", async () => {
  const piece = fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...SEPARATORS)).map((pair) => pair.join(""));
  const texts = fc.sample(fc.array(piece, { maxLength: 14 }), 120).map((pieces) => pieces.join(""));
  const files = Object.fromEntries(texts.map((text, at) => [`f${at}.${EXTENSIONS[at % EXTENSIONS.length]}`, text]));
  files["long-line.md"] = NAMES.map((name) => `${"word ".repeat(297)}${name}`).join(" ");
  files["big.conf"] = NAMES.map((name) => `${"setting on\n".repeat(400)}${name}\n`).join("");
  const index = await indexOf(temporaryFolder(files));
  const word = "[\\p{sc=Latin}\\p{sc=Cyrillic}\\p{N}\\p{M}_𝒳]";

  index.read((view) => {
    for (const name of NAMES) {
      const [before, after] = [`^${word}`, `${word}$`].map((edge) => new RegExp(edge, "u").test(name));
      const escaped = name.replace(/[$+?]/g, "\\$&");
      const pattern = new RegExp(`${before ? `(?<!${word})` : ""}${escaped}${after ? `(?!${word})` : ""}`, "u");
      // Random text is sometimes code that defines the name, which the graph then explains.
      const isCompared = (path: string) =>
        !/\.(py|js|go)$/.test(path) ||
        !entitiesNamed(view.database, name).some((each) => each.path === path && each.name === name);
      const expected = Object.entries(files)
        .filter(([path]) => isCompared(path))
        .flatMap(([path, text]) =>
          text.split("\n").flatMap((line, at) => (pattern.test(line) ? `${path}:${at + 1}` : [])),
        );
      const { found, unread } = findMentionsOfName(view, name);
      const actual = found.filter(({ path }) => isCompared(path)).map(({ path, line }) => `${path}:${line}`);
      expect(expected.length, name).toBeGreaterThan(2);
      expect({ name, unread, lines: actual.sort() }).toEqual({ name, unread: 0, lines: expected.sort() });
    }
  });
});

test("only what no program can act on counts as a comment or as docs", async () => {
  const kinds = {
    code: {
      "a.js": 'const glob = `a/*`;\nrun("wanted"); /* x */',
      "b.js": 'open("http://a/#wanted")',
      "c.py": 'query = (\n    """wanted"""\n)',
      "d.go": "package d\n//go:generate wanted",
      "e.php": "<?php\n/** @dataProvider wanted */",
      "mail.txt": "Dear {{ user.wanted }}",
      "guide.mdx": "<wanted />",
      Procfile: "web: app:wanted",
      "view.xaml": '<Button Click="wanted"/>',
      "docs/conf.py": 'hook = "wanted"',
    },
    comment: {
      "f.js": "/*\n * wanted\n */",
      "g.py": 'def g():\n    """Calls\n    wanted."""',
      "h.yaml": "a: 1 # wanted",
      "i.html": "<!-- wanted -->",
    },
    docs: { "CHANGELOG.md": "Add {{ wanted }}", README: "wanted", "notes.rst": "wanted" },
  };
  const index = await indexOf(temporaryFolder(Object.assign({}, ...Object.values(kinds))));
  const { found } = index.read((view) => findMentionsOfName(view, "wanted"));
  const expected = Object.entries(kinds).flatMap(([kind, files]) => Object.keys(files).map((path) => ({ path, kind })));
  expect(found.map(({ kind }) => kind)).toEqual(expected.map(({ kind }) => kind));
  expect(found).toEqual(expect.arrayContaining(expected.map((each) => expect.objectContaining(each))));
});
