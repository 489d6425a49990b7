import { expect, test } from "vitest";
import { recordProgress } from "../../src/index/scan-state.ts";
import { SHOP } from "./shop.ts";
import { extracted, scanned } from "./support.ts";

test("a brief is extracted from the manifest, the README and the map", async () => {
  const brief = await extracted(SHOP);
  expect(brief.Overview).toMatch(/^`shop` `2.1.0`: Takes orders for a bakery.\n\d+ lines in 3 source files/);
  expect(brief["Technical Stack"]).toBe("- Languages: typescript 100%\n- Requires: Node >=20\n- Dependencies: fastify");
  expect(brief["Core Architecture"]).toContain("`chargeCard`");
  expect(brief.Purpose).toBe("From `README.md`: Shop is a small server that takes orders and charges cards.");
  expect(brief["Key Files"]).toContain("- `src/payments/card.ts`: `chargeCard` (Charges the customer's credit card)");
  expect(brief["Data Flow"]).toContain("`shop` runs `src/main.ts`");
  expect(brief["Data Flow"]).toContain("`startShop` → `placeOrder` → `chargeCard`");
  expect(brief["Development & Testing"]).toContain("`npm run build`, `npm run test`\n- Tests: 1 file, in `test/`");
  expect(brief["Future Roadmap"]).toBe("From `README.md`:\n- Refunds");
});

test("what a project does not say is not made up, and a malformed manifest declares nothing", async () => {
  expect(await extracted({ "package.json": '{"name": "half', "tool.py": "print(1)\n" })).toMatchObject({
    "Technical Stack": "- Languages: python 100%",
    "Primary Conventions": "The indexed files do not show this.",
    Purpose: "No README states it.",
    "Development & Testing": "- No tests were found.",
    "Future Roadmap": "None is stated in the repository.",
  });
});

test("during a scan the brief is provisional, and outlines the folders", async () => {
  const { index, brief } = await scanned(SHOP);
  recordProgress(index.file.open(), { done: 6, total: 9 });
  expect(brief()).toMatchObject({
    version: 0,
    content: expect.stringContaining("- **src/orders/** (1 file): `place.ts`"),
  });
  await index.catchUp();
  expect(brief().version).toBe(1);
});

test("a brief says at its top that the scan is unfinished, and then claims no absence", async () => {
  const { index, brief } = await scanned({ "tool.py": "print(1)\n", "CHANGELOG.md": "## Unreleased\n\n- Refunds\n" });
  recordProgress(index.file.open(), { done: 2, total: 9 });
  expect(brief().content).toMatch(/^This brief is partial: the scan is not finished/);
  expect(brief().content.replace(/.*/, "")).not.toMatch(/\b(?:No|None|do not)\b/);
  await index.catchUp();
  expect(brief().content).toMatch(/^## Overview[\s\S]*No tests were found/);
});

test("wrappers, stylesheets, locales and migrations are no key files, and do not count as languages", async () => {
  const repeated = (line: (at: number) => string): string => Array.from({ length: 30 }, (_, at) => line(at)).join("\n");
  const brief = await extracted({
    mvnw: `#!/bin/sh\n${repeated((at) => `step${at}() {\n  step${at + 1}\n}`).repeat(9)}`,
    "mvnw.cmd": repeated(() => "@ECHO off"),
    "src/theme.scss": repeated((at) => `.a${at} { color: red }`),
    "src/locales/en.js": repeated((at) => `export const a${at} = "Add";`),
    "src/locales/pt-BR.js": repeated((at) => `export const a${at} = "Juntar";`),
    "db/migrations/0001_start.sql": repeated((at) => `DROP TABLE a${at};`),
    "src/lang/go.ts": repeated((at) => `export function go${at}() {\n  return go${at + 1}();\n}`),
    "src/migrations/runner.ts": repeated((at) => `export function run${at}() {\n  return run${at + 1}();\n}`),
  });
  expect(brief["Technical Stack"]).toBe("- Languages: typescript 100%");
  expect(brief["Key Files"]!.match(/(?<=^- `)[^`]+/gm)!.sort()).toEqual(["src/lang/go.ts", "src/migrations/runner.ts"]);
});

test("a theme's stylesheets are its code", async () => {
  const brief = await extracted({ "theme.scss": ".button { color: red }\n", gradlew: "#!/bin/sh\nexec java\n" });
  expect(brief["Technical Stack"]).toBe("- Languages: scss 100%");
});

test("a repository of packages is known by its main one", async () => {
  const brief = await extracted({
    "Cargo.toml": '[workspace]\nmembers = ["oven", "oven-macros"]\n',
    "oven/Cargo.toml": `[package]\nname = "oven"\nedition = "2021"\n[dependencies]\noven-macros = "1"\n[target.'cfg(unix)'.dependencies]\nlibc = "1"\n`,
    "oven/README.md":
      "*Tickets for OvenConf are now on sale, so hurry!*\n\n# Oven\n\nOven is:\n\n1. A hot box\n2. A timer\n\n## Next steps\n\nRead the guide.\n",
    "oven/src/lib.rs": "pub fn bake() {}\n".repeat(9),
    "oven-macros/Cargo.toml": '[package]\nname = "oven-macros"\n',
    "oven-macros/src/lib.rs": "pub fn expand() {}\n",
  });
  expect(brief["Technical Stack"]).toContain("- Requires: Rust edition 2021\n- Dependencies: libc");
  expect(brief.Purpose).toBe("From `oven/README.md`: Oven is: A hot box; A timer.");
  expect(brief["Core Architecture"]).toContain("Other packages: `oven-macros/`");
  expect(brief["Data Flow"]).toBe("- Entry points: `oven/src/lib.rs`");
  expect(brief["Future Roadmap"]).toBe("None is stated in the repository.");
});
