/** Shows the notes as a timeline, with the stale ones first. */

import { groupBy } from "../../../util/collections.ts";
import { pluralise } from "../../../util/format.ts";
import type { ListedNote, ReplyData } from "../../requests.ts";
import { type PageRoute, type RouteInput, usePage, useRequest } from "../context.ts";
import { classNames, formatDate } from "../format.ts";
import { Button, filterOptions, Select, TextField } from "../parts/controls.tsx";
import { AsyncContent, EmptyState, Notices } from "../parts/states.tsx";
import { NoteCard } from "./note-card.tsx";

const STATUSES = {
  "": "Active",
  stale: "Stale",
  fresh: "Fresh",
  superseded: "Superseded",
  archived: "Archived",
  all: "All",
};
const PAGE_SIZE = "50";
const STALE_HEADING = "To review";

export function NotesView({ input }: PageRoute) {
  return input.id ? <SingleNote input={input} /> : <NoteList input={input} />;
}

function NoteList({ input }: { input: RouteInput }) {
  const { navigate } = usePage();
  const state = useRequest("notes", { input: { ...input, limit: PAGE_SIZE } });
  const categories = filterOptions("Any category", Object.keys(state.data?.counts.categories ?? {}));
  const tags = filterOptions("Any tag", Object.keys(state.data?.counts.tags ?? {}));
  const set = (name: string) => (value: string) =>
    navigate("notes", { ...input, page: undefined, [name]: value }, true);
  return (
    <div class="view notes">
      <div class="toolbar">
        <TextField label="Words in a note" icon="note" isLive value={input.query} onChange={set("query")} />
        <Select label="Status" options={STATUSES} value={input.status} onChange={set("status")} />
        <Select label="Category" options={categories} value={input.category} onChange={set("category")} />
        <Select label="Tag" options={tags} value={input.tags} onChange={set("tags")} />
      </div>
      <AsyncContent state={state}>
        {(page) => (
          <>
            <Timeline notes={page.notes} notices={page.notices} onChange={state.reload} />
            {page.total === 0 ? <NoNotes input={input} /> : <Pager {...page} onChange={set("page")} />}
          </>
        )}
      </AsyncContent>
    </div>
  );
}

/** Shows the target of a link, which may be a note that the list's filters hide. */
function SingleNote({ input }: { input: RouteInput }) {
  const { navigate } = usePage();
  const state = useRequest("note", { input });
  return (
    <div class="view notes">
      <div class="toolbar">
        <Button label="All notes" onClick={() => navigate("notes")} />
      </div>
      <AsyncContent state={state}>
        {({ note, notices }) => <Timeline notes={[note]} notices={notices} onChange={state.reload} />}
      </AsyncContent>
    </div>
  );
}

function Timeline({ notes, notices, onChange }: { notes: ListedNote[]; notices: string[]; onChange(): void }) {
  const groups = groupBy(notes, (note) => (note.stale ? STALE_HEADING : formatDate(note.updated_at)));
  return (
    <>
      <Notices texts={notices} />
      {[...groups].map(([title, group]) => (
        <section key={title} class={classNames("day", { review: title === STALE_HEADING })}>
          <h2>{title}</h2>
          <div>
            {group.map((note) => (
              <NoteCard key={note.id} note={note} onChange={onChange} />
            ))}
          </div>
        </section>
      ))}
    </>
  );
}

function NoNotes({ input }: { input: RouteInput }) {
  const isFiltered = Object.values(input).some(Boolean);
  if (isFiltered) return <EmptyState icon="note" title="No notes match" text="Try other words, or drop a filter." />;
  const text =
    'Ask your agent to remember a decision, or run `code-memory note "…"`. A note turns stale when the code that it names changes.';
  return <EmptyState icon="note" title="No notes yet" text={text} />;
}

function Pager({ page, pages, total, onChange }: ReplyData<"notes"> & { onChange(page: string): void }) {
  const renderButton = (label: string, to: number) =>
    pages > 1 && <Button label={label} disabled={to < 1 || to > pages} onClick={() => onChange(String(to))} />;
  const position = pages > 1 ? `, page ${page} of ${pages}` : "";
  return (
    <footer class="pager row">
      {renderButton("Newer", page - 1)}
      <span class="muted">{pluralise(total, "entry", "entries") + position}</span>
      {renderButton("Older", page + 1)}
    </footer>
  );
}
