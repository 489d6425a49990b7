import { expect, test } from "vitest";
import { project } from "../support/server.ts";
import { APPS, SHOP } from "./support.ts";

const CALLS = {
  query_memory: { user_query: "sales tax" },
  trace_symbol: { symbol: "addTax" },
  get_map: {},
  get_brief: {},
  get_status: {},
};
const PAGE = "ui://code-memory/page.html";

test("a host that shows views gets their data in _meta alone, and any other host gets none of it", async () => {
  const shop = project(SHOP);
  await shop.json("scan");
  const [{ client: plain }, { client: host }] = await Promise.all([shop.serve(), shop.serve({ capabilities: APPS })]);

  const [plainTools, hostTools] = [(await plain.listTools()).tools, (await host.listTools()).tools];
  expect(hostTools.slice(0, -1).map(({ _meta, ...tool }) => tool)).toEqual(plainTools);
  expect(hostTools.at(-1)).toMatchObject({ name: "get_view", _meta: { ui: { visibility: ["app"] } } });
  const linked = hostTools.filter(({ _meta }) => _meta?.ui.resourceUri === PAGE).map(({ name }) => name);
  expect(linked.sort()).toEqual(Object.keys(CALLS).sort());

  for (const [name, input] of Object.entries(CALLS)) {
    const { _meta, ...forModel } = await host.callTool({ name, arguments: input });
    expect(await plain.callTool({ name, arguments: input })).toStrictEqual(forModel);
    expect(_meta["code-memory/view"].reply).toMatchObject({ data: {}, workspace: { path: shop.root } });
    const again = await host.callTool({ name: "get_view", arguments: { result_text: forModel.content[0].text } });
    expect(again._meta).toEqual(_meta);
  }

  expect((await host.readResource({ uri: PAGE })).contents[0].mimeType).toBe("text/html;profile=mcp-app");
  expect((await plain.listResources()).resources.map(({ uri }) => uri)).not.toContain(PAGE);
  await expect(plain.callTool({ name: "get_view", arguments: { view: "map" } })).rejects.toThrow("no tool get_view");
  expect((await host.callTool({ name: "get_view", arguments: { view: "changeNote" } })).isError).toBe(true);
});

test("a view of the map gets the part that the model asked for, and its breadcrumb trail", async () => {
  const { client } = await project(SHOP).serve({ capabilities: APPS });
  const replyOf = async (name: string, input: object) =>
    (await client.callTool({ name, arguments: input }))._meta["code-memory/view"].reply;

  const tests = (await replyOf("get_map", {})).data.shown.parts.find(({ name }) => name === "Tests");
  expect((await replyOf("get_map", { focus: `[${tests.id}]` })).data).toMatchObject({
    trail: [{ name: "Tests" }],
    shown: { files: [{ path: "test/tax.test.ts" }] },
    focused: false,
  });
  expect((await replyOf("get_map", { focus: "sales tax" })).data).toMatchObject({ trail: [], focused: true });
  expect((await replyOf("get_view", { view: "map", input: { part: "9.9" } })).error).toContain("no longer on the map");
});
