/** No request to a Chroma on this machine goes through a proxy. */

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkVectorStore } from "../../src/setup/checks/vector-store.ts";
import { project } from "../support/server.ts";
import { settingsWith } from "../support/settings.ts";
import { SHOP, startOwnChroma } from "./support.ts";

const CHROMAS: [string, () => Promise<Record<string, string>>][] = [
  ["the managed Chroma", async () => ({})],
  ["CHROMA_URL", async () => ({ CHROMA_URL: (await startOwnChroma()).url.replace("127.0.0.1", "localhost") })],
];

/** A proxy that refuses everything, and notes what it was asked for. */
async function startProxy() {
  const asked: unknown[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(502).end();
  }).on("connect", (request, socket) => {
    asked.push(request.url);
    socket.on("error", () => {}).end("HTTP/1.1 502 Bad Gateway\r\n\r\n");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked };
}

test.runIf(process.allowedNodeEnvironmentFlags.has("--use-env-proxy")).each(CHROMAS)(
  "with NODE_USE_ENV_PROXY, %s is filled directly",
  async (_, variables) => {
    const proxy = await startProxy();
    const proxied = { NODE_USE_ENV_PROXY: "1", HTTP_PROXY: proxy.url, HTTPS_PROXY: proxy.url };
    const { json } = project(SHOP, { VECTOR_STORE: "chroma", ...proxied, ...(await variables()) });
    await json("scan");
    expect((await json("status")).vectors).toMatchObject({ level: true });
    expect(proxy.asked).toEqual([]);
  },
);

test.each(CHROMAS)("%s is reached without `fetch`, which may be set to use a proxy", async (_, variables) => {
  const settings = settingsWith({ MEMORY_MODE: "off", ...(await variables()) });
  const fetch = vi.spyOn(globalThis, "fetch");
  expect(await checkVectorStore(settings)).toMatchObject({ outcome: "ok" });
  expect(fetch).not.toHaveBeenCalled();
});

test("another machine is reached by `fetch`, and the cause of a failure is named", async () => {
  const settings = settingsWith({ MEMORY_MODE: "off", CHROMA_URL: "https://chroma.invalid" });
  const cause = Object.assign(new Error("self-signed certificate"), { code: "DEPTH_ZERO_SELF_SIGNED_CERT" });
  const fetch = vi.spyOn(globalThis, "fetch").mockRejectedValue(new TypeError("fetch failed", { cause }));
  expect((await checkVectorStore(settings)).detail).toMatch(/\(DEPTH_ZERO_SELF_SIGNED_CERT\).*NODE_EXTRA_CA_CERTS/);
  fetch.mockResolvedValue(Response.json({ name: "default_database" }));
  expect(await checkVectorStore(settings)).toMatchObject({ outcome: "ok" });
  expect(fetch).toHaveBeenLastCalledWith(
    expect.stringContaining(settings.CHROMA_URL!),
    expect.objectContaining({ redirect: "manual" }),
  );
});
