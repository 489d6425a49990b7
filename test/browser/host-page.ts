/** Implements a minimal MCP host: the official bridge, and a sandboxed frame. It runs in the browser. */

import { AppBridge, PostMessageTransport } from "@modelcontextprotocol/ext-apps/app-bridge";

Object.assign(window, {
  async showView({ input, result, theme }) {
    const frame = document.createElement("iframe");
    frame.sandbox.add("allow-scripts");
    frame.style.cssText = "width: 100%; border: 0";
    document.body.replaceChildren(frame);
    const capabilities = { serverTools: {}, openLinks: {} };
    const bridge = new AppBridge(null, { name: "Cursor", version: "1" }, capabilities, { hostContext: { theme } });
    bridge.oncalltool = (params) => window.callTool(params);
    bridge.onopenlink = ({ url }) => window.openLink(url);
    bridge.onsizechange = ({ height }) => frame.style.setProperty("height", `${height}px`);
    bridge.oninitialized = async () => {
      await bridge.sendToolInput({ arguments: input });
      await bridge.sendToolResult(result);
    };
    await bridge.connect(new PostMessageTransport(frame.contentWindow, frame.contentWindow));
    frame.src = "/view";
    Object.assign(window, { bridge });
  },
});
