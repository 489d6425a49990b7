/** Writes any graph as JSON, GraphML, DOT or Mermaid. Labels and attributes are escaped, so they stay plain text. */

import { getOrCreate, groupBy } from "../util/collections.ts";

export const GRAPH_FORMATS = ["json", "graphml", "dot", "mermaid"] as const;
export type GraphFormat = (typeof GRAPH_FORMATS)[number];

/** Mermaid has no attributes and omits them. Every format omits one that is undefined. */
type Attributes = Record<string, string | number | boolean | undefined>;

export interface PlainNode {
  id: string;
  label: string;
  /** DOT and Mermaid draw a box around the nodes of one group. */
  group?: string;
  attributes?: Attributes;
}

export interface PlainEdge {
  source: string;
  target: string;
  label?: string;
  attributes?: Attributes;
}

/** Describes a directed graph. An edge to a node that is not listed is not written. */
export interface PlainGraph {
  nodes: PlainNode[];
  edges: PlainEdge[];
}

export function writeGraph({ nodes, edges }: PlainGraph, format: GraphFormat): string {
  const ids = new Set(nodes.map((node) => node.id));
  const graph = { nodes, edges: edges.filter(({ source, target }) => ids.has(source) && ids.has(target)) };
  const write = { json: jsonLines, graphml: graphmlLines, dot: dotLines, mermaid: mermaidLines }[format];
  return `${write(graph).join("\n")}\n`;
}

/** Writes the node-link form that D3 and NetworkX read, with one element on each line. */
function jsonLines({ nodes, edges }: PlainGraph): string[] {
  const list = (elements: (PlainNode | PlainEdge)[]): string =>
    elements.map(({ attributes, ...own }) => `\n${JSON.stringify({ ...own, ...attributes, ...own })}`).join(",");
  return [`{"directed":true,"multigraph":true,"nodes":[${list(nodes)}`, `],"edges":[${list(edges)}`, "]}"];
}

function graphmlLines({ nodes, edges }: PlainGraph): string[] {
  const keys = new Map<string, { id: string; element: string; name: string; type: string }>();
  const data = (element: string, attributes: Attributes): string =>
    entriesOf(attributes)
      .map(([name, value]) => {
        const type = graphmlType(value);
        const key = getOrCreate(keys, `${element} ${name}`, () => ({ id: `d${keys.size}`, element, name, type }));
        if (key.type !== type) key.type = [key.type, type].sort().join() === "double,long" ? "double" : "string";
        return `<data key="${key.id}">${toXml(String(value))}</data>`;
      })
      .join("");
  const nodeLine = ({ id, label, group, attributes }: PlainNode): string =>
    `    <node id="${toXml(id)}">${data("node", { ...attributes, label, group })}</node>`;
  const edgeLine = ({ source, target, label, attributes }: PlainEdge): string =>
    `    <edge source="${toXml(source)}" target="${toXml(target)}">${data("edge", { ...attributes, label })}</edge>`;
  const elements = [...nodes.map(nodeLine), ...edges.map(edgeLine)];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ...[...keys.values()].map(
      ({ id, element, name, type }) =>
        `  <key id="${id}" for="${element}" attr.name="${toXml(name)}" attr.type="${type}"/>`,
    ),
    '  <graph edgedefault="directed">',
    ...elements,
    "  </graph>",
    "</graphml>",
  ];
}

function graphmlType(value: string | number | boolean): string {
  if (typeof value !== "number") return typeof value;
  return Number.isSafeInteger(value) ? "long" : "double";
}

function toXml(text: string): string {
  return replaceUnprintable(text).replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** XML, and so the SVG that Graphviz draws, cannot hold a control character or half a surrogate pair, even escaped. */
function replaceUnprintable(text: string): string {
  return text.replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD");
}

function dotLines({ nodes, edges }: PlainGraph): string[] {
  const list = (label: string | undefined, attributes?: Attributes): string =>
    // Graphviz reads `&amp;` in a label as a character.
    entriesOf({ ...attributes, label: label?.replaceAll("&", "&amp;") })
      .map(([name, value]) => `${quoteDot(name)}=${quoteDot(String(value))}`)
      .join(", ");
  const nodeLine = ({ id, label, attributes }: PlainNode): string => `${quoteDot(id)} [${list(label, attributes)}];`;
  const edgeLine = ({ source, target, label, attributes }: PlainEdge): string =>
    `  ${quoteDot(source)} -> ${quoteDot(target)} [${list(label, attributes)}];`;
  return [
    "digraph {",
    "  rankdir=LR;",
    "  node [shape=box];",
    ...groupedLines(nodes, nodeLine, (group, number) => [`subgraph cluster_${number} { ${list(group)};`, "}"]),
    ...edges.map(edgeLine),
    "}",
  ];
}

/** Graphviz refuses a quoted string of over 16 KB, but joins shorter ones. */
function quoteDot(text: string): string {
  const pieces = replaceUnprintable(text).match(/.{1,2000}/gsu) ?? [""];
  return pieces.map((piece) => `"${piece.replace(/["\\]/g, "\\$&").replace(/\r\n?|\n/g, "\\n")}"`).join(" + ");
}

function mermaidLines({ nodes, edges }: PlainGraph): string[] {
  const names = new Map(nodes.map((node, number) => [node.id, `n${number}`]));
  const nodeLine = ({ id, label }: PlainNode): string => `${names.get(id)}[${quoteMermaid(label)}]`;
  const edgeLine = ({ source, target, label }: PlainEdge): string =>
    `  ${names.get(source)} -->${label ? `|${quoteMermaid(label)}|` : ""} ${names.get(target)}`;
  return [
    "flowchart LR",
    ...groupedLines(nodes, nodeLine, (group, number) => [`subgraph g${number}[${quoteMermaid(group)}]`, "end"]),
    ...edges.map(edgeLine),
  ];
}

/**
 * Even between quotes, Mermaid interprets HTML, Markdown, directives, icons, formulas and the words `direction LR`. So
 * every character that is not known to be safe is written as a character code.
 */
function quoteMermaid(text: string): string {
  const unsafe = /[^\p{L}\p{N} _.,/()'+-]|\b_|_\b|_(?=_)|(?<=_)_|(?<=direction) |^[+-]|(?<=^\d+)[.)]/gu;
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return `"${line.replace(unsafe, (character) => `#${character.codePointAt(0)};`) || " "}"`;
}

function groupedLines(
  nodes: PlainNode[],
  nodeLine: (node: PlainNode) => string,
  box: (group: string, number: number) => [open: string, close: string],
): string[] {
  return [...groupBy(nodes, ({ group }) => group)].flatMap(([group, members], number) => {
    const lines = members.map((node) => `  ${nodeLine(node)}`);
    if (group === undefined) return lines;
    const [open, close] = box(group, number);
    return [open, ...lines, close].map((line) => `  ${line}`);
  });
}

function entriesOf(attributes: Attributes): [string, string | number | boolean][] {
  return Object.entries(attributes).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
}
