import { expect, test } from "vitest";
import { project } from "../support/server.ts";
import { SHOP } from "../support/shop.ts";

test("list_memory answers as manage_memory's list and get do, and can change nothing", async () => {
  const { client, call, refusal } = await project(SHOP).serve();
  const { tools } = await client.listTools();
  expect(tools.find(({ name }) => name === "list_memory")?.annotations?.readOnlyHint).toBe(true);
  await call("save_to_memory", { content: "`Cart.total` never rounds.", category: "decision", source_id: "rounding" });
  await call("ingest_document", { title: "Returns", content: "Goods come back by post." });

  for (const filter of [{}, { category: "decision" }, { query: "post" }, { importance: 9 }, { limit: 1, page: 2 }]) {
    expect(await call("list_memory", filter)).toBe(await call("manage_memory", { action: "list", ...filter }));
  }
  const note = await call("manage_memory", { action: "get", id: "rounding" });
  expect(await call("list_memory", { id: "rounding", action: "delete" })).toContain(`${note}\n\nIgnored: action.`);
  expect(await call("list_memory", { id: "" })).toMatch(/^2 entries/);
  expect(await refusal("list_memory", { id: "nothing" })).toContain('no note or document "nothing"');
  expect(await refusal("manage_memory", { action: "confirm" })).toContain("list_memory");
});
