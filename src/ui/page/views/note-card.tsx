/** Shows one note of the timeline, with buttons to confirm, edit or archive it. */

import { useEffect, useRef, useState } from "preact/hooks";
import type { ListedNote } from "../../requests.ts";
import { usePage } from "../context.ts";
import { classNames, formatDate, formatDateTime, joinWithDots } from "../format.ts";
import { Button } from "../parts/controls.tsx";
import { Markdown } from "../parts/markdown.tsx";
import { NoteAnchors, NoteTitle } from "../parts/note.tsx";
import { Notices } from "../parts/states.tsx";

type Fields = Record<"content" | "category" | "tags", string>;

export function NoteCard({ note, onChange }: { note: ListedNote; onChange(): void }) {
  const { request } = usePage();
  const [original, setOriginal] = useState<Fields>();
  const [error, setError] = useState<string>();
  const { id, stale } = note;

  async function change(action: string, edit: Partial<Fields> = {}): Promise<void> {
    const reply = await request("changeNote", { action, id, ...edit, tags: edit.tags?.split(",") });
    setError("error" in reply ? reply.error : undefined);
    if ("error" in reply) return;
    setOriginal(undefined);
    onChange();
  }
  // A listed note has its secrets masked, and saving that text would lose them.
  async function startEditing(): Promise<void> {
    const reply = await request("note", { id });
    if ("error" in reply) return setError(reply.error);
    const { content, category, tags } = reply.data.note;
    setOriginal({ content, category, tags: tags.join(", ") });
  }
  const finishEditing = (edit: Partial<Fields>): void =>
    Object.keys(edit).length > 0 ? void change("update", edit) : setOriginal(undefined);
  const [archiveAction, archiveLabel] = note.archived_at ? ["restore", "Restore"] : ["archive", "Archive"];

  return (
    <article class={classNames("card note", { stale })} aria-label={`Note ${id}`}>
      <header class="row">
        <NoteTitle note={note} />
        {!original && (
          <span class="actions push-right">
            {stale && (
              <Button class="primary" label="Confirm" title="It still holds" onClick={() => change("confirm")} />
            )}
            {!note.document && <Button class="plain" label="Edit" onClick={startEditing} />}
            <Button class="plain" label={archiveLabel} onClick={() => change(archiveAction)} />
          </span>
        )}
      </header>
      {error && <Notices texts={[error]} />}
      {original ? <NoteEditor original={original} onClose={finishEditing} /> : <Markdown text={note.content} />}
      <NoteAnchors note={note} />
      <NoteFooter {...note} />
    </article>
  );
}

function NoteFooter({ id, tags, links, importance, stale, updated_at, confirmed_at }: ListedNote) {
  const { navigate } = usePage();
  const confirmed = confirmed_at && `confirmed ${formatDate(confirmed_at)}`;
  return (
    <footer class="row wrap">
      {tags.map((tag) => (
        <Button key={tag} class="link muted" label={`#${tag}`} onClick={() => navigate("notes", { tags: tag })} />
      ))}
      {links.map(({ id, label }) => (
        <Button key={label} class="link accent" label={label} onClick={() => navigate("notes", { id })} />
      ))}
      <span class="muted push-right" title={formatDateTime(updated_at)}>
        {joinWithDots(id, `importance ${importance}`, stale && formatDate(updated_at), confirmed)}
      </span>
    </footer>
  );
}

/** Reports only the changed fields: sending the text confirms the note, and sent tags are no longer derived from it. */
function NoteEditor({ original, onClose }: { original: Fields; onClose(edit: Partial<Fields>): void }) {
  const [fields, setFields] = useState(original);
  const textarea = useRef<HTMLTextAreaElement>(null);
  useEffect(() => textarea.current?.focus(), []);
  const changed = Object.entries(fields).filter(([name, value]) => value !== original[name as keyof Fields]);
  const save = (): void => onClose(Object.fromEntries(changed));
  const bind = (name: keyof Fields, label: string) => ({
    value: fields[name],
    "aria-label": label,
    placeholder: label,
    onInput: ({ target }: Event) => setFields((last) => ({ ...last, [name]: (target as HTMLInputElement).value })),
  });
  const onKeyDown = ({ key, ctrlKey, metaKey }: KeyboardEvent): void => {
    if (key === "Escape" && fields === original) onClose({});
    if (key === "Enter" && (ctrlKey || metaKey)) save();
  };
  return (
    <fieldset class="editor" onKeyDown={onKeyDown}>
      <textarea ref={textarea} rows={5} {...bind("content", "Text")} />
      <div class="toolbar">
        <label class="field row">
          <input type="text" {...bind("category", "Category")} />
        </label>
        <label class="field grow row">
          <input type="text" {...bind("tags", "Tags")} />
        </label>
        <Button label="Cancel" onClick={() => onClose({})} />
        <Button class="primary" label="Save" onClick={save} />
      </div>
    </fieldset>
  );
}
