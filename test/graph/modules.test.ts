import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { syncGraph } from "../../src/graph/linking.ts";
import { findUnresolvedImports, listUnresolvedImports } from "../../src/graph/unresolved.ts";
import { detectLanguage } from "../../src/parse/languages.ts";
import type { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";
import { project } from "../support/server.ts";
import { edgesOf, indexOf, parsers } from "./support.ts";

afterAll(() => parsers.close());

type Sources = Record<string, string>;

const json = JSON.stringify;
const F = "export function f() {}";
const paths = (table: Record<string, string[]>, rest = {}) => json({ compilerOptions: { paths: table }, ...rest });
const imports = (...specifiers: string[]) => specifiers.map((each) => `import "${each}";`).join("\n");
const script = (code: string) => `<script setup>\n${code}\n</script>`;
const modules = (...names: string[]): Sources => Object.fromEntries(names.map((name) => [name, F]));

async function unresolvedIn(index: WorkspaceIndex) {
  await syncGraph(index);
  return index.read(listUnresolvedImports).map(({ path, specifier }) => `${path} ${specifier}`);
}

/** Checks, for each importer, the targets of its edges of one kind in the order of its lines, and what is reported. */
async function expectTargets(
  files: Sources,
  expected: Record<string, string[]>,
  kind = "import",
  unresolved: string[] = [],
) {
  const index = await indexOf(temporaryFolder(files));
  const edges = edgesOf(index).filter((edge) => edge.kind === kind);
  const targetsOf = (path: string) =>
    edges
      .filter(({ text }) => text.split(/[: ]/)[0] === path)
      .sort((a, b) => a.line - b.line)
      .map(({ text }) => text.split(" ")[2]);
  expect(Object.fromEntries(Object.keys(expected).map((path) => [path, targetsOf(path)]))).toEqual(expected);
  expect(await unresolvedIn(index)).toEqual(unresolved);
}

describe("tsconfig", () => {
  test("the configuration that includes a file is found through references, at any depth", async () => {
    await expectTargets(
      {
        "tsconfig.json": json({
          files: [],
          references: [{ path: "./configs" }, { path: "./tsconfig.node.json" }, { path: "./.gone" }],
        }),
        "configs/tsconfig.json": json({ files: [], references: [{ path: "./web.json" }, { path: ".." }] }),
        "configs/web.json": paths({ "@/*": ["../web/*"] }, { include: ["../web/**/*.ts"], exclude: ["../web/tools"] }),
        "tsconfig.node.json": paths({ "@/*": ["./node/*"] }, { include: ["node", "web/tools/*"], files: ["run.ts"] }),
        ...modules("web/t.ts", "node/t.ts"),
        "web/a.ts": imports("@/t"),
        "web/tools/a.ts": imports("@/t"),
        "node/a.ts": imports("@/t"),
        "run.ts": imports("@/t"),
      },
      {
        "web/a.ts": ["web/t.ts"],
        "web/tools/a.ts": ["node/t.ts"],
        "node/a.ts": ["node/t.ts"],
        "run.ts": ["node/t.ts"],
      },
    );
  });

  test("extends: chains, arrays, workspace packages, missing files, baseUrl, rootDirs and the folder's variable", async () => {
    await expectTargets(
      {
        "shared/package.json": json({ name: "@shop/config" }),
        "shared/base.json": paths({ "#/*": [`\${configDir}/src/*`] }),
        "a/tsconfig.json": json({ extends: ["./first", "@shop/config/base.json", "./.generated/tsconfig.json"] }),
        "a/first.json": paths({ "#/*": ["./old/*"] }),
        "a/main.ts": imports("#/t"),
        "b/jsconfig.json": json({ extends: "./conf/middle", compilerOptions: { rootDirs: ["src", "more"] } }),
        "b/conf/middle.json": json({ extends: "./last.json", compilerOptions: { baseUrl: "../src" } }),
        "b/conf/last.json": paths({ "u/*": ["util/*"], "u/deep/*": ["deep/*"] }, { extends: "./middle" }),
        "b/src/main.js": imports("u/t", "u/deep/t", "plain", "./other"),
        "c/tsconfig.json": paths({ "@/*": ["./src/*"] }, { include: ["src"] }),
        "c/test/a.ts": imports("@/t"),
        ...modules(
          "a/src/t.ts",
          "a/old/t.ts",
          "b/src/util/t.js",
          "b/src/deep/t.js",
          "b/src/plain.js",
          "b/more/other.js",
          "c/src/t.ts",
        ),
      },
      {
        "a/main.ts": ["a/src/t.ts"],
        "b/src/main.js": ["b/src/util/t.js", "b/src/deep/t.js", "b/src/plain.js", "b/more/other.js"],
        "c/test/a.ts": ["c/src/t.ts"],
      },
    );
  });
});

describe("bundlers", () => {
  const vite = (alias: string, before = "") => `${before}\nexport default { resolve: { alias: ${alias} } };`;
  /** In each of these, `@/t` means `src/t.js`. */
  const FORMS: [file: string, text: string][] = [
    ["vite.config.js", vite(`{ "@": path.resolve(__dirname, "src") }`)],
    ["vite.config.ts", vite(`{ "@": fileURLToPath(new URL("./src", import.meta.url)) } as const`)],
    ["vite.config.mjs", vite(`{ "@/": \`\${join(import.meta.dirname, "src")}/\` }`)],
    ["vite.config.js", vite(`{ "@": new URL("./src/", import.meta.url).pathname }`)],
    ["vite.config.js", vite(`{ "@": "/src" }`)],
    ["vite.config.js", `export default { root: "src", resolve: { alias: { "@": "/" } } }`],
    ["vite.config.js", vite(`{ "@": resolve("src") }`)],
    ["vite.config.js", vite(`{ "@": process.cwd() + "/src" }`)],
    [
      "vite.config.js",
      vite(`{ "@": here + "/src" }`, "const __filename = fileURLToPath(import.meta.url), here = dirname(__filename);"),
    ],
    [
      "vite.config.js",
      vite(`[{ find: "@", replacement: at("src") }]`, "const at = (...parts) => resolve(__dirname, ...parts);"),
    ],
    ["vite.config.js", vite(String.raw`[{ find: /^@\/(.*)$/, replacement: resolve(__dirname, "src/$1") }]`)],
    ["vite.config.js", vite(String.raw`[{ find: /@\//, replacement: resolve("src") + "/" }]`)],
    ["vite.config.js", vite(String.raw`[{ find: /^@(?=\/)/, replacement: resolve("src") }]`)],
    ["vite.config.js", vite("{ ...shared }", `const name = "@", shared = { [name]: resolve("src") };`)],
    [
      "vite.config.ts",
      `function at(folder: string = "src"): string { return resolve(process.cwd(), ".", folder); }
       export default defineConfig(async ({ mode }) => { const alias = { "@": at() }; return { resolve: { alias } }; });`,
    ],
    ["vitest.config.ts", `export default mergeConfig(base, defineConfig({ test: { alias: { "@": "./src" } } }))`],
    [
      "webpack.config.js",
      `module.exports = (env) => [{ resolve: { alias: { "@": [path.resolve("none"), path.resolve("src")] } } }]`,
    ],
    ["webpack.config.js", `module.exports = { resolve: { alias: { "@/t$": require.resolve("./src/t.js") } } }`],
    [
      "build/webpack.base.conf.js",
      `function resolve(dir) { return path.join(__dirname, "..", dir) }
       module.exports = { resolve: { alias: { "@": resolve("src") } } }`,
    ],
    ["config/webpack/base.js", `config.resolve.alias["@"] = path.resolve("src")`],
    [
      "next.config.js",
      `module.exports = { webpack(config) { config.resolve.alias = { ...config.resolve.alias, "@": path.resolve("src") }; } }`,
    ],
    ["vue.config.js", "module.exports = {}"],
    [
      "quasar.config.js",
      `module.exports = { chainWebpack(c) { c.resolve.alias\n.set("@", resolve("src"))\n.set("x", resolve("x")); } }`,
    ],
    ["craco.config.js", `module.exports = { webpack: { alias: { "@": path.resolve(__dirname, "src/") } } }`],
    ["config-overrides.js", `module.exports = override(addWebpackAlias({ "@": path.resolve(__dirname, "src") }))`],
    ["rollup.config.mjs", `export default { plugins: [alias({ entries: [{ find: "@", replacement: "./src" }] })] }`],
    [
      "babel.config.js",
      String.raw`module.exports = { plugins: [["module-resolver", { alias: { "^@/(.+)": "./src/\\1" } }]] }`,
    ],
    ["svelte.config.js", `const config = { kit: { alias: { "@/*": "src/*" } } };\nexport default config;`],
    ["nuxt.config.js", `export default { srcDir: "src/" }`],
  ];

  test("each way to write an alias", async () => {
    const files = FORMS.flatMap(([name, text], at) => [
      [`p${at}/package.json`, json({ name: `p${at}` })],
      [`p${at}/${name}`, text],
      [`p${at}/src/main.js`, imports("@/t")],
      ...Object.entries(modules(`p${at}/src/t.js`, `p${at}/decoy/t.js`)),
    ]);
    const expected = FORMS.map((_, at) => [`p${at}/src/main.js`, [`p${at}/src/t.js`]]);
    await expectTargets(Object.fromEntries(files), Object.fromEntries(expected));
  });

  test("specifiers: queries, loaders, components, the root, folders of modules, platforms and linked packages", async () => {
    await expectTargets(
      {
        "package.json": json({ name: "app", dependencies: { kit: "file:libs/toolbox", vue: "3" } }),
        "vite.config.js": vite(
          `{ "@": at("src"), vue: "vue/dist/vue.js", old: "kit" }`,
          `import { f } from "./src/a.js";\nfunction at(name) { f(); return resolve(name); }`,
        ),
        "webpack.config.js": `module.exports = { resolve: { modules: [path.resolve("src/shared"), "node_modules"] } }`,
        "src/main.js": imports(
          "@/a?raw",
          "worker-loader!./b",
          "@/Card",
          "./Row.svelte",
          "/src/c.js",
          "d",
          "./Button",
          "old",
          "vue",
          "@scope/a",
        ),
        "src/Card.vue": script("const a = 1"),
        "src/Row.svelte": script("const a = 1"),
        "libs/toolbox/package.json": json({ name: "toolbox", main: "dist/start.js" }),
        ...modules(
          "src/a.js",
          "src/b.js",
          "src/c.js",
          "src/shared/d.js",
          "src/Button.ios.js",
          "libs/toolbox/src/start.ts",
          "src/shared/vue.js",
        ),
      },
      {
        "src/main.js": [
          "src/a.js",
          "src/b.js",
          "src/Card.vue",
          "src/Row.svelte",
          "src/c.js",
          "src/shared/d.js",
          "src/Button.ios.js?",
          "libs/toolbox/src/start.ts",
        ],
        "vite.config.js": ["src/a.js", "src/a.js:f"],
      },
    );
  });

  test("an alias that cannot be read is likely for the one file that ends that way, and reported otherwise", async () => {
    await expectTargets(
      {
        "tsconfig.json": paths({ "@/*": ["./outer/*"] }),
        "app/package.json": json({ name: "app", dependencies: { "@ui/kit": "1" } }),
        "app/vite.config.js": vite(
          `{ "@": folders.source, helpers: folders.helpers, x: loop() }`,
          "const loop = () => loop() + loop();",
        ),
        "app/src/main.js": imports("@/util/a", "@views/b", "helpers/c", "@/twice", "@/none", "@ui/kit", "fs/promises"),
        ...modules(
          "app/src/util/a.js",
          "outer/util/a.js",
          "app/src/views/b.js",
          "app/src/help/c.js",
          "app/x/twice.js",
          "app/y/twice.js",
        ),
        ...modules("app/src/ui/kit.js", "app/src/fs/promises.js"),
      },
      { "app/src/main.js": ["app/src/util/a.js?", "app/src/views/b.js?", "app/src/help/c.js?"] },
      "import",
      ["app/src/main.js @/twice", "app/src/main.js @/none"],
    );
  });

  test("globs and contexts import what they match", async () => {
    await expectTargets(
      {
        "vite.config.js": vite(`{ "@": "/src" }`),
        "src/a.js": `import.meta.glob(["./pages/**/*.js", "!**/skip.js"], { import: "./pages/skip.js" })`,
        "src/b.ts": `import.meta.glob<Page>("@/pages/*.{js,ts}")`,
        "src/c.js": String.raw`require.context("./pages", false, /\.tsx?$/)`,
        "src/d.js": String.raw`require.context("@/pages", true, /o\w+\.js$/)`,
        "src/e.js": `import(\`./pages/\${name}.ts\`); import(\`./pages/one.js\`); import(\`\${name}\`)`,
        ...modules("src/pages/one.js", "src/pages/(shop)/skip.js", "src/pages/two.ts"),
      },
      {
        "src/a.js": ["src/pages/one.js"],
        "src/b.ts": ["src/pages/one.js", "src/pages/two.ts"],
        "src/c.js": ["src/pages/two.ts"],
        "src/d.js": ["src/pages/(shop)/skip.js?", "src/pages/one.js?"],
        "src/e.js": ["src/pages/two.ts?", "src/pages/one.js"],
      },
    );
  });
});

describe("frameworks", () => {
  test("the aliases of Nuxt 3 and 4, and of SvelteKit", async () => {
    await expectTargets(
      {
        "n4/nuxt.config.ts": `export default defineNuxtConfig({ alias: { "#mine": "~/lib" } })`,
        "n4/tsconfig.json": json({ files: [], references: [{ path: "./.nuxt/tsconfig.app.json" }] }),
        "n4/app/pages/a.vue": script(imports("~/lib/t", "~~/lib/t", "#shared/s", "#mine/u", "#app", "#build/x")),
        "n4/layers/shop/nuxt.config.ts": "export default defineNuxtConfig({})",
        "n4/layers/shop/pages/a.ts": imports("~/lib/t", "~/lib/u"),
        "n3/nuxt.config.ts": "export default defineNuxtConfig({})",
        "n3/pages/a.vue": script(imports("@/lib/t", "@@/lib/u")),
        "s/svelte.config.js": "export default { kit: {} }",
        "s/tsconfig.json": json({ extends: "./.svelte-kit/tsconfig.json" }),
        "s/src/routes/a.ts": imports("$lib", "$lib/t.js", "$lib/state.svelte", "./$types", "$app/stores"),
        "t/svelte.config.js": `export default { kit: { files: { lib: "code" }, alias: { $parts: "src/parts" } } }`,
        "t/src/a.ts": imports("$lib/t", "$parts/t"),
        ...modules("n4/app/lib/t.ts", "n4/app/lib/u.ts", "n4/lib/t.ts", "n4/shared/s.ts", "n4/layers/shop/lib/t.ts"),
        ...modules("n3/lib/t.ts", "n3/lib/u.ts", "n3/app/router.options.ts"),
        ...modules(
          "s/src/lib/index.ts",
          "s/src/lib/t.ts",
          "s/src/lib/state.svelte.ts",
          "t/code/t.ts",
          "t/src/lib/t.ts",
          "t/src/parts/t.ts",
        ),
      },
      {
        "n4/app/pages/a.vue": ["n4/app/lib/t.ts", "n4/lib/t.ts", "n4/shared/s.ts", "n4/app/lib/u.ts"],
        "n4/layers/shop/pages/a.ts": ["n4/layers/shop/lib/t.ts", "n4/app/lib/u.ts"],
        "n3/pages/a.vue": ["n3/lib/t.ts", "n3/lib/u.ts"],
        "s/src/routes/a.ts": ["s/src/lib/index.ts", "s/src/lib/t.ts", "s/src/lib/state.svelte.ts"],
        "t/src/a.ts": ["t/code/t.ts", "t/src/parts/t.ts"],
      },
    );
  });

  test("auto-imported functions and components", async () => {
    const named = (name: string) => `export function ${name}() {}\nfunction hidden() {}`;
    const component = "export default function render() {}";
    await expectTargets(
      {
        "n/nuxt.config.ts": `export default defineNuxtConfig({ extends: ["../base"], modules: ["@pinia/nuxt"], imports: { dirs: ["~/more/**"] } })`,
        "n/app/composables/index.ts": 'export * from "./nested/passed"',
        "n/app/composables/nested/passed.ts": named("passed"),
        "n/app/composables/nested/unseen.ts": named("unseen"),
        "n/app/composables/use-cart.ts": "export default function () {}",
        "n/app/more/deep/a.ts": named("deep"),
        "n/app/stores/a.ts": named("useStore"),
        "n/app/utils/a.ts": named("format"),
        "n/server/utils/a.ts": named("format"),
        "n/shared/utils/a.ts": named("both"),
        "base/nuxt.config.ts": `export default defineNuxtConfig({ components: [{ path: "~/ui", prefix: "Ui", pathPrefix: false }] })`,
        "base/utils/a.ts": `${named("inherited")}\nexport function format() {}`,
        "base/ui/form/field.tsx": component,
        "n/app/components/base/form/Input.tsx": component,
        "n/app/components/status/StatusCard.client.tsx": component,
        "n/app/components/nav/index.tsx": component,
        "n/app/components/Map.tsx": component,
        "n/app/pages/a.vue": script(
          "passed(); useCart(); deep(); useStore(); format(); both(); inherited(); unseen(); hidden(); new Map()",
        ),
        "n/app/pages/b.ts": `import { format as f } from "#imports"; f();\nfunction own(both) { both(); }`,
        "n/app/pages/c.ts": `import { BaseFormInput as a, LazyStatusCard as b, Nav as c, UiField as d } from "#components"; a(); b(); c(); d();`,
        "n/app/components/shop/CartLine.vue": "<template><p /></template>",
        "n/app/pages/d.vue": "<template><shop-cart-line />\n<Map /></template>",
        "n/server/api/a.ts": "format(); both(); passed();",
        "n2/nuxt.config.js": "export default {}",
        "n2/utils/a.js": named("format"),
        "n2/pages/a.js": "format();",
        "v/vite.config.js": `import Auto from "unplugin-auto-import/vite";\nexport default { plugins: [Auto({ dirs: ["src/hooks"] })] }`,
        "v/src/hooks/a.js": named("format"),
        "v/src/a.js": "format(); both();",
      },
      {
        "n/app/pages/a.vue": [
          "n/app/composables/nested/passed.ts:passed",
          "n/app/composables/use-cart.ts:default",
          "n/app/more/deep/a.ts:deep",
          "n/app/stores/a.ts:useStore",
          "n/app/utils/a.ts:format",
          "n/shared/utils/a.ts:both",
          "base/utils/a.ts:inherited",
        ],
        "n/app/pages/b.ts": ["n/app/utils/a.ts:format"],
        "n/app/pages/c.ts": [
          "n/app/components/base/form/Input.tsx:render",
          "n/app/components/status/StatusCard.client.tsx:render",
          "n/app/components/nav/index.tsx:render",
          "base/ui/form/field.tsx:render",
        ],
        "n/server/api/a.ts": ["n/server/utils/a.ts:format", "n/shared/utils/a.ts:both"],
        "n/app/pages/d.vue": ["n/app/components/shop/CartLine.vue", "n/app/components/Map.tsx:render"],
        "n2/pages/a.js": [],
        "v/src/a.js": ["v/src/hooks/a.js:format"],
      },
      "call",
    );
  });
});

test("other languages: paths of crates and modules, replaced Go modules, Python's src, and Dart's packages", async () => {
  const crate = (name: string, rest = "") => `[package]\nname = "${name}"\n${rest}`;
  await expectTargets(
    {
      "rs/Cargo.toml": '[workspace.dependencies]\nmoney = { path = "../far/money" }',
      "rs/app/Cargo.toml": crate(
        "app",
        '[dependencies]\nshop-util = { path = "../../far/util" }\nmoney.workspace = true',
      ),
      "rs/app/src/main.rs": `mod outer { pub mod inner; }\n#[path = "sys/unix.rs"]\nmod os;
        fn main() { shop_util::f(); money::f(); outer::inner::f(); os::f(); }`,
      ...Object.fromEntries(
        ["rs", "far"].flatMap((top) => [
          [`${top}/util/Cargo.toml`, crate("shop-util")],
          [`${top}/money/Cargo.toml`, crate("money")],
          [`${top}/util/src/lib.rs`, "pub fn f() {}"],
          [`${top}/money/src/lib.rs`, "pub fn f() {}"],
        ]),
      ),
      "rs/app/src/outer/inner.rs": "pub fn f() {}",
      "rs/app/src/sys/unix.rs": "pub fn f() {}",
      "go/go.work": "go 1.22\nuse (\n./app\n./libs/b\n)",
      "go/app/go.mod": "module x.io/app\nreplace x.io/a v1.0.0 => ../fork",
      "go/app/main.go": 'package main\nimport (\n"x.io/a"\n"x.io/b"\n)\nfunc main() { a.F(); b.F() }',
      "go/fork/go.mod": "module y.io/fork",
      "go/fork/a.go": "package a\nfunc F() {}",
      "go/app/copy/go.mod": "module x.io/b",
      "go/app/copy/b.go": "package b\nfunc F() {}",
      "go/libs/b/go.mod": "module x.io/b",
      "go/libs/b/b.go": "package b\nfunc F() {}",
      "py/src/__init__.py": "x = 1",
      "py/src/shop/__init__.py": "def f(): ...",
      "py/src/bare/tax.py": "def f(): ...",
      "py/tests/a.py": "import shop\nfrom bare import tax\nshop.f()\ntax.f()",
      "dart/pubspec.yaml": "name: shop",
      "dart/lib/material.dart": "void f() {}",
      "dart/lib/ui/cart.dart": "void g() {}",
      "dart/lib/cart.dart": "void g() {}",
      "dart/lib/ui/a.dart": "import 'package:shop/cart.dart' as c;\nvoid main() { c.g(); }",
    },
    {
      "rs/app/src/main.rs": [
        "far/util/src/lib.rs:f",
        "far/money/src/lib.rs:f",
        "rs/app/src/outer/inner.rs:f",
        "rs/app/src/sys/unix.rs:f",
      ],
      "go/app/main.go": ["go/fork/a.go:F", "go/libs/b/b.go:F"],
      "py/tests/a.py": ["py/src/shop/__init__.py:f", "py/src/bare/tax.py:f"],
      "dart/lib/ui/a.dart": ["dart/lib/cart.dart:g"],
    },
    "call",
  );
});

test("a folder's index file serves only its own language, and a library's name is not a project's file", async () => {
  await expectTargets(
    {
      "tools/init.lua": "return {}",
      "a.lua": 'require("tools")',
      "a.rb": 'require "tools"',
      "pubspec.yaml": "name: shop",
      "lib/material.dart": "void f() {}",
      "lib/a.dart": "import 'package:flutter/material.dart';",
    },
    { "a.lua": ["tools/init.lua"], "a.rb": [], "lib/a.dart": [] },
  );
});

describe("unresolved imports", () => {
  test("those that look local are reported in each language, and no others", async () => {
    const index = await indexOf(
      temporaryFolder({
        ".gitignore": "js/src/api.ts\nout/\n_version.py\n*.pb.go\n",
        "js/package.json": json({ name: "app", imports: { "#own/*": "./src/*.js" }, dependencies: { "@ui/kit": "1" } }),
        "js/tsconfig.json": paths({ "@/*": ["./src/*"], "@ui/*": ["./ui/*"], "*": ["./types/*"] }),
        "js/src/local.ts": imports("./gone", "./Button", "@/gone", "~/lost", "#own/gone", "app/gone"),
        "js/src/quiet.vue": script(
          imports(
            "react",
            "@ui/kit",
            "node:fs",
            "virtual:x",
            "~icons/a",
            "./none.css",
            "./none.png?url",
            "./data",
            "./page.coffee",
          ) + imports("./api", "../out/a", "../dist/a", "./generated/a", "./big.min.js", "../../../outside", "./empty"),
        ),
        "js/other/gone.ts": F,
        "js/src/Button.css": "a { color: red }",
        "js/src/Button.test.ts": F,
        "js/src/data.json": "{}",
        "js/src/page.coffee": "a = 1",
        "js/src/empty.js": "",
        "py/shop/__init__.py": "known = 1",
        "py/shop/fast.pyx": "def f(): pass",
        "py/shop/local.py": "from .gone import a\nimport shop.lost\nfrom . import absent",
        "py/shop/quiet.py": "import os.path, requests.auth\nfrom . import known, fast\nfrom ._version import v",
        "go/go.mod": "module x.io/app\nrequire x.io/app/sdk v1.0.0",
        "go/a.go": 'package main\nimport (\n"fmt"\n"x.io/app/gone"\n"x.io/app/sdk/a"\n"y.io/b"\n"x.io/app/out/a"\n)',
        "rs/src/lib.rs":
          "mod gone;\nuse crate::lost::A;\nuse serde::de::B;\nuse libc;\nuse std as other;\nuse crate::ByMacro;",
        "c/a.c": '#include "../gone.h"\n#include "sub/gone.h"\n#include "config.h"\n#include "openssl/ssl.h"',
        "c/sub/b.h": "int b;",
        "rb/lib/shop.rb": 'require_relative "gone"\nrequire "net/http"',
        "rb/lib/shop/a.rb": 'require "shop/lost"',
        "lua/shop/init.lua": "return {}",
        "lua/a.lua": 'require("shop.gone")\nrequire("other.a")',
        "sh/a.sh": 'source ./gone.sh\nsource "$HOME/.profile"\nsource /etc/profile',
        "zig/a.zig": 'const a = @import("gone.zig");\nconst std = @import("std");',
        "dart/pubspec.yaml": "name: shop",
        "dart/lib/a.dart":
          "import 'package:shop/gone.dart';\nimport 'lost.dart';\nimport 'a.g.dart';\nimport 'dart:io';",
        "java/A.java":
          "package io.shop;\nimport io.shop.pay.Gone;\nimport io.shop.pay.B;\nimport io.shop.pay.*;\nimport io.shop.R;\nimport io.other.C;\nclass A {}",
        "java/B.java": "package io.shop.pay;\nclass B {}",
        "php/a.php": "<?php\nnamespace App\\Http;\nuse App\\Http\\Gone;\nuse Vendor\\Thing;\nclass A {}",
      }),
    );
    expect(await unresolvedIn(index)).toEqual([
      "c/a.c ../gone.h",
      "c/a.c sub/gone.h",
      "dart/lib/a.dart package:shop/gone.dart",
      "dart/lib/a.dart lost.dart",
      "go/a.go x.io/app/gone",
      "java/A.java io.shop.pay.Gone",
      ...["./gone", "./Button", "@/gone", "~/lost", "#own/gone", "app/gone"].map((each) => `js/src/local.ts ${each}`),
      "lua/a.lua shop.gone",
      "php/a.php App\\Http\\Gone",
      ...[".gone", "shop.lost", ".absent"].map((each) => `py/shop/local.py ${each}`),
      "rb/lib/shop.rb ./gone",
      "rb/lib/shop/a.rb shop/lost",
      "rs/src/lib.rs gone",
      "rs/src/lib.rs crate::lost",
      "sh/a.sh ./gone.sh",
      "zig/a.zig gone.zig",
    ]);
  });

  test("a scan and the status count them, and a trace names those that may hide an edge", async () => {
    const shop = project({
      "package.json": json({ name: "shop", private: true }),
      "a/tally.js": "export function tally() {}\nexport function used() {}\nfunction own() { used(); }",
      "b/tally.js": "export function other() {}",
      "dead.js": "function dead() {}",
      "tally.py": "def count(): ...",
      "main.js": 'import * as t from "@/tally";\nfunction ring(name) { t[name](); }',
    });
    const { call } = await shop.serve();
    const site = '"@/tally" at #main.js:1';
    expect(await call("scan_workspace")).toContain(`1 local import could not be resolved: ${site}`);
    expect(await call("get_status")).toContain(`1 local import could not be resolved: ${site}`);
    const trace = (symbol: string, direction: string) => call("trace_symbol", { symbol, direction });
    const doubt = `the import of ${site} could not be resolved`;
    expect(await trace("#a/tally.js:1", "callers")).toMatch(new RegExp(`Callers: unknown .*${doubt}`));
    expect(await trace("#a/tally.js:1", "impact")).toMatch(new RegExp(`Risk: unknown .*${doubt}`));
    expect(await trace("used", "callers")).toContain(`There may be others: ${doubt}`);
    expect(await trace("ring", "callees")).toContain(`Callees: unknown (${doubt}).`);
    for (const symbol of ["dead", "count"]) expect(await trace(symbol, "impact")).toContain("Risk: low");

    writeFiles(shop.root, { "jsconfig.json": paths({ "@/*": ["./a/*"] }) });
    expect(await trace("ring", "callees")).not.toContain("resolved");
    expect(await call("get_status")).not.toContain("resolved");
  });

  const VERSIONS: Record<string, string[]> = {
    "nuxt.config.ts": ["export default defineNuxtConfig({})", 'export default defineNuxtConfig({ srcDir: "lib" })'],
    "tsconfig.json": [json({ files: [], references: [{ path: "./web.json" }] })],
    "web.json": [paths({ "#/*": ["./utils/*"] }), paths({ "#/*": ["./lib/utils/*"] })],
    "utils/t.ts": [F, "export function g() {}"],
    "lib/utils/t.ts": [F],
    "app/utils/u.ts": [F],
    "data.json": ["{}"],
    "main.ts": [`${imports("~/utils/t", "#/t", "./data")}\nf();\nimport.meta.glob("./lib/**/*.ts")`],
    "go.mod": ["module x.io/a"],
    "p/p.go": ["package p"],
    "main.go": ['package main\nimport "x.io/a/p"'],
  };

  test("after any edits, they and the edges equal those of a fresh scan", async () => {
    const edit = fc
      .constantFrom(...Object.keys(VERSIONS).filter((path) => !path.startsWith("main.")))
      .chain((path) => fc.tuple(fc.constant(path), fc.constantFrom(undefined, ...VERSIONS[path])));
    const property = fc.asyncProperty(fc.array(edit, { minLength: 12, maxLength: 12 }), async (edits) => {
      const root = temporaryFolder(
        Object.fromEntries(Object.entries(VERSIONS).map(([path, [first]]) => [path, first])),
      );
      const index = await indexOf(root);
      await syncGraph(index);
      for (const [path, text] of edits) {
        text === undefined ? rmSync(join(root, path), { force: true }) : writeFiles(root, { [path]: text });
        await index.catchUp();
        const fresh = await indexOf(root);
        const beforeStoring = index.read((view) => findUnresolvedImports(view, () => true));
        expect([await unresolvedIn(index), edgesOf(index)]).toEqual([await unresolvedIn(fresh), edgesOf(fresh)]);
        expect(beforeStoring).toEqual(fresh.read(listUnresolvedImports));
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 3 });
  });
});

test.each([
  ["struct Plain {};\nstruct Fancy : Plain {};", "cpp"],
  ["struct Fancy final\n  : public Plain {};", "cpp"],
  ["class Fancy:public Plain {};", "cpp"],
  ["enum class Colour { Red };", "cpp"],
  ["struct A {\n  virtual void f();\n};", "cpp"],
  ["struct A {\n  int size() const;\n};", "cpp"],
  ["struct A {\n  bool operator==(A other);\n};", "cpp"],
  ["#include <stdio.h>\nstd::string name();", "cpp"],
  ["void draw(const Shape &shape);", "cpp"],
  ["#import <Foundation/Foundation.h>\n#include <vector>\n@interface Cart : NSObject\n@end", "objective-c"],
  ["/**\n * @class A, like std::string\n */\nstruct a { unsigned b : 1; int operator; };", "c"],
  ['#ifdef __cplusplus\nextern "C" {\n#endif\nstatic inline int f(int a) { return g(a, a & 1); } // std::min', "c"],
  ['/* See\n   llvm::Target, for\n   virtual interrupts */\n#ifdef __cplusplus\nextern "C++" {}\n#endif', "c"],
])("the header %j is %s", (text, language) => {
  expect(detectLanguage("a.h", text)).toBe(language);
});
