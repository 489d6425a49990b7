import { expect, test } from "vitest";
import { SHOP } from "../brief/shop.ts";
import { writeFiles } from "../support/files.ts";
import { startModels } from "../support/models.ts";
import { cited, project } from "../support/server.ts";
import { type Fault, sendJson } from "../support/stand-in.ts";

const PLAIN = "how is a credit card charged?";
const ARCHITECTURAL = "is charging the card in placeOrder a good design?";
const LONG = `how is a credit card charged ${"when the customer places an order ".repeat(6)}`;
const CARD = "chargeCard src/payments/card.ts:2";
const BRIEF = "A bakery's shop.";

/** A server whose brief is locked already, so that every call to a model is for an answer. */
async function serveShop(mode: string, settings: Record<string, string> = {}) {
  const { ollama, deepSeek, variables } = await startModels();
  const shop = project(SHOP, { ...variables, MEMORY_MODE: mode, ...settings });
  await shop.run("update-brief", "--new-content", BRIEF);
  const server = await shop.serve();
  const writerOf = async (question: string, args = {}) =>
    /^An answer from (\w+)/.exec(await server.ask(question, args))?.[1];
  return { ollama, deepSeek, shop, writerOf, ...server };
}

test("hybrid mode follows use_cloud, then architecture words, then length", async () => {
  const { writerOf, deepSeek } = await serveShop("hybrid", { ENABLE_DEEPSEEK_PRO: "true" });
  expect(await writerOf(PLAIN)).toBe("Ollama");
  expect(await writerOf(ARCHITECTURAL, { use_cloud: false })).toBe("Ollama");
  expect(await writerOf(PLAIN, { use_cloud: true })).toBe("DeepSeek");
  expect(await writerOf(ARCHITECTURAL)).toBe("DeepSeek");
  expect(await writerOf(LONG)).toBe("DeepSeek");
  expect(deepSeek.chats().map(({ model }) => model)).toEqual(["deepseek-flash", "deepseek-v4-pro", "deepseek-flash"]);
});

test("the architecture words are a setting", async () => {
  const { writerOf } = await serveShop("hybrid", { ARCHITECTURE_WORDS: "credit" });
  expect([await writerOf(PLAIN), await writerOf(ARCHITECTURAL)]).toEqual(["DeepSeek", "Ollama"]);
});

test("cloud mode asks DeepSeek unless use_cloud is false", async () => {
  const { writerOf } = await serveShop("cloud");
  expect([await writerOf(PLAIN), await writerOf(PLAIN, { use_cloud: false })]).toEqual(["DeepSeek", "Ollama"]);
});

test("local mode reaches no cloud: not by use_cloud, a question's words, the brief or Ollama's own", async () => {
  const { writerOf, ask, refusal, ollama, deepSeek } = await serveShop("local", { OLLAMA_MODEL: "coder:7b" });
  expect(await ask(ARCHITECTURAL, { use_cloud: true })).toMatch(/^An answer from Ollama[\s\S]*use_cloud was ignored/);
  expect(await writerOf(LONG)).toBe("Ollama");

  ollama.behaviour.models = [{ name: "coder:7b", remoteHost: "https://ollama.com" }];
  const answer = await ask(PLAIN);
  expect(answer).toContain("runs in Ollama's cloud");
  expect(cited(answer)).toContain(CARD);
  expect(await refusal("update_brief")).toContain("runs in Ollama's cloud");
  expect(ollama.chats()).toHaveLength(2);
  expect(deepSeek.requests).toEqual([]);
});

test("no model is called for a bare symbol, for sources only, or when nothing matches", async () => {
  const { ask, writerOf, ollama, deepSeek } = await serveShop("hybrid");
  expect(cited(await ask("chargeCard"))[0]).toBe(CARD);
  expect(cited(await ask(PLAIN, { synthesize: false }))).toContain(CARD);
  expect(cited(await ask("zqxjkv wvbnmq", { synthesize: true }))).toEqual([]);
  expect([...ollama.requests, ...deepSeek.requests]).toEqual([]);
  expect(await writerOf("chargeCard", { synthesize: true })).toBe("Ollama");
});

