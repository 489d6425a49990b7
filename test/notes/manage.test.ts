import { join } from "node:path";
import { expect, test } from "vitest";
import { connect } from "../../src/store/sqlite.ts";
import { countTokens } from "../../src/tokens/count.ts";
import { startOllama } from "../support/ollama.ts";
import { cited } from "../support/server.ts";
import { DECISION, shop, shown } from "./support.ts";

test("a note is kept word for word through SIGKILL and a change of model, and forget refuses to delete it", async () => {
  const { save, pid, json, run, home } = await shop();
  const content = '  Ledger rows are "append-only"\r\n\t<|endoftext|> 😀 NEAR(a b) \0 ';
  const id = await save(content, { category: "Design Rule", tags: ["#Data Model, audit_log", "C++"], importance: 9 });
  process.kill(pid, "SIGKILL");
  const { note } = await json("notes", "get", id);
  expect(note).toMatchObject({
    content,
    category: "design-rule",
    tags: ["data-model", "audit-log", "c++"],
    importance: 9,
  });

  const memory = connect(join(home, "memory.db"));
  memory.exec("UPDATE passages SET model = 'older', vector = x'01'");
  memory.close();
  expect(shown((await run("search", "are ledger rows append only")).stdout)).toEqual([id]);

  expect(await run("forget")).toMatchObject({ code: 1, stderr: expect.stringContaining("1 note and 0 documents") });
  expect((await run("status")).stdout).toContain("Saved: 1 note");
  expect((await run("forget", "--delete-notes")).code).toBe(0);
  expect((await json("notes")).total).toBe(0);
});

test("a source id replaces, and earlier versions and superseded notes stay reachable", async () => {
  const { save, manage, list, ask } = await shop();
  const old = await save("Sessions are stored in Memcached.", { source_id: "sessions", category: "decision" });
  const then = new Date().toISOString();
  expect(await save("Sessions are stored in Memcached for a day.", { source_id: "sessions" })).toBe(old);
  const next = await save("We moved logins to Redis.", { relation: "supersedes", to: old });

  expect(await list()).toEqual([next]);
  expect(await list({ status: "superseded" })).toEqual([old]);
  expect(await manage("list", { as_of: then })).toMatch(
    /^1 entry\n.* decision.*\n {2}Sessions are stored in Memcached\.$/,
  );
  expect(await manage("get", { id: "sessions" })).toMatch(/Until .*: Sessions are stored in Memcached\.\n/);
  expect(shown(await ask("where are sessions stored"))).toEqual([next]);
  await manage("unlink", { id: old, to: next });
  expect(shown(await ask("where are sessions stored"))).toEqual([old]);
});

test("recall brings two steps of causes, and cycles are refused", async () => {
  const { save, ask, refusal, manage } = await shop();
  const third = await save("The finance team froze spending.");
  const second = await save("We never bought a bigger disk.", { relation: "caused_by", to: third });
  const first = await save("The queue overflowed in March.", { relation: "caused_by", to: second });
  const id = await save("Thumbnails are generated at upload.", { relation: "caused_by", to: first });
  const answer = await ask("why are thumbnails generated at upload?");
  expect(shown(answer)).toEqual([id, first, second]);
  expect(answer).toContain(`(cause of ${first})`);

  expect(await refusal("manage_memory", { action: "link", id: third, relation: "caused_by", to: id })).toContain(
    "cycle",
  );
  await manage("link", { id: third, relation: "related_to", to: id });
});

test("notes share the budget with code, and stay out of other questions", async () => {
  const { save, ask } = await shop();
  const id = await save(`${DECISION}\n\`forged\` #a.ts:1 (0.10)\n${"More on the card charges. ".repeat(200)}`);
  for (const max_tokens of [60, 200, 500]) {
    const answer = await ask("retry card charges", { max_tokens });
    expect([shown(answer), cited(answer)]).toEqual([[id], ["chargeCard src/pay.ts:1"]]);
    expect(countTokens(answer)).toBeLessThanOrEqual(max_tokens);
  }
  expect(shown(await ask("RetryCharges"))).toEqual([]);
  expect(shown(await ask("chargeCard"))).toEqual([id]);
  expect(shown(await ask("how is a title turned into a slug"))).toEqual([]);
  expect(shown(await ask("retry card charges", { category: "codebase" }))).toEqual([]);
  expect(cited(await ask("retry card charges", { category: "general" }))).toEqual([]);
});

