/** Runs the page inside an MCP host. It starts from one tool's result, and requests more through the host. */

import "./no-eval.ts";
import { App, applyHostStyleVariables } from "@modelcontextprotocol/ext-apps";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { useEffect, useState } from "preact/hooks";
import { errorMessage } from "../../util/errors.ts";
import type { Workspace } from "../../workspace/identity.ts";
import { VIEW_KEY, VIEW_TOOL, type ViewMessage } from "../protocol.ts";
import type { PageReply } from "../requests.ts";
import { PageContext, type PageEnvironment, type PageRoute } from "./context.ts";
import { EDITORS, editorOfHost } from "./editors.ts";
import { usePreference } from "./hooks.ts";
import { Button, Select } from "./parts/controls.tsx";
import { Logo } from "./parts/icons.tsx";
import { Notices, Placeholder } from "./parts/states.tsx";
import { RoutedView, VIEWS } from "./views/all.tsx";

export function EmbeddedPage() {
  const [app] = useState(() => new App({ name: "code-memory", version: "1" }));
  const [routes, setRoutes] = useState<PageRoute[]>([]);
  const [workspace, setWorkspace] = useState<Workspace>();
  const [error, setError] = useState<string>();
  const [plainText, setPlainText] = useState<string>();
  const [linkError, setLinkError] = useState<string>();
  const [editor = editorOfHost(app.getHostVersion()?.name ?? ""), setEditor] = usePreference("editor", EDITORS);
  const route = routes.at(-1);

  useEffect(() => {
    app.ontoolresult = async (result: CallToolResult) => {
      if (result.isError && !viewMessageOf(result)) return setError(textOf(result));
      const message = viewMessageOf(result) ?? (await fetchViewMessage(app, result));
      if (message === undefined) return setPlainText(textOf(result));
      const input = Object.entries(message.input).map(([name, value]) => [name, String(value)]);
      setWorkspace("data" in message.reply ? message.reply.workspace : undefined);
      setRoutes([{ ...message, input: Object.fromEntries(input) }]);
    };
    app.ontoolcancelled = () => setError("The call was cancelled.");
    app.onhostcontextchanged = () => applyHostTheme(app);
    app.onteardown = async () => ({});
    app.connect().then(
      () => applyHostTheme(app),
      (reason: unknown) => setError(errorMessage(reason)),
    );
  }, []);

  const environment: PageEnvironment = {
    isEmbedded: true,
    workspace,
    editor,
    request: (view, input, signal) => callViewTool(app, view, { ...input, workspace: workspace?.path }, signal),
    navigate(view, input = {}, replace = false) {
      setLinkError(undefined);
      // The tool's own result is never replaced, so Back can always return to it.
      setRoutes([...(replace && routes.length > 1 ? routes.slice(0, -1) : routes), { view, input }]);
    },
    async openLink(url, location) {
      const { isError } = await app.openLink({ url }).catch(() => ({ isError: true }));
      setLinkError(isError ? `This host does not open editor links. The location is \`${location}\`` : undefined);
    },
  };
  const goBack = (): void => setRoutes(routes.slice(0, -1));
  const withoutView = plainText ? <pre class="card result-text">{plainText}</pre> : <Placeholder error={error} />;

  return (
    <PageContext.Provider value={environment}>
      <header class="top-bar compact row">
        {routes.length > 1 ? <Button class="plain" icon="back" label="Back" onClick={goBack} /> : <Logo />}
        <strong>{route ? VIEWS[route.view].title : "code-memory"}</strong>
        <span class="muted truncate">{workspace?.name}</span>
        <span class="preferences">
          <Select label="Editor" options={EDITORS} value={editor} onChange={setEditor} />
        </span>
      </header>
      {linkError && <Notices texts={[linkError]} />}
      <main class="embedded">{route ? <RoutedView {...route} /> : withoutView}</main>
    </PageContext.Provider>
  );
}

async function callViewTool<Data>(app: App, view: string, input: object, signal?: AbortSignal) {
  try {
    const result = await app.callServerTool({ name: VIEW_TOOL, arguments: { view, input } }, { signal });
    const error = result.isError ? textOf(result) : "The host did not pass the view's data on. Try `code-memory ui`.";
    return (viewMessageOf(result)?.reply as PageReply<Data> | undefined) ?? { error };
  } catch (error) {
    return { error: `The host did not pass the request on (${errorMessage(error)}). Try \`code-memory ui\`.` };
  }
}

/** Some hosts drop `_meta` from the result that they announce, but keep it in the view's own calls. */
function fetchViewMessage(app: App, result: CallToolResult): Promise<ViewMessage | undefined> {
  const request = { name: VIEW_TOOL, arguments: { result_text: textOf(result) } };
  return app.callServerTool(request).then(viewMessageOf, () => undefined);
}

function viewMessageOf({ _meta }: CallToolResult): ViewMessage | undefined {
  return _meta?.[VIEW_KEY] as ViewMessage | undefined;
}

function textOf({ content }: CallToolResult): string {
  return content.flatMap((part) => (part.type === "text" ? [part.text] : [])).join("\n");
}

function applyHostTheme(app: App): void {
  const { theme = "system", styles } = app.getHostContext() ?? {};
  document.documentElement.dataset.theme = theme;
  if (styles?.variables) applyHostStyleVariables(styles.variables);
}
