/** Lists what a trace's drawing has no place for: its tests, the sites of its edges, mentions and notes. */

import type { TraceEdge, TraceNode } from "../../../operations/trace/report.ts";
import { pluralise } from "../../../util/format.ts";
import type { ReplyData } from "../../requests.ts";
import { Badge, FileLink, FilesPanel, Panel } from "../parts/controls.tsx";
import { Markdown } from "../parts/markdown.tsx";
import { NoteTitle } from "../parts/note.tsx";
import { NodeName } from "./call-graph.tsx";

/** Shows the callers in tests as one line, which opens to a list. */
export function FoldedTests({ tests }: { tests: TraceNode[] }) {
  if (tests.length === 0) return null;
  return (
    <details class="folded-tests">
      <summary>{`In tests: ${tests.length} in ${pluralise(new Set(tests.map(({ path }) => path)).size, "file")}`}</summary>
      <ul class="list tight">
        {tests.map((node) => (
          <li key={node.id} class="row">
            <NodeName node={node} />
            <FileLink path={node.path} line={node.line} display="file" />
            {!node.certain && <Badge text="likely" />}
          </li>
        ))}
      </ul>
    </details>
  );
}

export function TraceSidebar({ nodes, edges, tests = [], mentions = [], mentionCount = 0, notes }: ReplyData<"trace">) {
  const subjects = new Set(nodes.flatMap(({ id, depth }) => (depth === 0 ? [id] : [])));
  const inTests = new Set(nodes.flatMap(({ id, test, depth }) => (test && depth > 0 ? [id] : [])));
  const direct = edges.filter(({ from, to }) => subjects.has(from) !== subjects.has(to) && !inTests.has(from));
  if (tests.length + mentions.length + direct.length + notes.length === 0) return null;
  return (
    <aside class="card sidebar trace-details">
      {tests.length > 0 && (
        <div class="tests">
          <FilesPanel tight title={`${pluralise(tests.length, "test file")} to run`} paths={tests} />
        </div>
      )}
      {mentions.length > 0 && (
        <Panel title={`${pluralise(mentionCount, "mention")} with no edge`}>
          <ul class="list tight mentions">
            {mentions.map(({ path, line, kind, text }) => (
              <li key={`${path}:${line}`}>
                <div class="row">
                  <FileLink path={path} line={line} display="file" />
                  {kind !== "code" && <Badge text={kind} />}
                </div>
                <div class="mono muted truncate" title={text}>
                  {text}
                </div>
              </li>
            ))}
          </ul>
        </Panel>
      )}
      {notes.length > 0 && (
        <Panel title="Notes on this code">
          <ul class="list">
            {notes.map((note) => (
              <li key={note.id}>
                <div class="row">
                  <NoteTitle note={note} />
                </div>
                <Markdown text={note.content} />
              </li>
            ))}
          </ul>
        </Panel>
      )}
      <Sites title="Used at" edges={direct.filter(({ to }) => subjects.has(to))} />
      <Sites title="Uses others at" edges={direct.filter(({ from }) => subjects.has(from))} />
    </aside>
  );
}

function Sites({ title, edges }: { title: string; edges: TraceEdge[] }) {
  if (edges.length === 0) return null;
  const sites = edges.flatMap(({ path, lines, certain }) => lines.map((line) => ({ path, line, certain })));
  const distinct = new Map(sites.map((site) => [`${site.path}:${site.line} ${site.certain}`, site]));
  return (
    <Panel title={title}>
      <ul class="list tight sites">
        {[...distinct].map(([key, { path, line, certain }]) => (
          <li key={key} class="row">
            <FileLink path={path} line={line} display="file" />
            {!certain && <Badge text="likely" />}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
