/** What a view shows when it is loading, is empty or has failed. */

import { type ComponentChildren, h, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ScanProgress } from "../../../index/scan-state.ts";
import { formatNumber } from "../../../util/format.ts";
import { type Loading, useSurroundings } from "../context.ts";
import { classes, el } from "../element.ts";
import { meter } from "./controls.ts";
import { type IconName, icon } from "./icons.ts";

export const POLL_MS = 1000;

export function whenLoaded<Of>(loading: Loading<Of>, show: (data: Of) => ComponentChildren): VNode {
  const { data, error, isBusy, reload } = loading;
  const state = error === undefined || isBusy ? h(Waiting, null) : errorState(error, reload);
  return el("div.content", { class: classes({ busy: isBusy }), "aria-busy": isBusy }, data ? show(data) : state);
}

export function emptyState(symbol: IconName, title: string, text: string, action?: ComponentChildren): VNode {
  return el("div.state", icon(symbol), el("h2", title), el("p", withCode(text)), action);
}

export function errorState(message: string, retry?: () => void): VNode {
  const again = retry && el("button", { onClick: retry }, "Try again");
  return el("div.failed", { role: "alert" }, emptyState("warning", "This could not be shown", message, again));
}

export function skeleton(): VNode {
  const block = (): VNode => el("div", el("span"), el("span"), el("span"));
  return el("div.skeleton", { role: "status", "aria-label": "Loading" }, block(), block(), block());
}

export function notices(texts: string[], refresh?: () => void): VNode[] {
  const again = refresh && el("button.link.end", { onClick: refresh }, "Refresh");
  return texts.map((text) => el("p.notice", { role: "status" }, icon("warning"), el("span", withCode(text)), again));
}

export function scanProgress(progress?: ScanProgress): VNode {
  const { done = 0, total = 0 } = progress ?? {};
  const extent = total > 0 ? `${formatNumber(done)} of ${formatNumber(total)} files` : "Listing files";
  const attributes = {
    role: "progressbar",
    "aria-label": "Scan",
    "aria-valuenow": done,
    "aria-valuemax": total,
  } as const;
  return el("div.progress", attributes, meter(done / (total || 1)), el("span.muted", extent));
}

/** Our messages put commands and names in backticks, and quote code in guillemets. */
export function withCode(text: string): (string | VNode)[] {
  return text.split(/(`[^`\n]+`|«[^»]+»)/).map((part, at) => (at % 2 === 1 ? el("code", part.slice(1, -1)) : part));
}

/** A long wait is nearly always a first scan, so this says how far that has got. */
function Waiting(): VNode {
  const { request } = useSurroundings();
  const [scan, setScan] = useState<{ progress?: ScanProgress }>({});
  useEffect(() => {
    const timer = setTimeout(async () => {
      const reply = await request("status");
      setScan({ progress: "data" in reply ? reply.data.index?.progress : undefined });
    }, POLL_MS);
    return () => clearTimeout(timer);
  }, [scan]);
  if (!scan.progress) return skeleton();
  return emptyState(
    "map",
    "Scanning the workspace",
    "Later scans read only what has changed.",
    scanProgress(scan.progress),
  );
}
