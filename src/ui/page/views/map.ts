/** The map: a treemap of the communities to drill into, beside the details of the one pointed at. */

import { h, type VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Community } from "../../../graph/map/map.ts";
import { formatNumber, pluralise } from "../../../util/format.ts";
import type { MapPicture } from "../../map-picture.ts";
import { type Route, useData, useSurroundings } from "../context.ts";
import { el } from "../element.ts";
import { baseName, percent } from "../format.ts";
import { Field, meter, Place, panel, segments } from "../parts/controls.ts";
import { emptyState, notices, whenLoaded } from "../parts/states.ts";
import { type Area, isCommunity, Treemap } from "./treemap.ts";

interface AtlasProps extends MapPicture {
  withAll: boolean;
  open(part: string): void;
}

const SCOPES = { "": "Source", all: "All files" };

export function MapView(route: Route): VNode {
  const { go } = useSurroundings();
  const map = useData("map", route);
  const { focus, resolution, part, scope = "" } = route.input;
  const kept = { focus: map.data?.focused === false ? undefined : focus, resolution, scope };
  const open = (id: string): void => go("map", { ...kept, part: id });
  return el(
    "div.view.wide.map",
    el(
      "div.toolbar",
      h(Field, {
        ...{ label: "Focus", placeholder: "Shade by a question or a path", symbol: "map", value: focus },
        onValue: (value) => go("map", { ...kept, focus: value }),
      }),
      segments("Files", SCOPES, scope, (value) => go("map", { ...kept, scope: value })),
      map.error && part && el("button", { onClick: () => open("") }, "Whole map"),
    ),
    whenLoaded(map, (data) => [
      notices(data.notices, map.reload),
      data.shown.fileCount === 0
        ? emptyState("map", "Nothing to map", "No file is indexed yet. The status lists what was skipped, and why.")
        : h(Atlas, { ...data, withAll: scope === "all", open }),
    ]),
  );
}

function Atlas({ trail, shown: whole, focused, withAll, open }: AtlasProps): VNode {
  const { workspace } = useSurroundings();
  const shown = useMemo(() => (withAll || trail.length > 0 ? whole : sourceOf(whole)), [whole, withAll]);
  // A chosen file keeps its details while the pointer crosses other boxes on its way to them.
  const [marks, setMarks] = useState<{ within: Community; pointed?: Area; chosen?: Area }>();
  const { pointed, chosen } = marks?.within === shown ? marks : {};
  const current = pointed ?? chosen ?? shown;
  const onPoint = (area?: Area): void => void (area === pointed || setMarks({ within: shown, pointed: area, chosen }));
  const onOpen = (area: Area): void => (isCommunity(area) ? step(area.id) : setMarks({ within: shown, chosen: area }));
  const crumbs = [{ id: "", name: workspace?.name ?? "All" }, ...trail];

  // The box that had the focus is gone after a step, and the keyboard must not be left at the top of the page.
  const [atlas, hasStepped] = [useRef<HTMLDivElement>(null), useRef(false)];
  const step = (id: string): void => {
    hasStepped.current = true;
    open(id);
  };
  useEffect(() => {
    if (hasStepped.current) atlas.current?.querySelector<HTMLElement>("[aria-current]")?.focus({ preventScroll: true });
    hasStepped.current = false;
  }, [shown.id]);

  return el(
    "div.atlas",
    { ref: atlas, onKeyDown: ({ key }) => key === "Escape" && trail.length > 0 && step(crumbs.at(-2)!.id) },
    el(
      "nav.crumbs",
      { "aria-label": "Trail" },
      crumbs.map(({ id, name }) =>
        el(
          "button.plain",
          { onClick: () => step(id), "aria-current": id === shown.id || undefined },
          el("span.clipped", name),
        ),
      ),
      el("span.legend.end", "area: lines", el("span.ramp"), focused ? "relevance" : "centrality"),
    ),
    h(Treemap, { shown, current, onPoint, onOpen }),
    h(Details, { area: current, focused, open: step }),
  );
}

function Details({ area, focused, open }: Pick<AtlasProps, "focused" | "open"> & { area: Area }): VNode {
  const { go, workspace } = useSurroundings();
  const community = isCommunity(area) ? area : undefined;
  const { dependsOn = [], keyFiles = [] } = community ?? {};
  const figures = [
    community && pluralise(community.fileCount, "file"),
    pluralise(area.lines, "line"),
    community?.id !== "" && `${percent(area.rank)} of ${focused ? "relevance" : "centrality"}`,
  ];
  const symbols = area.keySymbols.map(({ name, path, line, doc }) =>
    el(
      "li",
      el(
        "div.row",
        el(
          "button.link.mono.clipped",
          { title: `Calls of ${name}`, onClick: () => go("trace", { symbol: `#${path}:${line}` }) },
          name,
        ),
        h(Place, { path, line, shows: "file" }),
      ),
      doc && el("p.muted.clipped", { title: doc }, doc),
    ),
  );
  const uses = dependsOn.map(({ id, name, references }) =>
    el(
      "li",
      el("button.link.clipped", { title: name, onClick: () => open(id) }, name),
      meter(references / dependsOn[0]!.references),
      el("span.figure", { title: "References" }, formatNumber(references)),
    ),
  );
  const files = keyFiles.map((path) => el("li", h(Place, { path })));
  return el(
    "aside.details",
    el(
      "header",
      el("h2", isCommunity(area) ? area.name || workspace?.name : baseName(area.path)),
      isCommunity(area) ? el("p", area.summary) : h(Place, { path: area.path }),
      el("p.muted", figures.filter(Boolean).join(" · ")),
    ),
    symbols.length > 0 && panel("Key symbols", el("ul.list", symbols)),
    uses.length > 0 && panel("Depends on", el("ul.bars", uses)),
    symbols.length === 0 && files.length > 0 && panel("Key files", el("ul.list", files)),
  );
}

/** Tests and docs can outweigh the product many times over. */
function sourceOf(whole: Community): Community {
  const parts = whole.parts.filter(({ role }) => role === "source");
  const total = (field: "fileCount" | "lines"): number => parts.reduce((sum, part) => sum + part[field], 0);
  return parts.length > 0 ? { ...whole, parts, fileCount: total("fileCount"), lines: total("lines") } : whole;
}
