/** Shows the map: a treemap of communities to drill into, beside the details of the one under the pointer. */

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Community } from "../../../graph/map/map.ts";
import { formatNumber, pluralise } from "../../../util/format.ts";
import { baseName } from "../../../util/paths.ts";
import type { MapViewModel } from "../../map-view-model.ts";
import { type PageRoute, usePage, useRequest } from "../context.ts";
import { formatPercent, joinWithDots } from "../format.ts";
import { Button, FileLink, FilesPanel, Meter, Panel, SegmentedControl, TextField } from "../parts/controls.tsx";
import { AsyncContent, EmptyState, Notices } from "../parts/states.tsx";
import { symbolArgument } from "./call-graph.tsx";
import { isCommunity, type MapArea, Treemap } from "./treemap.tsx";

type OpenProps = { onOpen(id: string): void };

const SCOPES = { "": "Source", all: "All files" };
const FOCUS_HINT = "Shade by a question or a path";
const EMPTY_HINT = "No file is indexed yet. The status lists what was skipped, and why.";

export function MapView(route: PageRoute) {
  const { navigate } = usePage();
  const state = useRequest("map", route);
  const { focus, resolution, part, scope = "" } = route.input;
  const kept = { focus: state.data?.focused === false ? undefined : focus, resolution, scope };
  const set = (name: string) => (value: string) => navigate("map", { ...kept, [name]: value });
  return (
    <div class="view wide">
      <div class="toolbar">
        <TextField label="Focus" placeholder={FOCUS_HINT} icon="map" value={focus} onChange={set("focus")} />
        <SegmentedControl label="Files" options={SCOPES} value={scope} onChange={set("scope")} />
        {state.error && part && <Button label="Whole map" onClick={() => set("part")("")} />}
      </div>
      <AsyncContent state={state}>
        {(map) => (
          <>
            <Notices texts={map.notices} onRefresh={state.reload} />
            <MapExplorer {...map} allFiles={scope === "all"} onOpen={set("part")} />
          </>
        )}
      </AsyncContent>
    </div>
  );
}

function MapExplorer({ trail, shown, focused, allFiles, onOpen }: MapViewModel & OpenProps & { allFiles: boolean }) {
  const { workspace } = usePage();
  const root = useMemo(() => (allFiles || trail.length > 0 ? shown : keepSourceOnly(shown)), [shown, allFiles]);
  // A selected file keeps its details while the pointer crosses other boxes on its way to them.
  const [selection, select] = useState<{ root: Community; hovered?: MapArea; selected?: MapArea }>();
  const { hovered, selected } = selection?.root === root ? selection : {};
  const current = hovered ?? selected ?? root;
  const onHover = (area?: MapArea): void => void (area === hovered || select({ root, hovered: area, selected }));
  const onSelect = (area: MapArea): void => (isCommunity(area) ? open(area.id) : select({ root, selected: area }));
  const breadcrumbs = [{ id: "", name: workspace?.name ?? "All" }, ...trail];
  const metric = focused ? "relevance" : "centrality";

  // Opening a community removes the focused box, and the keyboard must not be left at the top of the page.
  const [nav, needsFocus] = [useRef<HTMLElement>(null), useRef(false)];
  const open = (id: string): void => {
    needsFocus.current = true;
    onOpen(id);
  };
  useEffect(() => {
    if (needsFocus.current) nav.current?.querySelector<HTMLElement>("[aria-current]")?.focus({ preventScroll: true });
    needsFocus.current = false;
  }, [root.id]);
  const onKeyDown = ({ key }: KeyboardEvent) => key === "Escape" && trail.length > 0 && open(breadcrumbs.at(-2)!.id);

  if (shown.fileCount === 0) return <EmptyState icon="map" title="Nothing to map" text={EMPTY_HINT} />;
  return (
    <section class="map-layout" aria-label="Map" onKeyDown={onKeyDown}>
      <nav ref={nav} class="breadcrumbs row" aria-label="Breadcrumbs">
        {breadcrumbs.map(({ id, name }) => (
          <Button key={id} class="plain" aria-current={id === root.id || undefined} onClick={() => open(id)}>
            <span class="truncate">{name}</span>
          </Button>
        ))}
        <span class="legend row wrap push-right">
          area: lines
          <span class="ramp" />
          {metric}
        </span>
      </nav>
      <Treemap root={root} current={current} onHover={onHover} onSelect={onSelect} />
      <Details area={current} metric={metric} onOpen={open} />
    </section>
  );
}

function Details({ area, metric, onOpen }: OpenProps & { area: MapArea; metric: string }) {
  const { workspace } = usePage();
  const community = isCommunity(area) ? area : undefined;
  const { dependsOn = [], keyFiles = [] } = community ?? {};
  const fileCount = community && pluralise(community.fileCount, "file");
  const share = community?.id !== "" && `${formatPercent(area.rank)} of ${metric}`;
  return (
    <aside class="card sidebar details">
      <header>
        <h2>{isCommunity(area) ? area.name || workspace?.name : baseName(area.path)}</h2>
        {isCommunity(area) ? <p>{area.summary}</p> : <FileLink path={area.path} />}
        <p class="muted">{joinWithDots(fileCount, pluralise(area.lines, "line"), share)}</p>
      </header>
      {area.keySymbols.length > 0 && <KeySymbols symbols={area.keySymbols} />}
      {dependsOn.length > 0 && <Dependencies dependsOn={dependsOn} onOpen={onOpen} />}
      {area.keySymbols.length === 0 && keyFiles.length > 0 && <FilesPanel title="Key files" paths={keyFiles} />}
    </aside>
  );
}

function KeySymbols({ symbols }: { symbols: MapArea["keySymbols"] }) {
  const { navigate } = usePage();
  const renderSymbol = ({ name, path, line, doc }: MapArea["keySymbols"][number]) => {
    const trace = (): void => navigate("trace", { symbol: symbolArgument({ path, line }) });
    return (
      <li key={`${name} ${path}:${line}`}>
        <div class="row">
          <Button class="link mono truncate" label={name} title={`Calls of ${name}`} onClick={trace} />
          <FileLink path={path} line={line} display="file" />
        </div>
        {doc && (
          <p class="muted truncate" title={doc}>
            {doc}
          </p>
        )}
      </li>
    );
  };
  return (
    <Panel title="Key symbols">
      <ul class="list">{symbols.map(renderSymbol)}</ul>
    </Panel>
  );
}

function Dependencies({ dependsOn, onOpen }: OpenProps & Pick<Community, "dependsOn">) {
  return (
    <Panel title="Depends on">
      <ul class="bars">
        {dependsOn.map(({ id, name, references }) => (
          <li key={id}>
            <Button class="link truncate" label={name} title={name} onClick={() => onOpen(id)} />
            <Meter share={references / dependsOn[0]!.references} />
            <span class="numeric" title="References">
              {formatNumber(references)}
            </span>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

/** Tests and docs can be many times the size of the source. */
function keepSourceOnly(root: Community): Community {
  const parts = root.parts.filter(({ role }) => role === "source");
  const total = (field: "fileCount" | "lines"): number => parts.reduce((sum, part) => sum + part[field], 0);
  return parts.length > 0 ? { ...root, parts, fileCount: total("fileCount"), lines: total("lines") } : root;
}
