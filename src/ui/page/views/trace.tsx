/** Shows the call graph around a symbol, and shades what a change to it would affect. */

import { pluralise } from "../../../util/format.ts";
import type { ReplyData } from "../../requests.ts";
import { type PageRoute, type RouteInput, usePage, useRequest } from "../context.ts";
import { Badge, Button, FileLink, Panel, SegmentedControl, Select, TextField } from "../parts/controls.tsx";
import { Markdown } from "../parts/markdown.tsx";
import { AsyncContent, EmptyState, Notices } from "../parts/states.tsx";
import { CallGraph, symbolArgument } from "./call-graph.tsx";
import { FoldedTests, TraceSidebar } from "./trace-details.tsx";

type Trace = ReplyData<"trace">;
type TraceProps = PageRoute & { onChange(input: RouteInput): void };

const DIRECTIONS = { "": "Both", callers: "Callers", callees: "Callees", impact: "Impact" };
const DEPTHS = { "": "Auto depth", 1: "Depth 1", 2: "Depth 2", 3: "Depth 3", 4: "Depth 4", 5: "Depth 5" };
const RISK_TONES = { low: "good", medium: "warn", high: "bad", unknown: "warn" } as const;
/** The budget after "Show more" is enough for a few hundred boxes. */
const EXPANDED_TOKENS = "8000";
const SYMBOL_HINT = "A name, Class.method or a file's path";
const EMPTY_HINT = "Give a function, a class or a file, or choose Calls on a search result.";

export function TraceView(route: PageRoute) {
  const { navigate } = usePage();
  const { symbol, direction = "", depth } = route.input;
  const change = (input: RouteInput): void => navigate("trace", { ...route.input, ...input });
  const restart = (name: string) => (value: string) => change({ [name]: value, to: undefined });
  return (
    <div class="view wide">
      <div class="toolbar">
        <TextField label="Symbol" placeholder={SYMBOL_HINT} icon="trace" value={symbol} onChange={restart("symbol")} />
        <SegmentedControl label="Direction" options={DIRECTIONS} value={direction} onChange={restart("direction")} />
        <Select label="Depth" options={DEPTHS} value={depth} onChange={(depth) => change({ depth })} />
      </div>
      {symbol || direction === "impact" ? (
        <TraceResult {...route} onChange={change} />
      ) : (
        <EmptyState icon="trace" title="See what calls a symbol, and what it calls" text={EMPTY_HINT}>
          <Button label="Show the impact of uncommitted changes" onClick={() => change({ direction: "impact" })} />
        </EmptyState>
      )}
    </div>
  );
}

function TraceResult(props: TraceProps) {
  const state = useRequest("trace", props);
  const canExpand = Number(props.input.max_tokens ?? 0) < Number(EXPANDED_TOKENS);
  const expand = (): void => props.onChange({ max_tokens: EXPANDED_TOKENS });
  const renderTrace = (trace: Trace) => {
    if (trace.candidates ?? trace.candidateFiles) return <Candidates {...props} trace={trace} />;
    if (trace.nodes.length === 0) return <EmptyState icon="trace" title="Nothing to trace" text={trace.text} />;
    const tracesTests = trace.nodes.every(({ depth, test }) => depth > 0 || test);
    const folded = trace.nodes.filter(
      ({ test, depth, relation }) => test && depth > 0 && relation !== "callee" && !tracesTests,
    );
    const nodes = trace.nodes.filter((node) => !folded.includes(node));
    const drawn = new Set(nodes.map(({ id }) => id));
    return (
      <>
        <Notices texts={trace.notices} onRefresh={state.reload} />
        <div class="summary row wrap">
          <Summary {...trace} />
          {trace.leftOut > 0 && <span class="muted">{trace.leftOut} not drawn</span>}
          {trace.leftOut > 0 && canExpand && <Button class="link accent" label="Show more" onClick={expand} />}
          <span class="legend row wrap push-right">
            <span class="ramp impact" /> affected, nearest first
            <span class="swatch test" /> test
            <span class="swatch uncertain" /> found by name
          </span>
        </div>
        <div class="trace-layout">
          <CallGraph nodes={nodes} edges={trace.edges.filter(({ from, to }) => drawn.has(from) && drawn.has(to))} />
          <TraceSidebar {...trace} />
        </div>
        <FoldedTests tests={folded} />
      </>
    );
  };
  return <AsyncContent state={state}>{renderTrace}</AsyncContent>;
}

function Summary({ nodes, risk, chains, doubts = [], text }: Trace) {
  if (risk) {
    return (
      <>
        <Badge text={`${risk.level} risk`} tone={RISK_TONES[risk.level]} />
        <Markdown text={risk.reason} />
      </>
    );
  }
  if (chains) return <Markdown text={text.split("\n", 1)[0]!.replace(/:$/, "")} />;
  const count = (name: string): string => pluralise(nodes.filter(({ relation }) => relation === name).length, name);
  const isUnknown = doubts.length > 0 && !nodes.some(({ relation }) => relation === "caller");
  return (
    <>
      <strong class="mono">{nodes[0]!.name}</strong>
      <span class="muted">{`${isUnknown ? "callers unknown" : count("caller")} · ${count("callee")}`}</span>
      {doubts.length > 0 && <Markdown text={`It may be used unseen: ${doubts.join("; ")}.`} />}
    </>
  );
}

function Candidates({ trace, input, onChange }: TraceProps & { trace: Trace }) {
  const { candidates = [], candidateFiles = [], text, leftOut } = trace;
  const argument = input.to !== undefined && text.startsWith(`"${input.to}"`) ? "to" : "symbol";
  const files = candidateFiles.map((path) => ({ name: path, kind: "file", path, line: 1 }));
  const renderCandidate = ({ name, kind, path, line }: (typeof files)[number]) => {
    const choose = (): void => onChange({ [argument]: symbolArgument({ kind, path, line }) });
    return (
      <li key={`${name} ${path}:${line}`} class="row wrap">
        <Button class="link mono truncate" label={name} onClick={choose} />
        <Badge text={kind} />
        <FileLink path={path} line={line} />
      </li>
    );
  };
  return (
    <Panel card title="Which one?">
      <ul class="list candidates">{[...candidates, ...files].map(renderCandidate)}</ul>
      {leftOut > 0 && <p class="muted">And {leftOut} more. Qualify the name to narrow them down.</p>}
    </Panel>
  );
}
