import { existsSync } from "node:fs";
import { join } from "node:path";
import { AdminClient } from "chromadb";
import { expect, test } from "vitest";
import { checkVectorStore } from "../../src/setup/checks/vector-store.ts";
import { ExternalChroma } from "../../src/vectors/chroma/external.ts";
import { settingsWith } from "../support/settings.ts";
import { sendJson, startStandIn } from "../support/stand-in.ts";
import { clientOf, openWorkspace, SHOP, startOwnChroma } from "./support.ts";

test("two machines with the same workspace id keep apart on one server, and start no Chroma", async () => {
  const { url } = await startOwnChroma();
  const one = await openWorkspace(SHOP, { CHROMA_URL: url });
  const other = await openWorkspace({ "mail.py": SHOP["mail.py"]! }, { CHROMA_URL: url });
  for (const { store, workspace } of [one, other]) await store.sync(workspace);

  expect(await one.status()).toMatchObject({ server: "external", url, level: true, records: 3 });
  expect(await other.status()).toMatchObject({ level: true, records: 1 });
  expect(existsSync(join(one.home, "chroma"))).toBe(false);
  await one.store.forget("shop");
  const names = (await clientOf(url).listCollections()).map(({ name }) => name);
  expect(names).toEqual([(await other.status()).collection]);
});

test("a server that goes away is named, and is filled again when it comes back empty", async () => {
  const { url, stop } = await startOwnChroma();
  const { askUntilChroma, ask, status, settings } = await openWorkspace(SHOP, { CHROMA_URL: url });
  await askUntilChroma("password", "auth.py:1");
  expect(await checkVectorStore(settings)).toMatchObject({ outcome: "ok" });
  await stop();
  expect(await ask("password")).toEqual({ by: "exact", places: ["auth.py:1"] });
  const problem = `Chroma at ${url} cannot be reached. Start it, or check CHROMA_URL.`;
  expect(await status()).toMatchObject({ store: "exact", problem });
  expect(await checkVectorStore(settings)).toMatchObject({ outcome: "failure", detail: problem });
  await startOwnChroma(url);
  await askUntilChroma("password", "auth.py:1");
});

test("the tenant and database are used, and must exist", async () => {
  const { url } = await startOwnChroma();
  const variables = { CHROMA_URL: url, CHROMA_TENANT: "team", CHROMA_DATABASE: "code" };
  const { store, workspace, status } = await openWorkspace(SHOP, variables);
  await store.sync(workspace);
  expect((await status()).problem).toContain("CHROMA_TENANT and CHROMA_DATABASE exist");

  const admin = new AdminClient({ host: "127.0.0.1", port: Number(new URL(url).port), ssl: false });
  await admin.createTenant({ name: "team" });
  await admin.createDatabase({ tenant: "team", name: "code" });
  await store.sync(workspace);
  expect(await status()).toMatchObject({ level: true, problem: undefined });
  expect(await clientOf(url).listCollections()).toEqual([]);
});

test("a key is sent, and its refusal is explained without showing it", async () => {
  const gateway = await startStandIn((_, response) => sendJson(response, 401, { error: "Unauthorized" }));
  const check = await checkVectorStore(settingsWith({ CHROMA_URL: gateway.url, CHROMA_API_KEY: "ck-wrong-key" }));
  expect(gateway.requests[0]!.headers["x-chroma-token"]).toBe("ck-wrong-key");
  expect(check.detail).toContain("refused the key");
  expect(check.detail).not.toContain("ck-wrong-key");
});

test("other headers go with every request, and one that is echoed is not shown", async () => {
  const gateway = await startStandIn(({ path, headers }, response) =>
    path.endsWith("/identity")
      ? sendJson(response, 200, { tenant: "team", databases: ["code"] })
      : sendJson(response, 500, { message: `no route for ${headers.authorization}` }),
  );
  const CHROMA_HEADERS = "Authorization: Bearer gateway-token; X-Team: core";
  const check = await checkVectorStore(settingsWith({ CHROMA_URL: gateway.url, CHROMA_HEADERS }));
  const headers = { authorization: "Bearer gateway-token", "x-team": "core" };
  expect(gateway.requests).toMatchObject([{ headers }, { headers, path: "/api/v2/tenants/team/databases/code" }]);
  expect(check.detail).toContain("HTTP 500, no route for Bearer [hidden]");
});

test.each([
  [401, "wants a key"],
  [302, "redirects are not followed"],
  [200, "its reply is not JSON"],
  [502, "failed: HTTP 502."],
])("a gateway's own page with status %i is explained", async (status, explanation) => {
  const gateway = await startStandIn((_, response) => response.writeHead(status, { location: "/login" }).end("<html>"));
  expect((await checkVectorStore(settingsWith({ CHROMA_URL: gateway.url }))).detail).toContain(explanation);
  expect(gateway.requests).toHaveLength(1);
});

test("local mode refuses a server on another machine before any request", () => {
  const reason = (url: string, MEMORY_MODE: string) =>
    new ExternalChroma(url, settingsWith({ MEMORY_MODE })).unavailableReason();
  expect(reason("https://chroma.example", "local")).toContain("nothing leaves this machine");
  expect(reason("https://chroma.example", "hybrid")).toBeUndefined();
  expect(reason("http://localhost:8000", "local")).toBeUndefined();
  expect(reason("https://me:secret@chroma.example", "off")).toMatch(/^CHROMA_URL cannot have a path or a password/);
});
