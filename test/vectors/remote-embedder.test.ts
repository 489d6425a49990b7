/** EMBEDDING_PROVIDER, through real servers and commands. */

import { readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { normalise } from "../../src/embed/vector.ts";
import { startDeepSeek } from "../support/deepseek.ts";
import { type Files, writeFiles } from "../support/files.ts";
import { startOllama } from "../support/ollama.ts";
import { cited, project } from "../support/server.ts";
import { sendJson, wordVector } from "../support/stand-in.ts";
import { eventually, LIBRARY, SHOP } from "./support.ts";

const FALLBACK = "The built-in embedding model was used.";
/** 113 passages. */
const FILES = { ...SHOP, "sort.py": LIBRARY["sort.py"]! };

/** Only the stand-in knows that "zorblat" means "password". */
async function withOllama(files: Files = FILES, variables: Record<string, string> = {}) {
  const ollama = await startOllama({ synonyms: { zorblat: "password" }, dimensions: 256 });
  const embedder = { EMBEDDING_PROVIDER: "ollama", EMBEDDING_MODEL: "nomic-embed-text", OLLAMA_HOST: ollama.url };
  /** The passages that have been sent since the last call. */
  const takeSent = () => {
    const inputs: string[] = ollama.sentTo("/api/embed").flatMap(({ input }) => input);
    ollama.requests.length = 0;
    return inputs.flatMap((input) => input.split("search_document: ").slice(1));
  };
  return { ollama, takeSent, ...project(files, { ...embedder, ...variables }) };
}

test("a server embeds in the background, fills Chroma with the result, and sends only what an edit changes", async () => {
  const { serve, root, takeSent } = await withOllama(FILES, { VECTOR_STORE: "auto" });
  const server = await serve();
  await server.call("scan_workspace");
  await eventually(async () => expect(await server.call("get_status")).toMatch(/113 vectors; model nomic-embed-text/));
  expect(cited(await server.ask("zorblat"))[0]).toBe("login auth.py:1");
  expect(takeSent()).toHaveLength(113);

  writeFiles(root, { "auth.py": `def logout():\n    pass\n\n${SHOP["auth.py"]}` });
  await eventually(async () => expect(cited(await server.ask("zorblat"))[0]).toBe("login auth.py:4"));
  await eventually(async () => expect(await server.call("get_status")).toContain("in sync with 114 vectors"));
  expect(takeSent()).toEqual(["logout\ndef logout():\n    pass"]);
});

test("the scan command waits for the embedder, and neither a rebuild nor a rename embeds again", async () => {
  const secret = ["ghp", "a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8"].join("_");
  const source = `class Client:\n    token = "${secret}"\n\n    def close(self):\n        pass\n`;
  const { json, run, root, takeSent } = await withOllama({ ...FILES, "client.py": source });
  await json("scan");
  const sent = takeSent();
  expect(sent).toContain("Client.close\n    def close(self):\n        pass");
  expect(sent.filter((text) => text.includes("def close"))).toHaveLength(1);
  expect(sent.join()).not.toContain(secret);

  renameSync(join(root, "auth.py"), join(root, "users.py"));
  await json("scan", "--force");
  const { stdout } = await run("search", "zorblat");
  expect(cited(stdout)[0]).toBe("login users.py:1");
  expect(stdout).not.toContain(FALLBACK);
  expect(takeSent()).toEqual([]);
});

test("two commands at once embed each passage once", async () => {
  const { json, takeSent } = await withOllama();
  await Promise.all([json("scan"), json("scan")]);
  expect(takeSent()).toHaveLength(113);
});

test("an embedder that goes away halfway costs no finished work, and questions say why they do without it", async () => {
  const { ollama, run, json, serve, takeSent } = await withOllama();
  // The first request only checks the model, and two batches follow.
  ollama.fault = (_, response) => ollama.sentTo("/api/embed").length > 3 && Boolean(response.destroy());
  const { code, stderr } = await run("scan");
  expect([code, stderr]).toEqual([1, expect.stringContaining("is indexed, but embedding failed. Ollama is not")]);
  expect(ollama.sentTo("/api/embed")).toHaveLength(6);

  const server = await serve();
  const answer = await server.ask("check the password");
  expect(cited(answer)[0]).toBe("login auth.py:1");
  expect(answer.split("\n").filter((line) => line.startsWith(FALLBACK))).toHaveLength(1);
  await eventually(async () => expect(await server.ask("password")).toContain(`${FALLBACK} Ollama is not reachable`));
  expect(await server.call("get_status")).toMatch(/Embedder: ollama nomic-embed-text, \d+ of 113 .* not reachable/);
  await server.client.close();

  ollama.fault = undefined;
  takeSent();
  await json("scan");
  expect(takeSent()).toHaveLength(113 - 2 * 31);
});

test("inputs that are too long or refused outright neither stop the rest nor are sent again", async () => {
  const long = `def report():\n${"    print(quarterly_figures)\n".repeat(80)}`;
  const { ollama, json, run, takeSent } = await withOllama({ ...FILES, "report.py": long });
  ollama.behaviour.longestInput = 500;
  ollama.fault = ({ body }, response) =>
    body?.input?.join().includes("smtp") && sendJson(response, 400, { error: "bad input" });
  await json("scan");
  takeSent();
  await json("scan");
  expect(cited((await run("search", "zorblat")).stdout)[0]).toBe("login auth.py:1");
  expect(cited((await run("search", "send an email")).stdout)[0]).toBe("send mail.py:1");
  expect(takeSent()).toEqual([]);
});

test("a change of dimension, of the model behind a name, or of the name embeds everything again", async () => {
  const { ollama, serve, home, takeSent } = await withOllama(FILES, { EMBEDDING_MODEL: "" });
  writeFiles(home, { ".env": "EMBEDDING_MODEL=nomic-embed-text" });
  const server = await serve();
  const expectAllEmbedded = async () => {
    await eventually(async () => {
      const answer = await server.ask("zorblat");
      expect(answer).not.toContain(FALLBACK);
      return answer;
    }).then((answer) => expect(cited(answer)[0]).toBe("login auth.py:1"));
    expect(takeSent()).toHaveLength(113);
  };
  await expectAllEmbedded();
  ollama.behaviour.dimensions = 300;
  await expectAllEmbedded();
  ollama.fault = ({ path, body }, response) =>
    path === "/api/embed" &&
    sendJson(response, 200, {
      embeddings: body.input.map((text: string) => wordVector(text, 300, ollama.behaviour.synonyms).reverse()),
    });
  await expectAllEmbedded();
  writeFiles(home, { ".env": "EMBEDDING_MODEL=nomic-embed-text:latest" });
  await expectAllEmbedded();
});

test("a model that changes in the middle of a scan leaves none of the old one's vectors", async () => {
  const { ollama, json, run } = await withOllama();
  ollama.fault = () => {
    if (ollama.sentTo("/api/embed").length === 3) ollama.behaviour.dimensions = 300;
    return false;
  };
  await json("scan");
  expect((await json("status")).vectors.model).toMatch(/^nomic-embed-text/);
  expect(cited((await run("search", "zorblat")).stdout)[0]).toBe("login auth.py:1");
});

test("a damaged cache is begun again", async () => {
  const { json, home, takeSent } = await withOllama(SHOP);
  const folder = join(home, "workspaces", (await json("scan")).workspace.id);
  const cache = readdirSync(folder).find((name) => /^embeddings-\w+\.db$/.test(name))!;
  writeFileSync(join(folder, cache), Buffer.alloc(8192, 0xab));
  await json("scan");
  expect(takeSent()).toHaveLength(6);
});

test("an OpenAI-compatible server embeds too", async () => {
  const { url, apiKey, sentTo } = await startDeepSeek();
  const embedder = { EMBEDDING_PROVIDER: "openai", EMBEDDING_MODEL: "small", EMBEDDING_BASE_URL: url };
  const { run } = project(SHOP, { ...embedder, EMBEDDING_API_KEY: apiKey });
  const { stdout } = await run("search", "check the password");
  expect(cited(stdout)[0]).toBe("login auth.py:1");
  expect(stdout).not.toContain(FALLBACK);
  expect(sentTo("/embeddings").at(-1).input).toContain("check the password");
});

test("local mode sends nothing to a model that Ollama runs on another machine", async () => {
  const { ollama, serve, run } = await withOllama(SHOP, { MEMORY_MODE: "local" });
  ollama.behaviour.models = [{ name: "nomic-embed-text:latest", remoteHost: "https://cloud.example" }];
  expect((await run("scan")).stderr).toContain("nothing leaves this machine in local mode");
  const server = await serve();
  await eventually(async () => expect(await server.ask("check the password")).toContain("runs in Ollama's cloud"));
  expect(ollama.sentTo("/api/embed")).toEqual([]);
});

test("an embedder whose cosines all lie between 0.6 and 0.9 ranks as well as one that uses the whole range", async () => {
  const wide = await withOllama();
  const narrow = await withOllama();
  const embedBetween = ({ ollama }: typeof wide, least: number, most: number) => {
    // All texts share one direction, and their words add to that; the rest of a question's length meets no passage.
    const embed = (text: string) => {
      const words = wordVector(text.replace(/^search_\w+: /, ""), 1024, ollama.behaviour.synonyms);
      const rest = text.startsWith("search_query") ? [1 - most, 0] : [0, 1 - most];
      const meaning = [...normalise(Float32Array.from(words))].map((value) => value * Math.sqrt(most - least));
      return [...[least, ...rest].map(Math.sqrt), ...meaning];
    };
    ollama.fault = ({ path, body }, response) =>
      path === "/api/embed" && sendJson(response, 200, { embeddings: body.input.map(embed) });
  };
  embedBetween(wide, 0, 1);
  embedBetween(narrow, 0.61, 0.89);
  await Promise.all([wide.json("scan"), narrow.json("scan")]);
  const [usual, server] = await Promise.all([wide.serve(), narrow.serve()]);

  for (const [question, best] of [
    ["zorblat", "login auth.py:1"],
    ["where are the prices added up", "total cart.py:1"],
    ["sort_image_queue", expect.stringContaining("sort_image_queue")],
  ]) {
    const answer = await server.ask(question);
    expect(cited(answer)[0]).toEqual(best);
    expect(cited(answer)).toEqual(cited(await usual.ask(question)));
    const cosines = [...answer.matchAll(/\((\d\.\d\d)\)$/gm)].map(([, distance]) => 1 - Number(distance) ** 2 / 2);
    expect(cosines.filter((cosine) => cosine < 0.6 || cosine > 0.9)).toEqual([]);
  }
  expect(await server.ask("walrus trombone")).toMatch(/Nothing in .* matches|Weak matches/);
});
