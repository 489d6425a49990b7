/** Lists the views, in the order of their tabs. */

import type { FunctionComponent } from "preact";
import type { PageRoute, ViewName } from "../context.ts";
import { BriefView } from "./brief.tsx";
import { MapView } from "./map.tsx";
import { NotesView } from "./notes.tsx";
import { SearchView } from "./search.tsx";
import { StatusView } from "./status.tsx";
import { TraceView } from "./trace.tsx";

export const VIEWS: Record<ViewName, { title: string; Component: FunctionComponent<PageRoute> }> = {
  search: { title: "Search", Component: SearchView },
  map: { title: "Map", Component: MapView },
  trace: { title: "Calls", Component: TraceView },
  brief: { title: "Brief", Component: BriefView },
  notes: { title: "Notes", Component: NotesView },
  status: { title: "Status", Component: StatusView },
};

export function RoutedView(route: PageRoute) {
  const { Component } = VIEWS[route.view];
  return <Component {...route} />;
}
