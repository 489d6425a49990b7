import { expect, it } from "vitest";
import { absolutePath, isFileSystemRoot, isSafeRelativePath, pathKey } from "../../src/workspace/paths.ts";

const windows = { platform: "win32", base: "D:\\work", home: "C:\\Users\\me" } as const;
const mac = { platform: "darwin", base: "/projects", home: "/Users/me" } as const;

it.each([
  [windows, "C:/code/app/", "C:\\code\\app"],
  [windows, '"C:\\my code\\app"', "C:\\my code\\app"],
  [windows, "..\\app", "D:\\app"],
  [windows, "~\\app", "C:\\Users\\me\\app"],
  [windows, "/c:/code", "c:\\code"],
  [windows, "C:", "C:\\"],
  [windows, "/c/my code/app", "C:\\my code\\app"],
  [windows, "/cygdrive/e", "E:\\"],
  [windows, "/mnt/c/code", "C:\\code"],
  [windows, "/code/app", "D:\\code\\app"],
  [windows, "\\c\\app", "D:\\c\\app"],
  [mac, "/c/code", "/c/code"],
  [windows, "\\\\?\\C:\\code", "C:\\code"],
  [windows, "\\\\?\\UNC\\server\\share\\app", "\\\\server\\share\\app"],
  [windows, "file:///c%3A/my%20code/caf%C3%A9", "c:\\my code\\café"],
  [windows, "file://C:/code", "C:\\code"],
  [windows, "file://wsl.localhost/Ubuntu/app", "\\\\wsl.localhost\\Ubuntu\\app"],
  [mac, "~/app/", "/Users/me/app"],
  [mac, "~app", "/projects/~app"],
  [mac, "back\\slash", "/projects/back\\slash"],
  [mac, "file://localhost/code/C#/100%", "/code/C#/100%"],
])("resolves path %#: $1", (from, given, expected) => {
  expect(absolutePath(given, from)).toBe(expected);
});

it("refuses a URL of another machine where that is no path", () => {
  expect(() => absolutePath("file://server/app", mac)).toThrow(/another machine/);
});

it.each([
  ["win32", "C:\\Code\\App\\", "c:/code/app", true],
  ["win32", "\\\\?\\C:\\app", "C:\\app", true],
  ["win32", "C:\\app", "D:\\app", false],
  ["darwin", "/Cafe\u0301/", "/caf\u00e9", true],
  ["linux", "/cafe\u0301", "/caf\u00e9", false],
  ["linux", "/App", "/app", false],
] as const)("on %s, %s is %s: %s", (platform, one, other, same) => {
  expect(pathKey(one, { platform }) === pathKey(other, { platform })).toBe(same);
});

it.each([
  ["win32", "c:/", true],
  ["win32", "\\\\server\\share", true],
  ["win32", "C:\\app", false],
  ["darwin", "/", true],
  ["linux", "/app", false],
] as const)("on %s, %s is a root: %s", (platform, path, expected) => {
  expect(isFileSystemRoot(path, platform)).toBe(expected);
});

it("keeps a path inside its workspace", () => {
  const paths = ["a/b..c", "../a", "a/../../b", "/etc/a", "a//b", "a\0", "", "..\\a", "C:a", ".env::$DATA"];
  expect(paths.filter((path) => isSafeRelativePath(path, "win32"))).toEqual(["a/b..c"]);
  expect(isSafeRelativePath("a\\b:c", "linux")).toBe(true);
});
