import { expect, test, vi } from "vitest";
import { remoteEmbedder } from "../../src/embed/remote.ts";
import { dot, normalise } from "../../src/embed/vector.ts";
import { startDeepSeek } from "../support/deepseek.ts";
import { startOllama } from "../support/ollama.ts";
import { settingsWith } from "../support/settings.ts";
import { sendJson, wordVector } from "../support/stand-in.ts";

async function withOllama(model = "nomic-embed-text") {
  const ollama = await startOllama();
  const settings = settingsWith({ OLLAMA_HOST: ollama.url, EMBEDDING_PROVIDER: "ollama", EMBEDDING_MODEL: model });
  const inputs = (): string[][] => ollama.sentTo("/api/embed").map((body) => body.input);
  return { ollama, inputs, embedder: remoteEmbedder(settings)! };
}

test("Ollama gets batches with the model's prefixes, and the vectors have length 1", async () => {
  const { embedder, inputs, ollama } = await withOllama();
  const query = (await embedder.embedQuery("log in")).vectors[0]!;
  expect(dot(query, query)).toBeCloseTo(1);
  expect((await embedder.embedDocuments(new Array(31).fill("def login"))).vectors).toHaveLength(31);
  expect(inputs().map((batch) => [batch.length, batch[0]])).toEqual([
    [2, "search_query: log in"],
    [32, "search_document: def login"],
  ]);
  expect(embedder.id).toBe(`ollama ${ollama.url} nomic-embed-text`);
});

test("an OpenAI-compatible server's vectors are put in the order of the inputs", async () => {
  const server = await startDeepSeek();
  const variables = { EMBEDDING_PROVIDER: "openai", EMBEDDING_MODEL: "m", EMBEDDING_BASE_URL: server.url };
  const embedder = remoteEmbedder(settingsWith({ ...variables, EMBEDDING_API_KEY: server.apiKey }))!;
  const expected = ["one", "two"].map((text) => normalise(Float32Array.from(wordVector(text, 48))));
  expect((await embedder.embedDocuments(["one", "two"])).vectors).toEqual(expected);
  await expect(remoteEmbedder(settingsWith(variables))!.embedQuery("one")).rejects.toThrow("Check EMBEDDING_API_KEY");
  expect(server.requests.at(-1)!.headers.authorization).toBeUndefined();
});

test("an input refused as too long is shortened, and the rest of its batch is not", async () => {
  const { embedder, ollama, inputs } = await withOllama();
  ollama.behaviour.longestInput = 500;
  const texts = ["fits ".repeat(90), "long ".repeat(900), "short"];
  const { vectors } = await embedder.embedDocuments(texts);
  expect(vectors).toHaveLength(3);
  expect([vectors[0], vectors[2]]).toEqual((await embedder.embedDocuments([texts[0]!, texts[2]!])).vectors);

  ollama.behaviour.longestInput = 0;
  const before = inputs().length;
  await expect(embedder.embedDocuments(texts)).rejects.toThrow("exceeds the context length");
  expect(inputs().length - before).toBeLessThan(10);
});

test("an input that is refused for any other reason gets a zero vector, unless every input is refused", async () => {
  const { embedder, ollama } = await withOllama();
  const refuse = (word: string) => {
    ollama.fault = ({ body }, response) =>
      body?.input?.join().includes(word) && sendJson(response, 400, { error: "bad input" });
  };
  refuse("poison");
  const { vectors } = await embedder.embedDocuments(["one", "poison", "two"]);
  expect(vectors.map((vector) => Math.round(dot(vector, vector)))).toEqual([1, 0, 1]);
  refuse("");
  await expect(embedder.embedDocuments(["one", "two"])).rejects.toThrow("400: bad input");
});

test("a failing server is tried three times, and a useless reply is refused", async () => {
  const { embedder, ollama, inputs } = await withOllama();
  ollama.fault = ({ path }, response) => path === "/api/embed" && sendJson(response, 503, { error: "busy" });
  await expect(embedder.embedQuery("a")).rejects.toThrow("503: busy");
  expect(inputs()).toHaveLength(3);
  for (const embeddings of [undefined, [[1]], [[1], [null]], [[1], [1, 2]], [[], []], [[0], [0]]]) {
    ollama.fault = (_, response) => sendJson(response, 200, { embeddings });
    await expect(embedder.embedDocuments(["a"])).rejects.toThrow("one vector of one size");
  }
  await ollama.stop();
  await expect(embedder.embedQuery("a")).rejects.toThrow("not reachable");
});

test("local mode sends nothing to a model that Ollama runs elsewhere", async () => {
  const { embedder, ollama, inputs } = await withOllama("innocent");
  ollama.behaviour.models = [{ name: "innocent:latest", remoteHost: "https://example.com" }];
  await expect(embedder.embedQuery("a")).rejects.toThrow("runs in Ollama's cloud");
  expect(inputs()).toEqual([]);
});

test("a set-up is checked before any request", () => {
  const check = (variables: Record<string, string>) => () => remoteEmbedder(settingsWith(variables));
  const elsewhere = { EMBEDDING_PROVIDER: "openai", EMBEDDING_MODEL: "m", EMBEDDING_BASE_URL: "https://api.example" };
  expect(check({})()).toBeUndefined();
  expect(check({ EMBEDDING_PROVIDER: "ollama" })).toThrow("needs EMBEDDING_MODEL");
  expect(check({ EMBEDDING_PROVIDER: "ollama", EMBEDDING_MODEL: "m:cloud" })).toThrow("Ollama's cloud");
  expect(check({ ...elsewhere, EMBEDDING_BASE_URL: "" })).toThrow("needs EMBEDDING_BASE_URL");
  expect(check(elsewhere)).toThrow("nothing leaves it in local mode");
  expect(check({ ...elsewhere, MEMORY_MODE: "off" })()?.id).toBe("openai https://api.example m");
});

test("giving up on a question does not abort the model's load", async () => {
  const { embedder, ollama, inputs } = await withOllama();
  const finishLoad = ollama.scheduler.slowDown();
  const impatient = new AbortController();
  const first = embedder.embedQuery("a", impatient.signal);
  await vi.waitUntil(() => ollama.scheduler.loads.length > 0, 10_000);
  impatient.abort();
  await expect(first).rejects.toThrow("aborted");
  await vi.waitUntil(() => inputs().length > 1, 10_000);
  finishLoad();
  expect((await embedder.embedQuery("a")).vectors).toHaveLength(1);
  expect(ollama.scheduler.loads).toEqual(["finished"]);
});
