/** A parser's failure may be the machine's fault, so no file is blamed for good. */

import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { unparsedFiles } from "../../src/index/file-table.ts";
import { parseFailures } from "../../src/scan/retries.ts";
import { writeFiles } from "../support/files.ts";
import { cited } from "../support/server.ts";
import { eventually, faultyProject, indexes, SHOP } from "./support.ts";

const IMPATIENT = { PARSE_TIMEOUT_MS: "150" };
const MINUTE_MS = 60_000;

it("a parse that runs out of time once is repeated in the same scan", async () => {
  const shop = faultyProject({ "drowsy.py": "def wakes(): pass" }, {}, { PARSE_TIMEOUT_MS: "1000" });
  expect(await shop.json("scan")).toMatchObject({ files: 1, unparsed: [] });
  expect(shop.parsed()).toEqual(["drowsy.py", "drowsy.py"]);
});

it("a file that was slow for a whole scan gets its structure from the next", async () => {
  const shop = faultyProject({ "slow.py": "def wakes(): pass" }, {}, { PARSE_TIMEOUT_MS: "500" });
  shop.shutGate();
  expect((await shop.json("scan")).unparsed).toEqual([{ path: "slow.py", reason: "parsing took over 500 ms" }]);
  shop.openGate();
  const server = await shop.serve();
  expect(await server.call("scan_workspace")).not.toContain("plain text");
  expect(cited(await server.ask("wakes"))[0]).toBe("wakes slow.py:1");
});

it("a file that always hangs is left alone after three scans, until the limit is raised", async () => {
  const shop = faultyProject({ "hang.py": "def never(): pass" }, {}, IMPATIENT);
  const scanParses = async () => {
    const before = shop.parsed().length;
    expect((await shop.json("scan")).unparsed).toHaveLength(1);
    return shop.parsed().length > before;
  };
  for (const expected of [true, true, true, false]) expect(await scanParses()).toBe(expected);
  Object.assign(shop.env, { PARSE_TIMEOUT_MS: "151" });
  expect(await scanParses()).toBe(true);
});

it("scans that a watcher starts retry a skipped or plain file after a wait, and forget one that has gone", async () => {
  const shop = faultyProject(
    { ...SHOP, "slow.py": "def wakes(): pass", "poison.py": "", "crash.py": "" },
    {},
    IMPATIENT,
  );
  shop.shutGate();
  expect((await shop.json("scan")).skipped).toHaveLength(1);
  // These parsers have no faults, and the higher limit is itself a reason to retry; so the records get that limit too.
  const index = indexes().open(shop.root, shop.home, true);
  onTestFinished(() => index.close());
  index.file.open().exec(`UPDATE meta SET value = replace(value, '"timeoutMs":150', '"timeoutMs":60000')`);
  const failing = () => index.read(({ database }) => [...parseFailures(database).keys()]);
  rmSync(join(shop.root, "crash.py"));
  await index.scanner.scanAll(false, Number.POSITIVE_INFINITY, {});
  await index.catchUp();
  expect(failing()).toEqual(expect.arrayContaining(["poison.py", "slow.py"]));
  expect(failing()).not.toContain("crash.py");

  const { now } = Date;
  vi.spyOn(Date, "now").mockImplementation(() => now() + 6 * MINUTE_MS);
  writeFiles(shop.root, { "cart.py": "def edited(): pass" });
  await eventually(() => expect(failing()).toEqual([]));
  expect(index.read(({ database }) => unparsedFiles(database))).toEqual([]);
  expect(index.read(({ snapshot }) => [...snapshot.files.values()].map(({ path }) => path))).toContain("poison.py");
});
