import { describe, expect, test } from "vitest";
import { SECTION_TITLES } from "../../src/brief/outline.ts";
import { rewriteBrief } from "../../src/brief/rewrite.ts";
import { describeModels } from "../../src/llm/models.ts";
import { routeBrief } from "../../src/llm/router.ts";
import { settingsWith } from "../support/settings.ts";
import { sendJson } from "../support/stand-in.ts";
import { longSources, problem, setUp } from "./support.ts";

const answer = { text: "An answer from DeepSeek." };
const withModel = (name: string) => setUp({ MEMORY_MODE: "cloud", DEEPSEEK_MODEL: name });

describe("other servers' models", () => {
  test.each([
    ["deepseek/deepseek-v4", 1, 1],
    ["deepseek/deepseek-r1", 3, 2],
    ["deepseek-on-a-strict-server", 2, 1],
    ["gpt-5", 3, 1],
    ["o1-mini", 5, 1],
    ["magistral", 2, 2],
  ])("%s answers after %d requests, %d of them paid for, and then at once", async (name, requests, calls) => {
    const { ask, deepSeek, usage } = await withModel(name);
    expect(await ask()).toMatchObject(answer);
    expect([deepSeek.chats().length, usage().calls]).toEqual([requests, calls]);
    expect(await ask()).toMatchObject(answer);
    expect(deepSeek.chats()).toHaveLength(requests + 1);
    expect(JSON.stringify(deepSeek.chats().at(-1))).toMatch(/A shop\..*Who logs in/);
  });

  test("reasoning in the text is removed, and reasoning that never ends is a problem", async () => {
    const { ask, deepSeek } = await withModel("qwq");
    expect(await ask()).toEqual(problem("used up its reply on reasoning"));
    deepSeek.behaviour.reasoningTokens = 100;
    expect(await ask()).toMatchObject(answer);
  });

  test("a refusal that nothing cures is not sent for ever", async () => {
    const { ask, deepSeek } = await withModel("gpt-5");
    deepSeek.fault = (_, response) => sendJson(response, 400, [{ error: { message: "Bad temperature." } }]);
    expect(await ask()).toEqual(problem("400: Bad temperature)"));
    expect(deepSeek.chats()).toHaveLength(2);
  });

  test("a model's own refusal is quoted", async () => {
    const { ask, deepSeek } = await withModel("gpt-5");
    deepSeek.fault = (_, response) =>
      sendJson(response, 200, { choices: [{ message: { content: null, refusal: "I cannot help." } }] });
    expect(await ask()).toEqual(problem("I cannot help."));
  });

  test("an exhausted quota is not retried", async () => {
    const { ask, deepSeek } = await withModel("gpt-5");
    deepSeek.behaviour.hasCredit = false;
    expect(await ask()).toEqual(problem("out of credit"));
    expect(deepSeek.requests).toHaveLength(1);
  });
});

describe("without a key", () => {
  const keyless = (mode: string) => setUp({ MEMORY_MODE: mode, DEEPSEEK_API_KEY: undefined });

  test.each(["cloud", "hybrid"])("%s mode uses a server that needs none, at no cost", async (mode) => {
    const { ask, deepSeek, usage, settings } = await keyless(mode);
    deepSeek.behaviour.keyGuards = "nothing";
    expect(await ask({ useCloud: true })).toMatchObject(answer);
    expect(deepSeek.requests.filter(({ headers }) => "authorization" in headers)).toEqual([]);
    expect(usage()).toMatchObject({ calls: 1, costUsd: 0 });
    expect(describeModels(settings)).toContain(deepSeek.url);
  });

  test("local mode does not use it", async () => {
    const { ask, deepSeek } = await keyless("local");
    deepSeek.behaviour.keyGuards = "nothing";
    expect(await ask({ useCloud: true })).toMatchObject({ model: "coder:7b" });
    expect(deepSeek.requests).toEqual([]);
  });

  test.each([
    ["everything", 0],
    ["calls", 1],
  ] as const)("where %s needs one, hybrid mode asks Ollama, having sent %d prompts", async (keyGuards, prompts) => {
    const { ask, deepSeek } = await keyless("hybrid");
    deepSeek.behaviour.keyGuards = keyGuards;
    const text = expect.stringContaining("DEEPSEEK_API_KEY is not set");
    expect(await ask({ useCloud: true })).toEqual({ model: "coder:7b", text });
    expect(deepSeek.chats()).toHaveLength(prompts);
  });

  test("cloud mode says that a key is needed", async () => {
    expect(await (await keyless("cloud")).ask()).toEqual(problem("DEEPSEEK_API_KEY is not set"));
  });

  test.each([undefined, "https://api.deepseek.com/v1/"])("DeepSeek's own server (%s) is not even tried", (url) => {
    const settings = (mode: string) => settingsWith({ MEMORY_MODE: mode, DEEPSEEK_BASE_URL: url });
    expect(routeBrief(settings("hybrid")).provider).toBe("ollama");
    expect(describeModels(settings("cloud"))).toBe("cloud: DEEPSEEK_API_KEY is not set");
  });
});

test("a prompt that is too long for a small server shrinks each time, though it was within our own limit", async () => {
  const { ask, deepSeek, settings, memory } = await withModel("deepseek-flash");
  deepSeek.fault = ({ body }, response) =>
    body.messages[1].content.length > 4000 &&
    sendJson(response, 400, { error: { message: "request exceeds the available context size" } });
  expect(await ask({ sources: longSources.slice(0, 1) })).toMatchObject(answer);

  deepSeek.behaviour.reply = SECTION_TITLES.map((title) => `## ${title}\nText.`).join("\n");
  const draft = { content: deepSeek.behaviour.reply, evidence: longSources[0]!.text };
  const caller = { settings, memory, workspaceId: "w", deadline: Number.POSITIVE_INFINITY };
  expect((await rewriteBrief(caller, draft)).author).toBe("deepseek-flash");
});
