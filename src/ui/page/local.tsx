/** Runs the page that `code-memory ui` serves. Its route is in the URL's hash, so reloading and going back work. */

import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Workspace } from "../../workspace/identity.ts";
import type { PageReply } from "../requests.ts";
import { PageContext, type PageEnvironment, type PageRoute, type RouteInput, type ViewName } from "./context.ts";
import { EDITORS } from "./editors.ts";
import { joinWithDots } from "./format.ts";
import { usePreference } from "./hooks.ts";
import { Select } from "./parts/controls.tsx";
import { Logo } from "./parts/icons.tsx";
import { EmptyState, Placeholder } from "./parts/states.tsx";
import { RoutedView, VIEWS } from "./views/all.tsx";

const THEMES = { system: "Auto", light: "Light", dark: "Dark" };
const SCAN_HINT = "Run `code-memory scan` in a project's folder, and reload this page.";

export function LocalPage() {
  const [hash, setHash] = useState(location.hash);
  const [{ data: workspaces, error }, setReply] = useState<{ data?: Workspace[]; error?: string }>({});
  const [editor = "vscode", setEditor] = usePreference("editor", EDITORS);
  const [theme = "system", setTheme] = usePreference("theme", THEMES);
  const { workspaceId, ...route } = parseHash(hash);
  const workspace = workspaces?.find(({ id }) => id === workspaceId) ?? workspaces?.[0];
  const loadWorkspaces = (): void => void post<Workspace[]>("workspaces", {}).then(setReply);

  useEffect(() => {
    loadWorkspaces();
    addEventListener("hashchange", () => setHash(location.hash));
    addEventListener("keydown", onShortcut);
  }, []);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    document.title = joinWithDots(VIEWS[route.view].title, workspace?.name, "code-memory");
  });

  const environment: PageEnvironment = {
    isEmbedded: false,
    workspace,
    editor,
    request: (name, input, signal) => post(name, { ...input, workspace: workspace?.id }, signal),
    navigate: (view, input, replace) => location[replace ? "replace" : "assign"](buildHash(view, workspace?.id, input)),
  };

  return (
    <PageContext.Provider value={environment}>
      <header class="top-bar row wrap">
        <span class="brand row">
          <Logo />
          <span>code-memory</span>
        </span>
        {workspaces && workspace && <WorkspaceSelect workspaces={workspaces} value={workspace.id} view={route.view} />}
        <nav class="tabs" aria-label="Views">
          {Object.entries(VIEWS).map(([view, { title }]) => (
            <a key={view} href={buildHash(view, workspace?.id)} aria-current={view === route.view ? "page" : undefined}>
              {title}
            </a>
          ))}
        </nav>
        <span class="preferences">
          <Select label="Editor" options={EDITORS} value={editor} onChange={setEditor} />
          <Select label="Theme" options={THEMES} value={theme} onChange={setTheme} />
        </span>
      </header>
      <main class="local">
        {!workspaces && <Placeholder error={error} onRetry={loadWorkspaces} />}
        {workspaces?.length === 0 && <EmptyState icon="map" title="No workspace yet" text={SCAN_HINT} />}
        {workspace && <RoutedView key={workspace.id} {...route} />}
      </main>
    </PageContext.Provider>
  );
}

/** Workspaces that share a name are listed by their paths. */
function WorkspaceSelect({ workspaces, value, view }: { workspaces: Workspace[]; value: string; view: ViewName }) {
  const isShared = (name: string): boolean => workspaces.filter((other) => other.name === name).length > 1;
  const options = Object.fromEntries(workspaces.map(({ id, name, path }) => [id, isShared(name) ? path : name]));
  const switchTo = (id: string): void => location.assign(buildHash(view, id));
  return (
    <span class="workspace">
      <Select label="Workspace" options={options} value={value} onChange={switchTo} />
    </span>
  );
}

function parseHash(hash: string): PageRoute & { workspaceId?: string } {
  const [, name = "", query] = /^#(\w*)\??(.*)/.exec(hash) ?? [];
  const { workspace, ...input } = Object.fromEntries(new URLSearchParams(query));
  return { view: Object.hasOwn(VIEWS, name) ? (name as ViewName) : "search", input, workspaceId: workspace };
}

function buildHash(view: string, workspace?: string, input: RouteInput = {}): string {
  const entries = Object.entries({ ...input, workspace }).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `#${view}?${new URLSearchParams(entries)}`;
}

function onShortcut(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if ((event.target as Element).closest("input, textarea, select")) return;
  if (/^\d$/.test(event.key)) document.querySelectorAll<HTMLElement>(".tabs a")[Number(event.key) - 1]?.click();
  else if (event.key === "/") document.querySelector<HTMLElement>("main input")?.focus();
  else return;
  event.preventDefault();
}

async function post<Data>(name: string, input: object, signal?: AbortSignal): Promise<PageReply<Data>> {
  const headers = { Authorization: `Bearer ${new URLSearchParams(location.search).get("token")}` };
  try {
    const response = await fetch(`/api/${name}`, { method: "POST", headers, body: JSON.stringify(input), signal });
    const isJson = response.headers.get("Content-Type")?.startsWith("application/json");
    return isJson ? await response.json() : { error: await response.text() };
  } catch {
    return { error: "The page's server has stopped. Run `code-memory ui` again, and open the address that it prints." };
  }
}
