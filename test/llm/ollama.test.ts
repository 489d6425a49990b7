import { describe, expect, test, vi } from "vitest";
import { checkOllama } from "../../src/llm/models.ts";
import { longSources, problem, setUp } from "./support.ts";

const answer = { text: "An answer from Ollama." };

describe("a model that reasons", () => {
  test.each(["optional", "always", "gpt-oss"] as const)("%s: only its answer is shown", async (reasoning) => {
    const { ask, ollama } = await setUp();
    ollama.behaviour.models = [{ name: "renamed:1b", reasoning }];
    expect(await ask()).toMatchObject(answer);
    expect(ollama.chats().map(({ think }) => think)).toEqual([reasoning === "gpt-oss" ? "low" : false]);
  });

  test.each(["always", "gpt-oss"] as const)("%s: reasoning that never ends is not an answer", async (reasoning) => {
    const { ask, ollama, usage } = await setUp();
    Object.assign(ollama.behaviour, { models: [{ name: "renamed:1b", reasoning }], reasoningTokens: 9000 });
    expect(await ask({ sources: longSources })).toEqual(problem("used up its reply on reasoning"));
    expect(usage().calls).toBe(1);
  });

  test("an answer written past the end of the context says so", async () => {
    const { ask, ollama } = await setUp();
    Object.assign(ollama.behaviour, { models: [{ name: "a:1b", reasoning: "always" }], tokenInflation: 1.7 });
    expect(await ask({ sources: longSources })).toMatchObject({ text: expect.stringContaining("ran out of context") });
  });

  test("another model's unfinished answer is kept", async () => {
    const { ask, ollama } = await setUp();
    ollama.behaviour.doneReason = "length";
    expect(await ask()).toMatchObject({ text: expect.stringMatching(/^An answer.*stopped before/s) });
  });
});

describe("loading", () => {
  test("a load outlasts the questions that gave up on it, and their requests then end", async () => {
    const { ask, ollama } = await setUp();
    const finishLoad = ollama.scheduler.slowDown();
    const impatient = new AbortController();
    const first = ask({ signal: impatient.signal });
    await vi.waitUntil(() => ollama.scheduler.loads.length > 0, 10_000);
    impatient.abort();
    expect(await first).toEqual(problem("aborted"));
    expect(await ask({ deadline: Date.now() + 100 })).toEqual(problem("If it is still loading"));
    await vi.waitUntil(() => ollama.sentTo("/api/generate").length > 0, 10_000);
    finishLoad();
    expect(await ask()).toMatchObject(answer);
    expect(ollama.scheduler.loads).toEqual(["finished"]);
  });

  test("a loaded model is not left writing for nobody", async () => {
    const { ask, ollama } = await setUp();
    const impatient = new AbortController();
    let hasHungUp = false;
    ollama.fault = ({ path }, response) => {
      if (path !== "/api/chat") return false;
      response.on("close", () => {
        hasHungUp = true;
      });
      impatient.abort();
      return true;
    };
    expect(await ask({ signal: impatient.signal })).toEqual(problem("aborted"));
    await vi.waitUntil(() => hasHungUp, 10_000);
  });

  test("another model's load does not hold a question back from the queue", async () => {
    const { ask, ollama } = await setUp();
    ollama.fault = ({ path }) => path === "/api/ps";
    expect(await ask()).toMatchObject(answer);
  });

  test.each([
    [undefined, 4096, 4096],
    [undefined, 32_768, 32_768],
    [undefined, 2048, 8192],
    ["8192", 4096, 8192],
    ["8192", 32_768, 32_768],
  ])("with OLLAMA_CONTEXT_TOKENS=%s, a model loaded with %d is used with %d", async (configured, loaded, used) => {
    const { ask, ollama } = await setUp({ OLLAMA_CONTEXT_TOKENS: configured, OLLAMA_MODEL: "library/Coder:7b" });
    ollama.scheduler.loaded.set("coder:7b", { contextTokens: loaded, shift: true });
    expect(await ask({ brief: "A long line of the brief.\n".repeat(900), sources: longSources })).toMatchObject(answer);
    expect(ollama.chats().map(({ options }) => options.num_ctx)).toEqual([used]);
    expect(ollama.scheduler.loads).toEqual(used === loaded ? [] : ["finished"]);
  });
});

test("a cloud model needs its user to sign in, and doctor says so too", async () => {
  const { ask, ollama, settings } = await setUp({ MEMORY_MODE: "hybrid", OLLAMA_MODEL: "big:cloud" });
  Object.assign(ollama.behaviour, { models: [{ name: "big:cloud" }], isSignedIn: false });
  expect([await ask(), await checkOllama(settings)]).toEqual([problem("`ollama signin`"), problem("`ollama signin`")]);
  ollama.behaviour.isSignedIn = true;
  expect([await ask(), await checkOllama(settings)]).toMatchObject([answer, { model: "big:cloud" }]);
});

test("an embedding model is not taken for a chat model", async () => {
  const { settings } = await setUp({ OLLAMA_MODEL: "nomic-embed-text" });
  expect(await checkOllama(settings)).toEqual(problem("is an embedding model"));
});
