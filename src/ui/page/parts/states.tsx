/** Shows that a view is loading, is empty or has failed. */

import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { TaskProgress } from "../../../async/task-queue.ts";
import { formatNumber } from "../../../util/format.ts";
import { type RequestState, usePage } from "../context.ts";
import { classNames } from "../format.ts";
import { Button, Meter } from "./controls.tsx";
import { Icon, type IconName } from "./icons.tsx";

type AsyncContentProps<Data> = { state: RequestState<Data>; children(data: Data): ComponentChildren };

interface EmptyStateProps {
  icon: IconName;
  title: string;
  text: string;
  card?: boolean;
  children?: ComponentChildren;
}

export const POLL_MS = 1000;

/** Renders `children` with the request's data, or a loading or error state when there is no data. */
export function AsyncContent<Data>({ state, children }: AsyncContentProps<Data>) {
  const { data, error, isLoading, reload } = state;
  const fallback = error === undefined || isLoading ? <LoadingState /> : <Placeholder error={error} onRetry={reload} />;
  return (
    <div class={classNames("content", { loading: isLoading })} aria-busy={isLoading}>
      {data ? children(data) : fallback}
    </div>
  );
}

export function EmptyState({ icon, title, text, card, children }: EmptyStateProps) {
  const content = (
    <div class="empty-state">
      <Icon name={icon} />
      <h2>{title}</h2>
      <p>{renderMessage(text)}</p>
      {children}
    </div>
  );
  return card ? <div class="card">{content}</div> : content;
}

/** Stands in for content that has not arrived: it shows the error if there is one, and otherwise a skeleton. */
export function Placeholder({ error, onRetry }: { error?: string; onRetry?(): void }) {
  if (error === undefined) return <Skeleton />;
  return (
    <div class="bad" role="alert">
      <EmptyState icon="warning" title="This could not be shown" text={error}>
        {onRetry && <Button label="Try again" onClick={onRetry} />}
      </EmptyState>
    </div>
  );
}

export function Notices({ texts, onRefresh }: { texts: string[]; onRefresh?(): void }) {
  return texts.map((text) => (
    <p key={text} class="notice" role="status">
      <Icon name="warning" />
      <span>{renderMessage(text)}</span>
      {onRefresh && <Button class="link push-right" label="Refresh" onClick={onRefresh} />}
    </p>
  ));
}

export function ScanProgressBar({ done = 0, total = 0 }: Partial<TaskProgress>) {
  const label = total > 0 ? `${formatNumber(done)} of ${formatNumber(total)} files` : "Listing files";
  return (
    <div class="progress" role="progressbar" aria-label="Scan" aria-valuenow={done} aria-valuemax={total}>
      <Meter share={done / (total || 1)} />
      <span class="muted">{label}</span>
    </div>
  );
}

/** Returns a message with `code` elements for its commands and names (in backticks) and quoted code (in guillemets). */
export function renderMessage(text: string): ComponentChildren {
  const renderPart = (part: string, index: number) => (index % 2 === 1 ? <code>{part.slice(1, -1)}</code> : part);
  return text.split(/(`[^`\n]+`|«[^»]+»)/).map(renderPart);
}

/** A long wait is nearly always a first scan, so this polls for the scan's progress. */
function LoadingState() {
  const { request } = usePage();
  const [scan, setScan] = useState<{ progress?: TaskProgress }>({});
  useEffect(() => {
    const timer = setTimeout(async () => {
      const reply = await request("status");
      setScan({ progress: "data" in reply ? reply.data.index?.progress : undefined });
    }, POLL_MS);
    return () => clearTimeout(timer);
  }, [scan]);
  if (!scan.progress) return <Skeleton />;
  return (
    <EmptyState icon="map" title="Scanning the workspace" text="Later scans read only what has changed.">
      <ScanProgressBar {...scan.progress} />
    </EmptyState>
  );
}

function Skeleton() {
  return (
    <div class="skeleton" role="status" aria-label="Loading">
      {[1, 2, 3].map((key) => (
        <div key={key} class="card">
          <span />
          <span />
          <span />
        </div>
      ))}
    </div>
  );
}
