/** Shows search results: a card for each source, with its code and its ranking signals. */

import { Fragment } from "preact";
import type { ShownNote } from "../../../operations/query/notes.ts";
import { ENTITY_KINDS } from "../../../parse/entity.ts";
import type { SearchViewModel } from "../../view-models.ts";
import { type PageRoute, usePage, useRequest } from "../context.ts";
import { classNames, formatDate, formatPercent, joinWithDots } from "../format.ts";
import { CodeBlock } from "../parts/code.tsx";
import { Badge, Button, FileLink, filterOptions, Meter, Panel, Select, TextField } from "../parts/controls.tsx";
import { Icon } from "../parts/icons.tsx";
import { Markdown } from "../parts/markdown.tsx";
import { NoteAnchors, NoteTitle } from "../parts/note.tsx";
import { AsyncContent, EmptyState, Notices, renderMessage } from "../parts/states.tsx";
import { symbolArgument } from "./call-graph.tsx";

type Source = SearchViewModel["sources"][number];

const CATEGORIES = { "": "Code and notes", code: "Code only", document: "Documents only" };
const KINDS = filterOptions("Any kind", ENTITY_KINDS);
const TRACEABLE_KINDS = new Set(["function", "method", "class", "interface", "struct", "enum", "type", "macro"]);
const MAX_VISIBLE_SIGNALS = 6;

export function SearchView(route: PageRoute) {
  const { navigate, isEmbedded } = usePage();
  const state = useRequest("search", route);
  const { user_query: query, path, language, kind, category } = route.input;
  const set = (name: string) => (value: string) => navigate("search", { ...route.input, [name]: value }, true);
  const languages = filterOptions("Any language", state.data?.languages);
  const hint = "A question, a name or an error message";
  const setQuery = set("user_query");
  const hasCategory = !isEmbedded || category;
  return (
    <section class="view search" aria-label="Search" onKeyDown={moveFocus}>
      <search class="toolbar">
        <TextField label="Question" placeholder={hint} icon="search" isLive value={query} onChange={setQuery} />
        <TextField label="Folder or glob" isLive value={path} onChange={set("path")} />
        <Select label="Language" options={languages} value={language} onChange={set("language")} />
        <Select label="Kind" options={KINDS} value={kind} onChange={set("kind")} />
        {hasCategory && <Select label="Sources" options={CATEGORIES} value={category} onChange={set("category")} />}
      </search>
      <AsyncContent state={state}>{(data) => (query?.trim() ? <Results {...data} /> : <SearchHint />)}</AsyncContent>
    </section>
  );
}

function SearchHint() {
  const text = "Describe what the code does, name a symbol such as `Router.pick`, or paste an error message.";
  return <EmptyState icon="search" title="Search the code, notes and documents" text={text} />;
}

function Results({ answer, model, overview, sources, notes, notices }: SearchViewModel) {
  if (sources.length + notes.length === 0 && !overview) {
    if (notices.length === 0) return <SearchHint />;
    return <EmptyState icon="search" title="No matches" text={notices.join("\n")} />;
  }
  const notesAt = (position: number) =>
    notes.filter(({ after }) => Math.min(after, sources.length) === position).map(renderNote);
  return (
    <>
      <Notices texts={notices} />
      {answer && (
        <Panel card title={`Answer by ${model}`}>
          <Markdown text={answer} />
        </Panel>
      )}
      {overview && <MapSuggestion />}
      {sources.map((source, position) => (
        <Fragment key={`${source.id}:${source.line}`}>
          {notesAt(position)}
          <SourceCard source={source} />
        </Fragment>
      ))}
      {notesAt(sources.length)}
    </>
  );
}

function MapSuggestion() {
  const { navigate } = usePage();
  const text = "The map shows its parts, their key symbols and how they depend on each other.";
  return (
    <EmptyState card icon="map" title="A question about the whole project" text={text}>
      <Button class="primary" label="Open the map" onClick={() => navigate("map")} />
    </EmptyState>
  );
}