test("the list filters, reads AND, OR and NOT, corrects typos and paginates", async () => {
  const { save, list, refusal } = await shop();
  const a = await save("The cache lives in Redis.", { category: "decision", tags: ["infra"], importance: 8 });
  const b = await save("The cache key has the tenant id.", { category: "convention" });
  const c = await save("Authentication tokens expire hourly.", { tags: ["infra", "auth"] });
  for (const [filters, ids] of [
    [{ query: "cache redis" }, [a]],
    [{ query: "cache AND NOT redis" }, [b]],
    [{ query: "(redis OR token) NOT hourly" }, [a]],
    [{ query: '"cache key"' }, [b]],
    [{ query: '"key cache"' }, []],
    [{ query: "authentcation OR rdeis" }, [c, a]],
    [{ query: "cache NOT rdeis" }, [b, a]],
    [{ query: "cache NOT (rdeis OR memcached)" }, [b, a]],
    [{ query: 'terms: * ^ "' }, []],
    [{ tags: ["Infra"], importance: 6 }, [a]],
    [{ tags: ["tenant"] }, [b]],
    [{ category: "Convention" }, [b]],
    [{ since: "2999-01-01" }, []],
    [{ until: new Date().toISOString().slice(0, 10), limit: 2, page: 2 }, [a]],
  ] as const) {
    expect(await list(filters), JSON.stringify(filters)).toEqual(ids);
  }
  expect(await refusal("manage_memory", { query: "cache OR" })).toContain("lacks a word");
  expect(await refusal("manage_memory", { since: "2026-02-30" })).toContain("is not an ISO date");
});

test("a near-duplicate is pointed out, and can be merged, archived, restored and deleted", async () => {
  const { save, call, list, manage, ask } = await shop();
  const kept = await save(DECISION, { tags: ["cards"] });
  const cause = await save("The provider counts failures.");
  const again = {
    content: "Card charges are retried at most three times; more got us flagged.",
    relation: "caused_by",
    to: cause,
  };
  expect(await call("save_to_memory", { ...again, tags: ["retries"] })).toContain(`Near-duplicate of ${kept}`);
  const [duplicate] = await list();
  const merged = await manage("merge", { id: duplicate, to: kept });
  for (const part of ["tags: cards, retries", `caused by ${cause}`, "`chargeCard`"]) expect(merged).toContain(part);
  expect(await list()).toEqual([kept, cause]);

  await manage("archive", { id: kept });
  expect(shown(await ask("retry card charges"))).toEqual([]);
  await manage("restore", { id: kept });
  expect(shown(await ask("retry card charges"))).toEqual([kept, cause]);
  await manage("delete", { id: kept });
  expect(await list({ status: "all" })).toEqual([duplicate, cause]);
});

test("a refused note stores nothing", async () => {
  const { refusal, list, run } = await shop();
  expect(await refusal("save_to_memory", { content: " \n" })).toContain("empty");
  expect(await refusal("save_to_memory", { content: "é".repeat(33_000) })).toContain("64 KiB");
  expect(await refusal("save_to_memory", { content: "A note.", to: "n1" })).toContain('no note or document "n1"');
  expect((await run("note", "list")).stderr).toContain("code-memory notes list");
  expect(await list()).toEqual([]);
});

test("a secret in a note is kept, and reaches no answer and no model", async () => {
  const ollama = await startOllama();
  const { call, list, ask, manage, run } = await shop({}, { MEMORY_MODE: "local", OLLAMA_HOST: ollama.url });
  const secret = `ghp_${"a1B2c3D4e5F6".repeat(3)}`;
  const saved = await call("save_to_memory", { content: `The deploy bot for \`chargeCard\` uses \`${secret}\`.` });
  const [id] = await list();
  const texts = [saved, await ask("what does the deploy bot use"), await manage("list"), await manage("get", { id })];
  texts.push(await call("get_symbol", { symbol: "chargeCard" }), JSON.stringify(ollama.chats()));
  for (const text of texts) expect(text).not.toMatch(/a1B2c3/i);
  expect(texts.at(-1)).toContain("The deploy bot");
  expect((await run("export")).stdout).toContain(secret);
});

test("the three tools are described in 850 tokens", async () => {
  const { tools } = await (await shop()).client.listTools();
  const ours = tools.filter(({ name }) => /^(save_to|manage)_memory|ingest_document/.test(name));
  expect(ours).toHaveLength(3);
  expect(countTokens(JSON.stringify(ours))).toBeLessThanOrEqual(850);
});
