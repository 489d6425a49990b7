import fc from "fast-check";
import { expect, test } from "vitest";
import { Lexicon } from "../../src/terms/lexicon.ts";
import { termsOf } from "../../src/terms/terms.ts";

test.each([
  ["getURLs HTTPServer", ["get", "url", "geturl", "http", "server", "httpserver"]],
  ["pick_model pickModel", ["pick", "model", "pickmodel", "pick", "model", "pickmodel"]],
  ["réduction x 退款通知", ["reduct", "退款", "款通", "通知"]],
])("the terms of %s", (text, terms) => {
  expect(termsOf(text)).toEqual(terms);
});

test("a lexicon finds the terms that termsOf does, however many words it has seen", () => {
  const lexicon = new Lexicon();
  const agrees = (text: string) => {
    const found: number[] = [];
    lexicon.appendTermIds(text, found);
    expect(found.map((number) => lexicon.terms[number])).toEqual(termsOf(text));
  };
  agrees(Array.from({ length: 20_000 }, (_, at) => `word${(at % 9000).toString(36)}_Part`).join(" "));
  fc.assert(fc.property(fc.oneof(fc.string({ maxLength: 200 }), fc.string({ unit: "grapheme" })), agrees));
});
