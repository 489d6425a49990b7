/** Gives the views one interface to their environment, which is either the local page or an MCP host. */

import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { Workspace } from "../../workspace/identity.ts";
import type { PageReply, ReplyData, RequestName } from "../requests.ts";
import type { ViewModelName } from "../view-models.ts";
import type { EditorScheme } from "./editors.ts";

export type ViewName = ViewModelName | "notes";
/** These are the arguments of a view's request. All are strings, from which the server parses numbers. */
export type RouteInput = Record<string, string | undefined>;

export interface PageRoute {
  view: ViewName;
  input: RouteInput;
  /** The view's data, when it came with a tool's result. */
  reply?: PageReply;
}

export interface PageEnvironment {
  isEmbedded: boolean;
  workspace?: Workspace;
  editor: EditorScheme;
  /** Sends a request to the server. It never throws: a failure comes back as the reply's `error`. */
  request<Name extends RequestName>(
    name: Name,
    input?: object,
    signal?: AbortSignal,
  ): Promise<PageReply<ReplyData<Name>>>;
  /** Shows a view. With `replace`, going back skips the current route. */
  navigate(view: ViewName, input?: RouteInput, replace?: boolean): void;
  /** Asks the host to open a link. It is undefined when the page can follow links itself. */
  openLink?(url: string, location: string): void;
}

export interface RequestState<Data> {
  /** The latest reply's data, kept while the next loads so that the view does not flicker. */
  data?: Data;
  error?: string;
  isLoading: boolean;
  reload(): void;
}

export const PageContext = createContext<PageEnvironment>(undefined as never);

export function usePage(): PageEnvironment {
  return useContext(PageContext);
}

/** Sends the request whenever `input` changes. A `reply` that came with the route replaces the first request. */
export function useRequest<Name extends RequestName>(name: Name, route: Omit<PageRoute, "view">) {
  const { request } = usePage();
  const [reloads, setReloads] = useState(0);
  const [latest, setLatest] = useState<{ key: string; reply: PageReply }>();
  const key = JSON.stringify([route.input, reloads]);
  useEffect(() => {
    if (route.reply && reloads === 0) return setLatest({ key, reply: route.reply });
    const controller = new AbortController();
    const { signal } = controller;
    void request(name, route.input, signal).then((reply) => signal.aborted || setLatest({ key, reply }));
    return () => controller.abort();
  }, [key, route.reply]);
  const reload = (): void => setReloads((count) => count + 1);
  return { ...(latest?.reply as object), isLoading: latest?.key !== key, reload } as RequestState<ReplyData<Name>>;
}
