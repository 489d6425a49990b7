/** Notes: a timeline with the stale ones first. */

import { type ComponentChildren, h, type VNode } from "preact";
import type { NotePage } from "../../../operations/memory/read.ts";
import { groupBy } from "../../../util/collections.ts";
import { pluralise } from "../../../util/format.ts";
import type { ListedNote } from "../../requests.ts";
import { type Input, type Route, useData, useSurroundings } from "../context.ts";
import { classes, el } from "../element.ts";
import { day } from "../format.ts";
import { anyOf, choice, Field } from "../parts/controls.ts";
import { emptyState, notices, whenLoaded } from "../parts/states.ts";
import { NoteCard } from "./note-card.ts";

const STATUSES = {
  "": "In force",
  stale: "Stale",
  fresh: "Fresh",
  superseded: "Superseded",
  archived: "Archived",
  all: "All",
};
const PAGE_LENGTH = "50";
const TO_REVIEW = "To review";

export function NotesView({ input }: Route): VNode {
  return el("div.view.notes", input.id ? h(OneNote, { input }) : h(Timeline, { input }));
}

function Timeline({ input }: { input: Input }): ComponentChildren {
  const { go } = useSurroundings();
  const listing = useData("notes", { input: { ...input, limit: PAGE_LENGTH } });
  const { categories = {}, tags = {} } = listing.data?.counts ?? {};
  const set = (name: string) => (value: string) => go("notes", { ...input, page: undefined, [name]: value }, true);
  return [
    el(
      "div.toolbar",
      h(Field, { label: "Words in a note", symbol: "note", isLive: true, value: input.query, onValue: set("query") }),
      choice("Status", STATUSES, input.status, set("status")),
      choice("Category", anyOf("Any category", Object.keys(categories)), input.category, set("category")),
      choice("Tag", anyOf("Any tag", Object.keys(tags)), input.tags, set("tags")),
    ),
    whenLoaded(listing, (page) => [
      notices(page.notices),
      page.total === 0 ? nothing(input) : [days(page.notes, listing.reload), pager(page, set("page"))],
    ]),
  ];
}

/** Where a link leads. It may be to a note that the timeline's filters hide. */
function OneNote({ input }: { input: Input }): ComponentChildren {
  const { go } = useSurroundings();
  const reading = useData("note", { input });
  return [
    el("div.toolbar", el("button", { onClick: () => go("notes") }, "All notes")),
    whenLoaded(reading, (data) => [notices(data.notices), days([data.note], reading.reload)]),
  ];
}

function days(notes: ListedNote[], onChange: () => void): VNode[] {
  const groups = groupBy(notes, (note) => (note.stale ? TO_REVIEW : day(note.updated_at)));
  return [...groups].map(([title, some]) =>
    el(
      "section.day",
      { key: title, class: classes({ review: title === TO_REVIEW }) },
      el("h2", title),
      el(
        "div",
        some.map((note) => h(NoteCard, { key: note.id, note, onChange }) as VNode),
      ),
    ),
  );
}

function nothing(input: Input): VNode {
  if (Object.values(input).some(Boolean))
    return emptyState("note", "No notes match", "Try other words, or drop a filter.");
  const text =
    'Ask your agent to remember a decision, or run `code-memory note "…"`. A note turns stale when the code that it names changes.';
  return emptyState("note", "No notes yet", text);
}

function pager({ page, pages, total }: NotePage, turnTo: (page: string) => void): VNode {
  const turn = (label: string, to: number): VNode | false =>
    pages > 1 && el("button", { disabled: to < 1 || to > pages, onClick: () => turnTo(String(to)) }, label);
  const extent = pluralise(total, "entry", "entries") + (pages > 1 ? `, page ${page} of ${pages}` : "");
  return el("footer.pager", turn("Newer", page - 1), el("span.muted", extent), turn("Older", page + 1));
}