function SourceCard({ source }: { source: Source }) {
  const { navigate } = usePage();
  const { name, kind, path, line, language, body, bodyLine = line, signature, match } = source;
  const trace = (): void => navigate("trace", { symbol: symbolArgument({ path, line }) });
  return (
    <article class="card result">
      <header class="row">
        <h2 class="mono truncate" title={name}>
          {name}
        </h2>
        <Badge text={kind} />
        <FileLink path={path} line={match?.line ?? line} />
        {TRACEABLE_KINDS.has(kind) && <Button class="plain push-right" icon="trace" label="Calls" onClick={trace} />}
      </header>
      <div class="body">
        {match && !hasMatchInBody(source) ? (
          <CodeBlock text={match.text} language={language} firstLine={match.line} line={match.line} />
        ) : (
          <CodeBlock text={body ?? signature} language={language} firstLine={bodyLine} line={match?.line ?? line} />
        )}
        <Ranking {...source} />
      </div>
    </article>
  );
}

/** A card's code is cut in length and in width, which may lose the matched line. */
function hasMatchInBody({ body = "", bodyLine = 0, match }: Source): boolean {
  return match !== undefined && body.split("\n")[match.line - bodyLine]?.trim() === match.text;
}

function Ranking({ signals = {}, score, distance, via, match }: Source) {
  if (signals.exactMatch) {
    return (
      <aside class="ranking">
        <span>
          <b>Exact match</b>
          {match && ` on line ${match.line}`}
        </span>
        {via && <span>{renderMessage(via)}</span>}
      </aside>
    );
  }
  if (via && Object.keys(signals).length === 0) {
    return (
      <aside class="ranking">
        <span>
          Added from the call graph: <b>{renderMessage(via)}</b>
        </span>
      </aside>
    );
  }
  const maxShare = Math.max(...Object.values(signals).map(Math.abs));
  const rows = Object.entries(signals).map(([name, share]) => (
    <li key={name} class={share < 0 ? "bad" : undefined}>
      <span class="truncate">{name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)}</span>
      <Meter share={Math.abs(share) / maxShare} />
      <span class="numeric">{`${share < 0 ? "−" : ""}${formatPercent(Math.abs(share))}`}</span>
    </li>
  ));
  return (
    <aside class="ranking" aria-label="Ranking signals">
      <p>
        <span>
          score <b>{score.toFixed(2)}</b>
        </span>
        <span>
          distance <b>{distance.toFixed(2)}</b>
        </span>
      </p>
      {via && <span>{renderMessage(via)}</span>}
      <ul>{rows.slice(0, MAX_VISIBLE_SIGNALS)}</ul>
      {rows.length > MAX_VISIBLE_SIGNALS && (
        <details>
          <summary>{rows.length - MAX_VISIBLE_SIGNALS} more</summary>
          <ul>{rows.slice(MAX_VISIBLE_SIGNALS)}</ul>
        </details>
      )}
    </aside>
  );
}

function renderNote(note: ShownNote) {
  const origin = joinWithDots(note.via, note.place?.headings.at(-1), formatDate(note.updated_at));
  return (
    <article key={note.id} class={classNames("card note", { stale: note.stale })}>
      <header class="row">
        <Icon name="note" />
        <NoteTitle note={note} />
        <span class="muted push-right truncate">{origin}</span>
      </header>
      <Markdown text={note.excerpt} />
      <NoteAnchors note={note} />
    </article>
  );
}

/** The arrow keys move from the question through the cards' links, on which Enter opens the editor. */
function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const targets = [...document.querySelectorAll<HTMLElement>(".field.main input, .result header .file-link")];
  const index = targets.indexOf(event.target as HTMLElement);
  if (step === undefined || index < 0) return;
  event.preventDefault();
  targets[index + step]?.focus();
  targets[index + step]?.closest(".card")?.scrollIntoView({ block: "nearest" });
}
