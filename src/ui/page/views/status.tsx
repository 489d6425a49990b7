/** Shows the status: the index and its scan, what was skipped, and what models have cost. */

import { useEffect, useState } from "preact/hooks";
import { formatNumber } from "../../../util/format.ts";
import type { StatusViewModel } from "../../view-models.ts";
import { type PageRoute, usePage, useRequest } from "../context.ts";
import { formatCompact, formatDateTime } from "../format.ts";
import { Badge, Button, DescriptionList, Meter, Panel, SegmentedControl } from "../parts/controls.tsx";
import { AsyncContent, EmptyState, Notices, POLL_MS, renderMessage, ScanProgressBar } from "../parts/states.tsx";
import { Usage } from "./usage.tsx";

type Index = NonNullable<StatusViewModel["index"]>;

const PERIODS = { week: "7 days", month: "30 days", all: "All" };
const MAX_LANGUAGES = 8;

export function StatusView(route: PageRoute) {
  const { request, navigate, isEmbedded } = usePage();
  const state = useRequest("status", route);
  const [scan, setScan] = useState<{ isRunning?: boolean; error?: string }>({});
  const { workspace, index, vectors } = state.data ?? {};
  const isScanning = scan.isRunning || index?.scanning;
  useEffect(() => {
    const timer = isScanning && !state.isLoading ? setTimeout(state.reload, POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isScanning, state.isLoading]);

  async function startScan(): Promise<void> {
    setScan({ isRunning: true });
    const reply = await request("scan");
    setScan({ error: "error" in reply ? reply.error : undefined });
    state.reload();
  }
  const scanLabel = isScanning ? "Scanning…" : "Scan now";
  const { period = "month" } = route.input;
  const setPeriod = (period: string): void => navigate("status", { period }, true);
  const problems = [...new Set([scan.error, index?.failure, vectors?.problem])].filter((text) => text !== undefined);
  return (
    <div class="view status">
      <AsyncContent state={state}>
        {(status) => (
          <>
            <div class="heading row wrap">
              <h1>{workspace?.name ?? "All workspaces"}</h1>
              {index && <FreshnessBadge {...index} />}
              {index?.scannedAt && <span class="muted">scanned {formatDateTime(index.scannedAt)}</span>}
              {!isEmbedded && <Button class="push-right" label={scanLabel} disabled={isScanning} onClick={startScan} />}
            </div>
            <Notices texts={problems} />
            {index ? <IndexSummary {...status} index={index} /> : workspace && <NotScanned />}
            <div class="heading row wrap">
              <h2>Model usage</h2>
              <SegmentedControl label="Period" options={PERIODS} value={period} onChange={setPeriod} />
            </div>
            <Usage {...status.history} />
            <SetUp {...status} />
          </>
        )}
      </AsyncContent>
    </div>
  );
}

function FreshnessBadge({ failure, scanning, complete, watching }: Index) {
  if (failure !== undefined) return <Badge text="scan failed" tone="bad" />;
  if (scanning) return <Badge text="scanning" tone="accent" />;
  if (!complete) return <Badge text="partly scanned" tone="warn" />;
  return watching ? <Badge text="up to date" tone="good" /> : <Badge text="checked at each question" />;
}

function NotScanned() {
  const text = "The first question scans it, and so does `code-memory scan`.";
  return <EmptyState card icon="map" title="Not scanned yet" text={text} />;
}

function IndexSummary({ index, saved, skipGroups }: StatusViewModel & { index: Index }) {
  const stats = {
    Files: formatNumber(index.files),
    Lines: formatNumber(index.lines),
    Entities: formatNumber(index.entities),
    "Notes and documents": formatNumber((saved?.notes ?? 0) + (saved?.documents ?? 0)),
  };
  return (
    <>
      {!index.complete && (
        <Panel card title="Scan">
          <ScanProgressBar {...index.progress} />
        </Panel>
      )}
      <DescriptionList class="card stats" values={stats} />
      <div class="columns">
        <Panel card title="Lines by language">
          {index.languages.length > 0 ? <LanguageBars {...index} /> : <p class="muted">Nothing is indexed.</p>}
        </Panel>
        <Panel card title="Skipped">
          {skipGroups.length > 0 ? skipGroups.map(renderSkipGroup) : <p class="muted">Nothing was skipped.</p>}
        </Panel>
      </div>
    </>
  );
}

function LanguageBars({ languages }: Index) {
  const maxLines = Math.max(...languages.map(({ lines }) => lines));
  return (
    <ul class="bars">
      {languages.slice(0, MAX_LANGUAGES).map(({ language, lines, files }) => (
        <li key={language}>
          <span class="truncate">{language}</span>
          <Meter share={lines / maxLines} />
          <span class="numeric" title={`${formatNumber(files)} files`}>
            {formatCompact(lines)}
          </span>
        </li>
      ))}
    </ul>
  );
}

function renderSkipGroup({ reason, count, paths }: StatusViewModel["skipGroups"][number]) {
  const more = `${formatNumber(count - paths.length)} more: see \`code-memory status --all-skipped\``;
  return (
    <details key={reason} class="skip-group">
      <summary class="truncate">
        {reason}
        <span class="mono muted">{paths[0]}</span>
        <span class="numeric">{formatNumber(count)}</span>
      </summary>
      <ul>
        {paths.map((path) => (
          <li key={path} class="mono">
            {path}
          </li>
        ))}
        {count > paths.length && <li>{renderMessage(more)}</li>}
      </ul>
    </details>
  );
}

function SetUp({ workspace, vectors, models, dataFolder, version }: StatusViewModel) {
  const store = vectors?.store === "chroma" ? `${vectors.server} Chroma` : "exact scan";
  const properties = {
    Folder: workspace?.path,
    Vectors: vectors && `${store}; model ${vectors.model}`,
    Models: models,
    "Data folder": dataFolder,
    Version: version,
  };
  return (
    <Panel card title="Set-up">
      <DescriptionList class="properties" values={properties} />
    </Panel>
  );
}