test("every call starts with the same bytes, across edits and processes, and usage shows the cache hits", async () => {
  const { ask, call, deepSeek, shop } = await serveShop("cloud", { DEEPSEEK_OFF_PEAK_FACTOR: "1" });
  await ask(PLAIN);
  writeFiles(shop.root, { "src/payments/cash.ts": "export function takeCash() {}\n" });
  await call("scan_workspace");
  await ask("where is an order recorded?");
  await shop.run("ask", "what starts the shop?");
  await ask(PLAIN, { use_cloud: false });

  const [prefix, ...others] = deepSeek.chats().map(({ messages }) => messages[0].content);
  expect(prefix).toContain(BRIEF);
  expect(others).toEqual([prefix, prefix]);
  expect(deepSeek.chats()[0].messages[1].content).toMatch(/return \{ paid: amount \}[\s\S]*credit card charged\?$/);

  const { byModel, byWorkspace, byDay, total } = await shop.json("usage", "--period", "week");
  const [cloud, local] = byModel;
  expect(cloud).toMatchObject({ name: "deepseek-flash", calls: 3, cachedTokens: Math.ceil(prefix.length / 4) });
  const { inputTokens, cachedTokens, outputTokens } = cloud;
  const cost = (cachedTokens * 0.006 + (inputTokens - cachedTokens) * 0.3 + outputTokens * 1.2) / 1e6;
  expect(total.costUsd).toBeCloseTo(cost, 12);
  expect(local).toMatchObject({ name: "coder:7b", calls: 1, costUsd: 0 });
  expect(byWorkspace).toMatchObject([{ name: shop.root, calls: 4 }]);
  expect(byDay.length).toBeGreaterThan(0);

  expect((await shop.run("usage")).stdout).toMatch(/^ {2}deepseek-flash +3 .*% .*\$0\.000\d$/m);
  expect((await shop.run("usage", "--to", "2020-01-01")).stdout).toMatch(/^No model calls/);
  expect(await shop.run("usage", "--from", "yesterday")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not a date"),
  });
  expect(await call("get_status")).toContain("4 model calls");
});

test("citations that match no source are removed", async () => {
  const { ask, ollama } = await serveShop("local");
  ollama.behaviour.reply =
    "Charged at #src/payments/card.ts:3, logged (#src/log.ts:7) and sent (#src/payments/card.ts:90).";
  expect(await ask(PLAIN)).toMatch(/^Charged at #src\/payments\/card.ts:3, logged and sent\.\n\n\(Removed 2 citations/);
});

test("the prompt is sized to the model's context", async () => {
  const { ask, call, ollama, shop } = await serveShop("local");
  ollama.behaviour.models = [{ name: "tiny", contextLength: 2048 }];
  await call("update_brief", { new_content: "A long brief about bread.\n".repeat(1000) });
  writeFiles(shop.root, { "src/card.ts": `function chargeCreditCard() {\n${"  charge(card);\n".repeat(2000)}}\n` });
  await call("scan_workspace");
  expect(await ask(PLAIN)).toMatch(/^An answer from Ollama/);
  expect(ollama.chats()).toMatchObject([{ options: { num_ctx: 2048 } }]);
});

test("a model that fails leaves the sources, and one line on what to fix", async () => {
  const { ask, ollama, deepSeek, shop } = await serveShop("hybrid", { OLLAMA_MODEL: "absent" });
  const lastLine = async (use_cloud: boolean, asking = ask) => {
    const answer = await asking(PLAIN, { use_cloud });
    expect(cited(answer)).toContain(CARD);
    return answer.split("\n").at(-1);
  };
  expect(await lastLine(false)).toContain("Run `ollama pull absent`");
  await ollama.stop();
  expect(await lastLine(false)).toContain("Ollama is not reachable");

  deepSeek.behaviour.reply = null;
  expect(await lastLine(true)).toContain("returned an empty answer");
  const outOfCredit: Fault = (_, response) => sendJson(response, 402, { error: { message: "Insufficient Balance" } });
  deepSeek.fault = outOfCredit;
  expect(await lastLine(true)).toContain("out of credit");
  deepSeek.fault = () => true;
  const withShortTimeout = await shop.serve({ env: { LLM_TIMEOUT_MS: "300" } });
  expect(await lastLine(true, withShortTimeout.ask)).toContain("did not answer within 1 s");
});
