/** What a search may rely on, whichever store finds its candidates. */

import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type Files, writeFiles } from "../support/files.ts";
import { eventually, LIBRARY, openStore, openWorkspace, SHOP, startOwnChroma } from "./support.ts";

describe.each([
  { store: "the exact scan", by: "exact", variables: async () => ({ VECTOR_STORE: "sqlite" }) },
  { store: "the managed Chroma", by: "chroma", variables: async () => ({}) },
  {
    store: "a Chroma of the user's",
    by: "chroma",
    variables: async () => ({ CHROMA_URL: (await startOwnChroma()).url }),
  },
])("$store", ({ by, variables }) => {
  async function open(files: Files) {
    const opened = await openWorkspace(files, await variables());
    await opened.store.sync(opened.workspace);
    // On a busy machine Chroma can be too slow for one question.
    const nearest = (question: string, count = 1) =>
      eventually(async () => {
        const answer = await opened.ask(question, count);
        expect(answer.by).toBe(by);
        return answer.places;
      });
    return { ...opened, nearest };
  }

  test("gives the nearest passages in order, and follows edits and deletions", async () => {
    const { nearest, ask, root, index, settings, status } = await open({
      ...SHOP,
      ...LIBRARY,
      "odd.txt": "qzxj vkqw zzqj",
    });
    const exact = openStore({ ...settings, VECTOR_STORE: "sqlite" });
    expect(await nearest("check the password")).toEqual(["auth.py:1"]);
    expect(await nearest("compress image socket", 3)).toEqual((await ask("compress image socket", 3, exact)).places);
    expect(await nearest("sort table", 60)).toHaveLength(60);
    expect(await nearest("qzxj", 60)).toEqual([]);

    writeFiles(root, { "auth.py": `\n\n${SHOP["auth.py"]}` });
    rmSync(join(root, "mail.py"));
    await index.catchUp();
    expect((await ask("check the password")).places).toEqual(["auth.py:3"]);
    expect(await nearest("check the password")).toEqual(["auth.py:3"]);
    expect(await nearest("send an email", 60)).not.toContain("mail.py:1");
    expect(await status()).toMatchObject({ store: by, passages: 1103 });
  });

  test("gives what there is where that is less than was asked for", async () => {
    const { nearest, root, index } = await open({ "auth.py": SHOP["auth.py"]! });
    expect(await nearest("password", 60)).toEqual(["auth.py:1"]);
    rmSync(join(root, "auth.py"));
    await index.catchUp();
    expect(await nearest("password", 60)).toEqual([]);
  });
});
