/** Draws a trace as a graph that runs from callers to callees, or as a tree when the window is narrow. */

import { Graph, layout } from "@dagrejs/dagre";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { TraceEdge, TraceNode } from "../../../operations/trace/report.ts";
import { groupBy } from "../../../util/collections.ts";
import { baseName } from "../../../util/paths.ts";
import { usePage } from "../context.ts";
import { classNames, pixels } from "../format.ts";
import { type ElementSize, useSize } from "../hooks.ts";
import { Button, FileLink, Panel } from "../parts/controls.tsx";

interface GraphProps {
  nodes: TraceNode[];
  edges: TraceEdge[];
}

/** `x` and `y` give the centre. */
type Box = ElementSize & { x: number; y: number };

const MIN_DIAGRAM_WIDTH = 600;
const NODE = { height: 38, compactHeight: 24, minWidth: 120, maxWidth: 240, padding: 22, characterWidth: 7.3 };
/** Smaller text is hard to read, so a larger graph scrolls. */
const MIN_ZOOM = 0.8;
const DUMMY_NODE = "\0dummy";
/** More edges than this could not be followed if all were drawn at once. */
const MAX_EDGES_AT_ONCE = 24;
const RELATION_TITLES = { subject: "Subject", caller: "Callers", dependent: "Dependents", callee: "Callees" };

export function CallGraph(graph: GraphProps) {
  const [{ width }, ref] = useSize();
  const content = width < MIN_DIAGRAM_WIDTH ? <Tree {...graph} /> : <Diagram {...graph} width={width} />;
  return (
    <div ref={ref} class="call-graph">
      {width > 0 && content}
    </div>
  );
}

/** Returns the `symbol` argument that traces exactly this entity or file. */
export function symbolArgument({ kind, path, line }: { kind?: string; path: string; line: number }): string {
  return kind === "file" ? path : `#${path}:${line}`;
}

function Diagram({ nodes, edges, width }: GraphProps & { width: number }) {
  const { boxes, size, treeEdges } = useMemo(() => layOut({ nodes, edges }), [nodes]);
  const [hovered, setHovered] = useState<string>();
  const viewport = useRef<HTMLDivElement>(null);
  const zoom = Math.max(MIN_ZOOM, Math.min(1, (width - 20) / size.width));
  useLayoutEffect(() => {
    const [{ x, y }, element] = [boxes.get(nodes[0]!.id)!, viewport.current!];
    element.scrollTo(x * zoom - element.clientWidth / 2, y * zoom - element.clientHeight / 2);
  }, [boxes]);

  const subjects = new Set(nodes.flatMap(({ id, depth }) => (depth === 0 ? [id] : [])));
  const renderEdge = (edge: TraceEdge) => {
    const { from, to, kind, certain } = edge;
    const highlighted = hovered === from || hovered === to;
    const isMain = edges.length <= MAX_EDGES_AT_ONCE || treeEdges.has(edge) || subjects.has(from) !== subjects.has(to);
    const classes = classNames("edge", { uncertain: !certain, highlighted });
    if (!highlighted && !isMain) return null;
    return (
      <path key={`${from} ${kind} ${to} ${certain}`} class={classes} d={arrowPath(boxes.get(from)!, boxes.get(to)!)} />
    );
  };
  const renderNode = (node: TraceNode) => {
    const { x, y, width, height } = boxes.get(node.id)!;
    const style = pixels({ left: x - width / 2, top: y - height / 2, width, height });
    const [enter, leave] = [() => setHovered(node.id), () => setHovered(undefined)];
    return (
      <li key={node.id} style={style} onMouseEnter={enter} onFocusIn={enter} onMouseLeave={leave} onFocusOut={leave}>
        <NodeBox node={node} compact={isCompact(node)} />
      </li>
    );
  };
  return (
    <div ref={viewport} class="card viewport">
      <div class="diagram" style={{ ...pixels(size), zoom }}>
        <svg {...size} aria-hidden="true">
          {edges.map(renderEdge)}
        </svg>
        <ul>{nodes.map(renderNode)}</ul>
      </div>
    </div>
  );
}

function Tree({ nodes, edges }: GraphProps) {
  const children = groupBy(nodes, (node): TraceNode | string => {
    const parent = findParent(node, { nodes, edges })?.parent;
    return parent?.relation === node.relation ? parent : node.relation;
  });
  const renderChildren = (parent: TraceNode | string) =>
    children.has(parent) && (
      <ul>
        {children.get(parent)!.map((node) => (
          <li key={node.id}>
            <NodeBox node={node} />
            {renderChildren(node)}
          </li>
        ))}
      </ul>
    );
  const groups = Object.entries(RELATION_TITLES).filter(([relation]) => children.has(relation));
  return (
    <div class="tree">
      {groups.map(([relation, title]) => (
        <Panel key={relation} title={title}>
          {renderChildren(relation)}
        </Panel>
      ))}
    </div>
  );
}

