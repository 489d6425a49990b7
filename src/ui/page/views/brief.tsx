/** Shows the brief: its sections, its versions, and how far the code has drifted from it. */

import type { TargetedFocusEvent } from "preact";
import type { Drift } from "../../../brief/drift.ts";
import type { BriefResult } from "../../../operations/get-brief.ts";
import { formatNumber } from "../../../util/format.ts";
import { type PageRoute, usePage, useRequest } from "../context.ts";
import { formatDateTime, formatPercent } from "../format.ts";
import { Badge, Button, Meter, Panel } from "../parts/controls.tsx";
import { Markdown } from "../parts/markdown.tsx";
import { AsyncContent, Notices } from "../parts/states.tsx";

const AUTHOR_LABELS = new Map([
  ["index", "Extracted from the index"],
  ["user", "Stored as given"],
]);
const MAX_FOLDERS = 6;

export function BriefView(route: PageRoute) {
  const state = useRequest("brief", route);
  return (
    <div class="view">
      <AsyncContent state={state}>{(brief) => <Brief {...brief} />}</AsyncContent>
    </div>
  );
}

function Brief({ sections, versions, version, drift, notices }: BriefResult) {
  return (
    <>
      <Notices texts={notices} />
      <div class="brief-layout">
        <nav class="toc" aria-label="Sections">
          {sections.map(renderTocEntry)}
        </nav>
        <article class="card sections">{sections.map(renderSection)}</article>
        <aside>
          {drift && <DriftPanel {...drift} />}
          {versions.length > 0 && <VersionsPanel versions={versions} version={version} />}
        </aside>
      </div>
    </>
  );
}

function renderTocEntry({ title }: BriefResult["sections"][number], index: number) {
  const focusSection = (): void => document.querySelectorAll<HTMLElement>(".sections section")[index]?.focus();
  return title && <Button class="plain" label={title} onClick={focusSection} />;
}

function renderSection({ title, body }: BriefResult["sections"][number]) {
  const onFocus = ({ target, currentTarget }: TargetedFocusEvent<HTMLElement>) =>
    target === currentTarget && currentTarget.scrollIntoView();
  return (
    <section aria-label={title} tabIndex={-1} onFocus={onFocus}>
      {title && <h2>{title}</h2>}
      <Markdown text={body} />
    </section>
  );
}

function VersionsPanel({ versions, version: current }: Pick<BriefResult, "versions" | "version">) {
  const { navigate } = usePage();
  const show = (version: number): void => navigate("brief", { version: String(version) });
  return (
    <Panel title="Versions">
      <div class="versions">
        {versions.map(({ version, author, createdAt }) => (
          <Button key={version} class="version" aria-pressed={version === current} onClick={() => show(version)}>
            <strong>v{version}</strong>
            <span class="truncate">{AUTHOR_LABELS.get(author) ?? `By ${author}`}</span>
            <span class="muted">{formatDateTime(createdAt)}</span>
          </Button>
        ))}
      </div>
    </Panel>
  );
}

function DriftPanel({ share, isFar, folders, missingPaths }: Drift) {
  const tone = isFar ? "warn" : "good";
  return (
    <Panel title="Drift">
      <p class="row">
        <strong class="large">{formatPercent(share)}</strong>
        <Badge text={isFar ? "out of date" : "current"} tone={tone} />
      </p>
      <Meter share={share} tone={tone} />
      <p class="muted">of the lines were added, removed or moved since this version.</p>
      <ul class="list tight">
        {folders.slice(0, MAX_FOLDERS).map(renderFolderChange)}
        {missingPaths.map((path) => (
          <li key={path} class="row">
            <del class="mono truncate">{path}</del>
            <span class="numeric push-right removed">gone</span>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function renderFolderChange({ folder, linesThen, linesNow }: Drift["folders"][number]) {
  const [sign, change] = linesNow > linesThen ? ["+", "added"] : ["−", "removed"];
  return (
    <li key={folder} class="row">
      <span class="mono truncate" title={folder}>
        {folder}
      </span>
      <span class={`numeric push-right ${change}`}>{sign + formatNumber(Math.abs(linesNow - linesThen))}</span>
    </li>
  );
}
