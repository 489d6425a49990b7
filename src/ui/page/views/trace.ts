/** Calls: the graph around a symbol, with what a change to it would reach shaded. */

import { type ComponentChildren, h, type VNode } from "preact";
import { pluralise } from "../../../util/format.ts";
import type { Data } from "../../requests.ts";
import { type Input, type Route, useData, useSurroundings } from "../context.ts";
import { el } from "../element.ts";
import { badge, choice, Field, Place, panel, segments } from "../parts/controls.ts";
import { Markdown } from "../parts/markdown.ts";
import { noteTitle } from "../parts/note.ts";
import { emptyState, notices, whenLoaded } from "../parts/states.ts";
import { CallGraph, symbolOf } from "./call-graph.ts";

type Trace = Data<"trace">;
type Change = (input: Input) => void;

const DIRECTIONS = { "": "Both", callers: "Callers", callees: "Callees", impact: "Impact" };
const DEPTHS = { "": "Auto depth", 1: "Depth 1", 2: "Depth 2", 3: "Depth 3", 4: "Depth 4", 5: "Depth 5" };
const RISK_TONES = { low: "good", medium: "warn", high: "bad" } as const;
/** Room for a few hundred boxes. */
const MORE_TOKENS = "8000";

export function TraceView(route: Route): VNode {
  const { go } = useSurroundings();
  const { symbol, direction = "", depth } = route.input;
  const change: Change = (input) => go("trace", { ...route.input, ...input });
  const text = "Give a function, a class or a file, or choose Calls on a search result.";
  const ofChanges = el(
    "button",
    { onClick: () => change({ direction: "impact" }) },
    "Show the impact of uncommitted changes",
  );
  return el(
    "div.view.wide.trace",
    el(
      "div.toolbar",
      h(Field, {
        ...{ label: "Symbol", placeholder: "A name, Class.method or a file's path", symbol: "trace", value: symbol },
        onValue: (value) => change({ symbol: value, to: undefined }),
      }),
      segments("Direction", DIRECTIONS, direction, (value) => change({ direction: value, to: undefined })),
      choice("Depth", DEPTHS, depth, (value) => change({ depth: value })),
    ),
    symbol || direction === "impact"
      ? h(Traced, { route, change })
      : emptyState("trace", "See what calls a symbol, and what it calls", text, ofChanges),
  );
}

function Traced({ route, change }: { route: Route; change: Change }): VNode {
  const canShowMore = Number(route.input.max_tokens ?? 0) < Number(MORE_TOKENS);
  const loading = useData("trace", route);
  return whenLoaded(loading, (trace) => {
    if (trace.candidates ?? trace.candidateFiles) return candidates(trace, route.input, change);
    if (trace.nodes.length === 0) return emptyState("trace", "Nothing to trace", trace.text);
    const more = canShowMore && el("button.link", { onClick: () => change({ max_tokens: MORE_TOKENS }) }, "Show more");
    return [
      notices(trace.notices, loading.reload),
      el(
        "div.summary",
        [summary(trace)],
        trace.leftOut > 0 && [el("span.muted", `${trace.leftOut} not drawn`), more],
        legend(),
      ),
      el("div.traced", h(CallGraph, trace), consequences(trace)),
    ];
  });
}

function summary({ nodes, risk, chains, text }: Trace): ComponentChildren {
  if (risk) return [badge(`${risk.level} risk`, RISK_TONES[risk.level]), el("span", risk.reason)];
  if (chains) return h(Markdown, { text: text.split("\n", 1)[0]!.replace(/:$/, "") });
  const count = (wanted: string): string =>
    pluralise(nodes.filter(({ relation }) => relation === wanted).length, wanted);
  return [el("strong.mono", nodes[0]!.name), el("span.muted", `${count("caller")} · ${count("callee")}`)];
}

function legend(): VNode {
  return el(
    "span.legend.end",
    el("span.ramp.impact"),
    "affected, nearest first",
    el("span.swatch.test"),
    "test",
    el("span.swatch.likely"),
    "found by name",
  );
}

function consequences({ tests = [], notes }: Trace): VNode | false {
  const files = tests.map((path) => el("li", h(Place, { path })));
  const cards = notes.map((note) => el("li", el("div.row", noteTitle(note)), h(Markdown, { text: note.content })));
  return (
    files.length + cards.length > 0 &&
    el(
      "aside.consequences",
      files.length > 0 && panel(`${pluralise(files.length, "test file")} to run`, el("ul.list.tight", files)),
      cards.length > 0 && panel("Notes on this code", el("ul.list", cards)),
    )
  );
}

function candidates(
  { candidates = [], candidateFiles = [], text, leftOut }: Trace,
  input: Input,
  change: Change,
): VNode {
  const isTarget = input.to !== undefined && text.startsWith(`"${input.to}"`);
  const choices = [
    ...candidates,
    ...candidateFiles.map((path) => ({ name: path, kind: "file" as const, path, line: 1 })),
  ];
  const items = choices.map((entry) =>
    el(
      "li.row",
      el(
        "button.link.mono.clipped",
        { onClick: () => change({ [isTarget ? "to" : "symbol"]: symbolOf(entry) }) },
        entry.name,
      ),
      badge(entry.kind),
      h(Place, entry),
    ),
  );
  const rest = leftOut > 0 && el("p.muted", `And ${leftOut} more. Qualify the name to narrow them down.`);
  return el("div.card.candidates", panel("Which one?", el("ul.list", items), rest));
}
