import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { build } from "esbuild";
import type { Page } from "playwright-core";
import { packagePath } from "../../src/process/package.ts";

/** The MCP Apps specification has a host apply this policy when a resource asks for nothing more. */
const DEFAULT_POLICY =
  "default-src 'none'; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'; " +
  "img-src 'self' data:; media-src 'self' data:; connect-src 'none'";

/** Makes `page` a host of the server behind `client`. */
export async function startHost(page: Page, client: Client) {
  const entryPoints = [packagePath("test", "browser", "host-page.ts")];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false });
  let view = "";
  const server = createServer(({ url }, response) => {
    const policy = url === "/view" ? { "Content-Security-Policy": DEFAULT_POLICY } : {};
    response.writeHead(200, { "Content-Type": "text/html", ...policy });
    response.end(url === "/view" ? view : '<!doctype html><body style="margin: 0">');
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  page.on("close", () => server.close());

  const links = { opened: [] as string[], areRefused: false };
  const dropsMeta = { announced: false, called: false };
  const relay = (result, drops: boolean) => (drops ? { ...result, _meta: undefined } : result);
  await page.exposeFunction("callTool", async (params) => relay(await client.callTool(params), dropsMeta.called));
  await page.exposeFunction("openLink", (url: string) => {
    links.opened.push(url);
    return { isError: links.areRefused };
  });
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  await page.addScriptTag({ content: outputFiles[0].text });
  const { tools } = await client.listTools();

  /** Calls a tool as a model would, and shows the view that the tool names. */
  async function show(name: string, input: Record<string, unknown> = {}, theme = "light") {
    const uri = tools.find((tool) => tool.name === name)._meta.ui.resourceUri;
    view = (await client.readResource({ uri })).contents[0].text;
    const result = relay(await client.callTool({ name, arguments: input }), dropsMeta.announced);
    await page.evaluate((call) => window.showView(call), { input, result, theme });
    return page.frameLocator("iframe");
  }
  return { show, links, dropsMeta };
}
