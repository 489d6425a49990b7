/** The page inside an MCP host. It starts from one tool's result, and asks for more through the host. */

import "./no-eval.ts";
import { App, applyHostStyleVariables } from "@modelcontextprotocol/ext-apps";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { h, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { errorMessage } from "../../util/errors.ts";
import type { Workspace } from "../../workspace/identity.ts";
import { VIEW_KEY, VIEW_TOOL, type ViewMessage } from "../protocol.ts";
import type { Reply } from "../requests.ts";
import { type Route, SURROUNDINGS, type Surroundings } from "./context.ts";
import { EDITORS, editorOfHost } from "./editors.ts";
import { el } from "./element.ts";
import { usePreference } from "./hooks.ts";
import { choice } from "./parts/controls.ts";
import { icon, logo } from "./parts/icons.ts";
import { errorState, notices, skeleton } from "./parts/states.ts";
import { VIEWS } from "./views/all.ts";

export function EmbeddedPage(): VNode {
  const [app] = useState(() => new App({ name: "code-memory", version: "1" }));
  const [routes, setRoutes] = useState<Route[]>([]);
  const [workspace, setWorkspace] = useState<Workspace>();
  const [failure, setFailure] = useState<string>();
  const [unopened, setUnopened] = useState<string>();
  const [editor = editorOfHost(app.getHostVersion()?.name ?? ""), setEditor] = usePreference("editor", EDITORS);
  const route = routes.at(-1);

  useEffect(() => {
    app.ontoolresult = (result: CallToolResult) => {
      const message = messageIn(result);
      if (message === undefined) return setFailure(textOf(result));
      const input = Object.entries(message.input).map(([name, value]) => [name, String(value)]);
      setWorkspace("data" in message.reply ? message.reply.workspace : undefined);
      setRoutes([{ ...message, input: Object.fromEntries(input) }]);
    };
    app.ontoolcancelled = () => setFailure("The call was cancelled.");
    app.onhostcontextchanged = () => adoptLook(app);
    app.onteardown = async () => ({});
    app.connect().then(
      () => adoptLook(app),
      (error: unknown) => setFailure(errorMessage(error)),
    );
  }, []);

  const surroundings: Surroundings = {
    isEmbedded: true,
    workspace,
    editor,
    request: (view, input, signal) => ask(app, view, { ...input, workspace: workspace?.path }, signal),
    go(view, input = {}, replace = false) {
      setUnopened(undefined);
      // The tool's own result always stays within reach.
      setRoutes([...(replace && routes.length > 1 ? routes.slice(0, -1) : routes), { view, input }]);
    },
    async openLink(url, place) {
      const { isError } = await app.openLink({ url }).catch(() => ({ isError: true }));
      setUnopened(isError ? `This host does not open editor links. The place is \`${place}\`` : undefined);
    },
  };
  const back = el("button.plain", { onClick: () => setRoutes(routes.slice(0, -1)) }, icon("back"), "Back");
  const waiting = failure === undefined ? skeleton() : errorState(failure);

  return h(
    SURROUNDINGS.Provider,
    { value: surroundings },
    el(
      "header.top.slim",
      routes.length > 1 ? back : logo(),
      el("strong", route ? VIEWS[route.view].title : "code-memory"),
      el("span.muted.clipped", workspace?.name),
      el("span.preferences", choice("Editor", EDITORS, editor, setEditor)),
    ),
    unopened && notices([unopened]),
    el("main.embedded", route ? h(VIEWS[route.view].component, { key: route.view, ...route }) : waiting),
  ) as VNode;
}

async function ask<Of>(app: App, view: string, input: object, signal?: AbortSignal): Promise<Reply<Of>> {
  try {
    const result = await app.callServerTool({ name: VIEW_TOOL, arguments: { view, input } }, { signal });
    return (messageIn(result)?.reply as Reply<Of> | undefined) ?? { error: textOf(result) };
  } catch (error) {
    return { error: `The host did not pass the request on (${errorMessage(error)}). Try \`code-memory ui\`.` };
  }
}

function messageIn({ _meta }: CallToolResult): ViewMessage | undefined {
  return _meta?.[VIEW_KEY] as ViewMessage | undefined;
}

function textOf({ content, isError }: CallToolResult): string {
  if (!isError) return "The result came without the data for its view. Its text is not affected.";
  return content.flatMap((part) => (part.type === "text" ? [part.text] : [])).join("\n");
}

function adoptLook(app: App): void {
  const { theme = "system", styles } = app.getHostContext() ?? {};
  document.documentElement.dataset.theme = theme;
  if (styles?.variables) applyHostStyleVariables(styles.variables);
}