/** Centres the trace on a node. Where there is little room, the name loses its owner before its last part. */
export function NodeName({ node }: { node: TraceNode }) {
  const { navigate } = usePage();
  const { name, kind, relation } = node;
  const cut = kind === "file" ? 0 : Math.max(0, name.lastIndexOf("."));
  const input = { symbol: symbolArgument(node), direction: relation === "dependent" ? "impact" : undefined };
  return (
    <Button
      class="link mono node-name"
      aria-label={name}
      title={`Centre on ${name}`}
      onClick={() => navigate("trace", input)}
    >
      {cut > 0 && <span class="owner truncate">{name.slice(0, cut)}</span>}
      <span class="own truncate">{name.slice(cut)}</span>
    </Button>
  );
}

function NodeBox({ node, compact }: { node: TraceNode; compact?: boolean }) {
  const { path, line, relation, depth, certain, test } = node;
  const affected = relation === "caller" || relation === "dependent";
  const classes = classNames("node", { subject: relation === "subject", affected, uncertain: !certain, test, compact });
  return (
    <div class={classes} style={{ "--heat": 1 / Math.max(1, depth) }}>
      <NodeName node={node} />
      <FileLink path={path} line={line} display={compact || node.kind === "file" ? "icon" : "file"} />
    </div>
  );
}

function layOut({ nodes, edges }: GraphProps) {
  const graph = new Graph().setGraph({ rankdir: "LR", nodesep: 5, edgesep: 2, ranksep: 56, marginx: 16, marginy: 16 });
  // Boxes of one column have one width, so that arrows do not pass under their neighbours.
  const columnOf = ({ relation, depth }: TraceNode): string => `${relation} ${depth}`;
  const widths = new Map<string, number>();
  for (const node of nodes) {
    const length = Math.max(node.name.length + 3, isCompact(node) ? 0 : baseName(node.path).length + 3);
    const width = Math.min(NODE.maxWidth, Math.ceil(length * NODE.characterWidth) + NODE.padding);
    widths.set(columnOf(node), Math.max(widths.get(columnOf(node)) ?? NODE.minWidth, width));
  }
  for (const node of nodes) {
    const height = isCompact(node) ? NODE.compactHeight : NODE.height;
    graph.setNode(node.id, { width: widths.get(columnOf(node)), height });
  }
  const treeEdges = new Set(nodes.flatMap((node) => findParent(node, { nodes, edges })?.edge ?? []));
  for (const { from, to } of treeEdges) graph.setEdge(from, to, {});
  // A dummy node, which is not drawn, keeps a subject and its members in one column.
  const subjects = nodes.filter(({ depth }) => depth === 0);
  const hasCallees = nodes.some(({ relation }) => relation === "callee");
  for (const { id } of subjects.length > 1 ? subjects : []) {
    graph.setNode(DUMMY_NODE, { width: 0, height: 0 });
    graph.setEdge(hasCallees ? id : DUMMY_NODE, hasCallees ? DUMMY_NODE : id, {});
  }
  layout(graph);
  const { width, height } = graph.graph() as ElementSize;
  const boxes = new Map(nodes.map(({ id }) => [id, graph.node(id) as Box]));
  return { boxes, size: { width, height }, treeEdges };
}

function isCompact({ depth, kind }: TraceNode): boolean {
  return depth > 1 || kind === "file";
}

/** Returns the edge by which the trace first reached the node, and its other end, which is nearer to the subject. */
function findParent(node: TraceNode, { nodes, edges }: GraphProps): { edge: TraceEdge; parent: TraceNode } | undefined {
  const [own, other] = node.relation === "callee" ? (["to", "from"] as const) : (["from", "to"] as const);
  for (const edge of edges) {
    const parent = edge[own] === node.id && nodes.find(({ id }) => id === edge[other]);
    if (parent && parent.depth < node.depth) return { edge, parent };
  }
  return undefined;
}

/** The arrow leaves the caller on its right. It enters the callee on its left, or on its right within one column. */
function arrowPath(from: Box, to: Box): string {
  const side = Math.abs(to.x - from.x) < 1 ? 1 : -1;
  const [startX, endX] = [from.x + from.width / 2, to.x + side * (to.width / 2 + 1)];
  const [startY, endY] = from === to ? [from.y - 8, to.y + 8] : [from.y, to.y];
  const bend = side === 1 ? 20 : Math.max(28, (endX - startX) / 2);
  const curve = `M${startX} ${startY}C${startX + bend} ${startY} ${endX + side * bend} ${endY} ${endX} ${endY}`;
  return `${curve}m${side * 5} -3.5l${side * -5} 3.5l${side * 5} 3.5`;
}
