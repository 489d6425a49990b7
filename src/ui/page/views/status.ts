/** The status: the index and its scan, what was skipped, and what models have cost. */

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { formatNumber } from "../../../util/format.ts";
import type { StatusPicture } from "../../pictures.ts";
import { type Route, useData, useSurroundings } from "../context.ts";
import { el } from "../element.ts";
import { compact, moment } from "../format.ts";
import { badge, meter, panel, segments } from "../parts/controls.ts";
import { emptyState, notices, POLL_MS, scanProgress, whenLoaded, withCode } from "../parts/states.ts";
import { figures, usage } from "./usage.ts";

type Index = NonNullable<StatusPicture["index"]>;

const PERIODS = { week: "7 days", month: "30 days", all: "All" };
const LANGUAGES_SHOWN = 8;

export function StatusView(route: Route): VNode {
  const { request, go, isEmbedded } = useSurroundings();
  const status = useData("status", route);
  const [scan, setScan] = useState<{ isRunning?: boolean; failure?: string }>({});
  const isScanning = scan.isRunning || status.data?.index?.scanning;
  useEffect(() => {
    const timer = isScanning && !status.isBusy ? setTimeout(status.reload, POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isScanning, status.isBusy]);

  async function startScan(): Promise<void> {
    setScan({ isRunning: true });
    const reply = await request("scan");
    setScan({ failure: "error" in reply ? reply.error : undefined });
    status.reload();
  }
  const scanButton =
    !isEmbedded &&
    el("button.end", { disabled: isScanning, onClick: startScan }, isScanning ? "Scanning…" : "Scan now");
  const periods = segments("Period", PERIODS, route.input.period ?? "month", (period) =>
    go("status", { period }, true),
  );
  return el(
    "div.view.status",
    whenLoaded(status, (data) => [
      heading(data, scanButton),
      notices(
        [...new Set([scan.failure, data.index?.failure, data.vectors?.problem])].filter((text) => text !== undefined),
      ),
      data.index ? contents(data, data.index) : data.workspace && unscanned(),
      el("div.heading", el("h2", "Model usage"), el("span.end", periods)),
      usage(data.history),
      el("div.card", panel("Set-up", setUp(data))),
    ]),
  );
}

function heading({ workspace, index }: StatusPicture, action: ComponentChildren): VNode {
  const scanned = index?.scannedAt && el("span.muted", `scanned ${moment(index.scannedAt)}`);
  return el("div.heading", el("h1", workspace?.name ?? "All workspaces"), index && freshness(index), scanned, action);
}

function freshness({ failure, scanning, complete, watching }: Index): VNode {
  if (failure !== undefined) return badge("scan failed", "bad");
  if (scanning) return badge("scanning", "accent");
  if (!complete) return badge("partly scanned", "warn");
  return watching ? badge("up to date", "good") : badge("checked at each question");
}

function unscanned(): VNode {
  return el(
    "div.card",
    emptyState("map", "Not scanned yet", "The first question scans it, and so does `code-memory scan`."),
  );
}

function contents({ saved, omissions }: StatusPicture, index: Index): ComponentChildren {
  const { files, lines, entities, languages, complete, progress } = index;
  const bars = languages
    .slice(0, LANGUAGES_SHOWN)
    .map((totals) =>
      el(
        "li",
        el("span.clipped", totals.language),
        meter(totals.lines / Math.max(...languages.map(({ lines }) => lines))),
        el("span.figure", { title: `${formatNumber(totals.files)} files` }, compact(totals.lines)),
      ),
    );
  return [
    !complete && el("div.card", panel("Scan", scanProgress(progress))),
    figures({
      Files: formatNumber(files),
      Lines: formatNumber(lines),
      Entities: formatNumber(entities),
      "Notes and documents": formatNumber((saved?.notes ?? 0) + (saved?.documents ?? 0)),
    }),
    el(
      "div.columns",
      el(
        "div.card",
        panel("Lines by language", bars.length > 0 ? el("ul.bars", bars) : el("p.muted", "Nothing is indexed.")),
      ),
      el(
        "div.card",
        panel("Skipped", omissions.length > 0 ? omissions.map(omission) : el("p.muted", "Nothing was skipped.")),
      ),
    ),
  ];
}

function omission({ reason, count, paths }: StatusPicture["omissions"][number]): VNode {
  const items = paths.map((path) => el("li.mono", path));
  const rest = `${formatNumber(count - paths.length)} more: see \`code-memory status --all-skipped\``;
  return el(
    "details.skips",
    el("summary", reason, el("span.mono.muted", paths[0]), el("span.figure", formatNumber(count))),
    el("ul", items, count > paths.length && el("li", withCode(rest))),
  );
}

function setUp({ workspace, vectors, models, dataFolder, version }: StatusPicture): VNode {
  const store = vectors?.store === "chroma" ? `${vectors.server} Chroma` : "exact scan";
  const facts = {
    Folder: workspace?.path,
    Vectors: vectors && `${store}; model ${vectors.model}`,
    Models: models,
    "Data folder": dataFolder,
    Version: version,
  };
  return el(
    "dl.facts",
    Object.entries(facts).map(([name, value]) => value && [el("dt", name), el("dd", value)]),
  );
}
