import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { builtinModel, loadModel } from "../../src/embed/builtin.ts";
import { decodeModel, encodeModel } from "../../src/embed/builtin-file.ts";
import { dot, normalise } from "../../src/embed/vector.ts";
import { packagePath } from "../../src/process/package.ts";
import { countTerms, termsOf } from "../../src/terms/terms.ts";

describe("a model file", () => {
  const dimensions = 64;
  const vectors = {
    dimensions,
    terms: ["open", "close", "文件"],
    scales: Float32Array.of(0.5, 2, 0.25),
    rows: Int8Array.from({ length: 3 * dimensions }, (_, at) => ((at * 37) % 255) - 127),
  };
  const rowOf = (term: number) => vectors.rows.subarray(term * dimensions, (term + 1) * dimensions);
  const model = loadModel(encodeModel(vectors));

  test("gives back what was written, wherever in memory it starts", () => {
    const shifted = Buffer.concat([Buffer.alloc(1), encodeModel(vectors)]).subarray(1);
    expect(decodeModel(shifted)).toMatchObject(vectors);
    expect(model.terms).toEqual(vectors.terms);
  });

  test("has an id that changes with the weights", () => {
    expect(loadModel(encodeModel(vectors)).id).toBe(model.id);
    expect(loadModel(encodeModel({ ...vectors, rows: vectors.rows.with(5, 0) })).id).not.toBe(model.id);
  });

  test("embeds a text as the sum of its terms, each weighted by the square root of its count", () => {
    const sum = Float32Array.from(rowOf(0), (value, at) => 2 * 0.5 * value + 2 * rowOf(1)[at]!);
    const embedded = model.embed(countTerms("open open open open close unheard"));
    expect([...embedded]).toEqual([...normalise(sum)].map((value) => expect.closeTo(value, 5)));
  });

  test("gives an unknown term no vector, weight or similarity", () => {
    expect(model.embed(countTerms("unheard"))).toEqual(new Float32Array(dimensions));
    expect([model.hasTerm("unheard"), model.weight("unheard"), model.similarity("open", "unheard")]).toEqual([
      false,
      0,
      0,
    ]);
  });
});

describe("the shipped model", () => {
  const model = builtinModel();
  const termOf = (word: string) => termsOf(word)[0]!;

  test("fits in 8 MB", () => {
    expect(readFileSync(packagePath("model", "embedding.bin")).length).toBeLessThanOrEqual(8_000_000);
  });

  test.each([
    ["authentication", "login"],
    ["authentication", "auth"],
    ["config", "cfg"],
    ["context", "ctx"],
    ["message", "msg"],
    ["database", "db"],
    ["delete", "remove"],
    ["retry", "backoff"],
  ])("puts %s nearer to %s than to 99 terms in 100", (word, neighbour) => {
    const similarity = model.similarity(termOf(word), termOf(neighbour));
    const nearer = model.terms.filter((term) => model.similarity(termOf(word), term) >= similarity);
    expect(nearer.length).toBeLessThan(model.terms.length / 100);
  });

  test("weighs a topic above a filler word", () => {
    expect(model.weight(termOf("encryption"))).toBeGreaterThan(2 * model.weight("the"));
  });

  const functions = {
    login: "def login(user, password): return check_password(user.password_hash, password)",
    backoff: "function backoff(attempt) { return sleep(baseDelay * 2 ** attempt + jitter()); }",
    thumbnail: "func thumbnail(img Bitmap, width, height int) Bitmap { return scale(img, width, height) }",
    purge: "fn purge(&mut self) { self.lru.retain(|entry| entry.ttl > now()); }",
  };

  test.each([
    ["how does authentication work", "login"],
    ["retry after a failure", "backoff"],
    ["resize an image", "thumbnail"],
    ["cache expiry and eviction", "purge"],
  ])("answers '%s' with code that shares no word with it", (question, expected) => {
    const asked = model.embed(countTerms(question));
    const cosines = Object.entries(functions).map(([name, code]) => ({
      name,
      cosine: dot(asked, model.embed(countTerms(code))),
    }));
    expect(cosines.sort((a, b) => b.cosine - a.cosine)[0]!.name).toBe(expected);
  });
});
