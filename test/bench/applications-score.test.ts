import { expect, test } from "vitest";
import { citesDecidingLine } from "../../bench/applications/questions.ts";
import { compareRoutes, shapesOf } from "../../bench/applications/score-routes.ts";

const ANSWER = [
  "A notice that names #notice.ts:1",
  "`first` #app/(chat)/[id]/my page.ts:10 (0.10)",
  "  #app/(chat)/[id]/my page.ts:14 const text = `see #quoted.ts:7 here`;",
  "[commit 3f9a2c1] 2026-03-31 Not a source",
  "`second` #b.ts:20 (0.20)",
  "  function second()",
  "`GET /third` #c.ts:30 (0.30)",
  "  #locale.json:5 text",
  "`fourth` #d.ts:40 (0.40)",
  "  #d.ts:41 text",
].join("\n");

test.each([
  ["app/(chat)/[id]/my page.ts", 10, true],
  ["app/(chat)/[id]/my page.ts", 14, true],
  ["c.ts", 30, true],
  ["locale.json", 5, true],
  ["b.ts", 2, false],
  ["b.ts", 21, false],
  ["notice.ts", 1, false],
  ["quoted.ts", 7, false],
  ["d.ts", 40, false],
  ["d.ts", 41, false],
])("the first three sources cite %s:%i: %s", (path, line, expected) => {
  expect(citesDecidingLine(ANSWER, { [path]: [line] })).toBe(expected);
});

test.each(["/a/{id}", "a/:id/", "/a/<int:id>", "/a/[[...id]]", "/a/{id:[0-9]{2}}", "/a/*rest", "/a/:id(.:format)"])(
  "a parameter's spelling does not count in %s",
  (path) => expect(shapesOf(path)).toEqual(["/a/{}"]),
);

test("optional parts give several shapes, the fullest first", () => {
  expect([...new Set(shapesOf("/top(/:length(/page/:page))"))]).toEqual(["/top/{}/page/{}", "/top", "/top/{}"]);
  expect(shapesOf("/play/{song}/{transcode?}")).toEqual(["/play/{}/{}", "/play/{}"]);
});

test("a route is found only with its whole path and a method that fits", () => {
  const routes = (...names: string[]) =>
    names.map((name) => ({ method: name.split(" ")[0]!, path: name.split(" ")[1]! }));
  const listed = routes("GET /api/a/{id}", "GET /api/b", "POST /c", "ANY /d", "PUT /e", "GET /f/{x?}");
  const ours = routes("GET /api/a/:key", "GET /b", "GET /c", "GET /d", "ANY /e", "GET /f");
  expect(compareRoutes(listed, ours)).toMatchObject({
    missed: routes("GET /api/b", "POST /c", "GET /f/{x?}"),
    withoutMethod: routes("PUT /e"),
    unlisted: routes("GET /b", "GET /c"),
  });
});
