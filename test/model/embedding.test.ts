import { describe, expect, test } from "vitest";
import { Dataset } from "../../model/embedding/dataset.ts";
import { evaluate } from "../../model/embedding/evaluate.ts";
import { pinnedPackages } from "../../model/embedding/packages.ts";
import { extractPairs, type Pair } from "../../model/embedding/pairs.ts";
import { RECIPE } from "../../model/embedding/recipe.ts";
import { sourceFiles } from "../../model/embedding/sources.ts";
import { train } from "../../model/embedding/train.ts";
import { loadModel } from "../../src/embed/builtin.ts";
import { countTerms } from "../../src/terms/terms.ts";
import { temporaryFolder } from "../support/files.ts";

describe("the corpus", () => {
  const source = `def sign_cookie(value, secret):
    """Protects a session against tampering. See the manual."""
    digest = hmac.new(secret, value, sha256)
    return value + separator + digest.hexdigest()
`;

  test("pairs a doc's first sentence, and a name, with the code that is left without it", async () => {
    const pairs = extractPairs(await sourceFiles(temporaryFolder({ "web/cookies.py": source })));
    const [doc, name] = ["doc", "name"].map((kind) => pairs.find((pair) => pair.kind === kind)!);
    expect(doc!.question).toEqual(countTerms("Protects a session against tampering"));
    expect([doc!.answer.has("hmac"), doc!.answer.has("tamper")]).toEqual([true, false]);
    expect(name!.question).toEqual(countTerms("sign_cookie"));
    expect([name!.answer.has("hmac"), name!.answer.has("cooki")]).toEqual([true, false]);
  });

  test("leaves out copies of other projects, tests and generated files", async () => {
    const root = temporaryFolder({
      "web/cookies.py": source,
      "web/_vendor/cookies.py": source,
      "third_party/cookies.py": source,
      "tests/cookies.py": source,
      "web/stubs.py": `# Generated: do not edit.\n${source}`,
    });
    expect((await sourceFiles(root)).map((file) => file.path)).toEqual(["web/cookies.py"]);
  });

  test("pins each package once, under a permissive licence", () => {
    const packages = pinnedPackages();
    const permissive =
      /^(MIT|X11|ISC|BSD-[23]-Clause|Apache-2\.0|BSL-1\.0|PSF-2\.0|Zlib|Unlicense|PostgreSQL|Ruby|SSH-OpenSSH)$/;
    const licences = packages.flatMap(({ licence }) => licence.split(/ (?:OR|AND) /));
    expect(licences.filter((licence) => !permissive.test(licence))).toEqual([]);
    expect(new Set(packages.map(({ sha256 }) => sha256)).size).toBe(packages.length);
  });
});

describe("training", () => {
  // Questions and answers share no term, so only what is learnt can match them.
  const topics = Array.from({ length: 12 }, (_, topic) => topic);
  const pairs: Pair[] = topics.flatMap((first) =>
    topics.slice(first + 1).map((second) => ({
      kind: "doc",
      language: "python",
      path: "topics.py",
      name: new Map(),
      question: countTerms(`word${first} word${second}`),
      answer: countTerms(`code${first} code${second}`),
    })),
  );
  const dataset = new Dataset();
  dataset.addPackage(pairs.filter((_, at) => at % 4 !== 0));
  const unseen = pairs.filter((_, at) => at % 4 === 0);
  const trained = (steps: number) => train(dataset, { ...RECIPE, dimensions: 32, batchSize: 32, steps }, () => {});

  test("learns to match pairs that it has not seen, where keywords cannot", async () => {
    const before = evaluate(loadModel(await trained(0)), [unseen]).entity;
    const after = evaluate(loadModel(await trained(200)), [unseen]).entity;
    expect(after.keywords).toBe(0);
    expect(before.vectors).toBeLessThan(0.5);
    expect(after.vectors).toBeGreaterThan(0.9);
  });

  test("gives the same bytes every time", async () => {
    expect(await trained(20)).toEqual(await trained(20));
  });

  test("refuses a corpus that cannot fill a batch", async () => {
    await expect(train(dataset, RECIPE, () => {})).rejects.toThrow("too few pairs");
  });
});
