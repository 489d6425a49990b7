import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { ListRootsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { expect, onTestFinished, test, vi } from "vitest";
import { createRootsProvider } from "../../src/mcp/roots.ts";

/** A client whose replies the test sends, on a clock that the test moves. */
async function connect() {
  const server = new Server({ name: "server", version: "1" });
  const client = new Client({ name: "client", version: "1" }, { capabilities: { roots: { listChanged: true } } });
  const asked: { reply(uri: string): void; fail(): void }[] = [];
  client.setRequestHandler(
    ListRootsRequestSchema,
    () =>
      new Promise((resolve, reject) => {
        asked.push({ reply: (uri) => resolve({ roots: [{ uri }] }), fail: () => reject(new Error("Not ready")) });
      }),
  );
  const provider = createRootsProvider(server);
  const [left, right] = InMemoryTransport.createLinkedPair();
  await Promise.all([server.connect(left), client.connect(right)]);
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());

  /** Starts a call, runs `meanwhile`, and returns what the call has got by then, if it has ended. */
  async function list(meanwhile: () => unknown = () => {}) {
    let roots: string[] | undefined;
    void provider().then((listed) => {
      roots = listed;
    });
    await vi.advanceTimersByTimeAsync(0);
    await meanwhile();
    await vi.advanceTimersByTimeAsync(0);
    return roots;
  }
  return { client, asked, list, listInVain: () => list(() => vi.advanceTimersByTimeAsync(3000)) };
}

test("a late reply serves the call that is then waiting, and all later ones", async () => {
  const { asked, list, listInVain } = await connect();
  expect(await listInVain()).toEqual([]);
  expect(await list(() => asked[0]!.reply("file:///a"))).toEqual(["file:///a"]);
  expect([await list(), asked.length]).toEqual([["file:///a"], 2]);
});

test("after an error the client is asked again", async () => {
  const { asked, list } = await connect();
  expect(await list(() => asked[0]!.fail())).toEqual([]);
  expect(await list(() => asked[1]!.reply("file:///a"))).toEqual(["file:///a"]);
});

test("a silent client delays only three calls, and is still heard", async () => {
  const { asked, list, listInVain } = await connect();
  for (let call = 0; call < 3; call++) await listInVain();
  expect(await list(() => asked[3]!.reply("file:///a"))).toEqual([]);
  expect(await list()).toEqual(["file:///a"]);
});

test("a reply from before a change does not replace a later one", async () => {
  const { client, asked, list, listInVain } = await connect();
  await listInVain();
  await client.sendRootsListChanged();
  await vi.advanceTimersByTimeAsync(0);
  await list(() => asked[1]!.reply("file:///new"));
  await list(() => asked[0]!.reply("file:///old"));
  expect(await list()).toEqual(["file:///new"]);
});
