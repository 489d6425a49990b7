/** The brief: its sections, its versions, and how far the code has drifted from it. */

import { h, type VNode } from "preact";
import type { Drift } from "../../../brief/drift.ts";
import type { BriefResult } from "../../../operations/get-brief.ts";
import { formatNumber } from "../../../util/format.ts";
import { type Route, useData, useSurroundings } from "../context.ts";
import { el } from "../element.ts";
import { moment, percent } from "../format.ts";
import { badge, meter, panel } from "../parts/controls.ts";
import { Markdown } from "../parts/markdown.ts";
import { notices, whenLoaded } from "../parts/states.ts";

const AUTHORS = new Map([
  ["index", "Drawn from the index"],
  ["user", "Stored as given"],
]);
const FOLDERS_SHOWN = 6;

export function BriefView(route: Route): VNode {
  const brief = useData("brief", route);
  return el(
    "div.view.brief",
    whenLoaded(brief, (data) => [notices(data.notices), h(Brief, data)]),
  );
}

function Brief({ sections, versions, version, drift }: BriefResult): VNode {
  const { go } = useSurroundings();
  const jumpTo = (at: number): void => document.querySelectorAll<HTMLElement>(".sections section")[at]?.focus();
  const contents = sections.map(({ title }, at) => title && el("button.plain", { onClick: () => jumpTo(at) }, title));
  const texts = sections.map(({ title, body }) =>
    el(
      "section",
      {
        tabIndex: -1,
        onFocus: (event) => event.currentTarget === event.target && event.currentTarget.scrollIntoView(),
      },
      title && el("h2", title),
      h(Markdown, { text: body }),
    ),
  );
  const history = versions.map(({ version: number, author, createdAt }) =>
    el(
      "button.version",
      { "aria-pressed": number === version, onClick: () => go("brief", { version: String(number) }) },
      el("strong", `v${number}`),
      el("span.clipped", AUTHORS.get(author) ?? `By ${author}`),
      el("span.muted", moment(createdAt)),
    ),
  );
  return el(
    "div.brief-layout",
    el("nav.contents", { "aria-label": "Sections" }, contents),
    el("article.sections", texts),
    el("aside", drift && driftPanel(drift), history.length > 0 && panel("Versions", el("div.versions", history))),
  );
}

function driftPanel({ share, isFar, folders, missingPaths }: Drift): VNode {
  const changes = folders.slice(0, FOLDERS_SHOWN).map(({ folder, linesThen, linesNow }) => {
    const [sign, tone] = linesNow > linesThen ? ["+", "gain"] : ["−", "loss"];
    const change = el("span.figure.end", { class: tone }, sign + formatNumber(Math.abs(linesNow - linesThen)));
    return el("li.row", el("span.mono.clipped", { title: folder }, folder), change);
  });
  const gone = missingPaths.map((path) =>
    el("li.row", el("del.mono.clipped", path), el("span.figure.end.loss", "gone")),
  );
  return panel(
    "Drift",
    el("p.row", el("strong.large", percent(share)), isFar ? badge("out of date", "warn") : badge("current", "good")),
    meter(share, isFar ? "warn" : "good"),
    el("p.muted", "of the lines were added, removed or moved since this version."),
    el("ul.list.tight", changes, gone),
  );
}
