import { expect, test } from "vitest";
import { checkKey } from "../../src/setup/checks/services.ts";
import { startDeepSeek } from "../support/deepseek.ts";
import { settingsWith } from "../support/settings.ts";
import { sendJson } from "../support/stand-in.ts";

async function keylessServer() {
  const cloud = await startDeepSeek({ keyGuards: "nothing" });
  const check = (variables: Record<string, string> = {}) =>
    checkKey(settingsWith({ MEMORY_MODE: "cloud", DEEPSEEK_BASE_URL: cloud.url, ...variables }));
  return { cloud, check };
}

test("a server that needs no key passes without one", async () => {
  const { check } = await keylessServer();
  expect(await check()).toMatchObject({ outcome: "ok", detail: expect.stringContaining("without a key") });
});

test("a model that is used and not listed is a warning, which names those that are", async () => {
  const { check } = await keylessServer();
  expect(await check({ DEEPSEEK_MODEL: "deepseek-flush" })).toEqual({
    outcome: "warning",
    detail: expect.stringContaining("does not list deepseek-flush"),
    fix: expect.stringMatching(/^Set DEEPSEEK_MODEL .*: deepseek-flash, /),
  });
  expect((await check({ DEEPSEEK_PRO_MODEL: "absent" })).outcome).toBe("ok");
  expect((await check({ DEEPSEEK_PRO_MODEL: "absent", ENABLE_DEEPSEEK_PRO: "true" })).fix).toContain("PRO_MODEL");
});

test.each([
  [[{ id: "m" }], "ok"],
  [{ data: [{ id: "models/m" }] }, "ok"],
  [{ data: [{ id: "m:latest" }] }, "ok"],
  [{ status: "up" }, "warning"],
])("the list %j is %s", async (list, outcome) => {
  const { check, cloud } = await keylessServer();
  cloud.fault = (_, response) => sendJson(response, 200, list);
  expect((await check({ DEEPSEEK_MODEL: "m" })).outcome).toBe(outcome);
});
