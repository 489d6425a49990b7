/** Two levels of the map as nested boxes. Area is lines of code, and colour deepens with rank for that area. */

import { type HierarchyRectangularNode, hierarchy, treemap, treemapSquarify } from "d3-hierarchy";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Community, MapFile } from "../../../graph/map/map.ts";
import { pluralise } from "../../../util/format.ts";
import { classes, el } from "../element.ts";
import { baseName, compact } from "../format.ts";
import { type Size, useSize } from "../hooks.ts";

export type Area = Community | MapFile;

interface TreemapProps {
  shown: Community;
  /** The area whose details are showing. What it depends on is outlined. */
  current: Area;
  onPoint(area?: Area): void;
  onOpen(area: Area): void;
}

/** With no `area`, it stands for the files that were too many to send. */
interface Cell {
  area?: Area;
  lines: number;
  fileCount?: number;
  cells?: Cell[];
}

type Box = HierarchyRectangularNode<Cell>;

const HEADING = 22;
const ROW = 15;
const LEAST_LABELLED = { width: 48, height: 20 };
const LEAST_DIVIDED = { width: 64, height: 56 };

export function isCommunity(area: Area): area is Community {
  return "id" in area;
}

export function Treemap({ shown, current, onPoint, onOpen }: TreemapProps): VNode {
  const [size, ref] = useSize();
  const boxes = useMemo(() => layOut(shown, size), [shown, size]);
  const used = new Set(isCommunity(current) ? current.dependsOn.map(({ id }) => id) : []);
  const densest = Math.max(...boxes.map((box) => (isDivided(box) ? 0 : densityOf(box))), Number.MIN_VALUE);

  const draw = (box: Box): VNode => {
    const { area, lines, fileCount = 0 } = box.data;
    const [width, height] = [box.x1 - box.x0, box.y1 - box.y0];
    const group = box.ancestors().at(-2)!.data.area;
    const name = area ? nameOf(area, box.parent!.data.area as Community) : pluralise(fileCount, "smaller file");
    const isGroup = isDivided(box);
    const hasSize = isGroup ? width > 160 : width >= 72 && height >= 56;
    const style = {
      ...{ left: `${box.x0}px`, top: `${box.y0}px`, width: `${width}px`, height: `${height}px` },
      "--heat": (densityOf(box) / densest).toFixed(2),
      "--rows": Math.max(1, Math.floor((height - (hasSize ? 21 : 6)) / ROW)),
    };
    const isUsed = area && isCommunity(area) && used.has(area.id);
    const point = (): void => area && onPoint(area);
    return el(
      "button.box",
      {
        key: area && (isCommunity(area) ? area.id : area.path),
        class: classes({ group: isGroup, used: isUsed, current: area === current }),
        ...{ style, "aria-label": name, disabled: !area, tabIndex: box.depth === 1 ? 0 : -1 },
        ...{ onMouseMove: point, onFocus: point },
        // A file inside a group leads into that group, where it is large enough to choose.
        onClick: () => onOpen(isCommunity(area!) ? area : group!),
      },
      width >= LEAST_LABELLED.width &&
        height >= LEAST_LABELLED.height && [
          el("span.name", name.replace(/[/_]/g, "$&\u200b")),
          hasSize && el("span.size", `${compact(lines)} lines`),
        ],
    );
  };
  const leaving = { onMouseLeave: () => onPoint(), onFocusOut: () => onPoint() };
  return el("div.treemap", { ref, role: "group", "aria-label": "Parts of the codebase", ...leaving }, boxes.map(draw));
}

function layOut(shown: Community, { width, height }: Size): Box[] {
  if (width === 0) return [];
  const root = hierarchy(cellOf(shown), ({ cells }) => cells)
    .sum(({ cells, lines }) => (cells?.length ? 0 : Math.max(1, lines)))
    .sort((left, right) => Number(!left.data.area) - Number(!right.data.area) || right.value! - left.value!);
  const layout = treemap<Cell>()
    .tile(treemapSquarify.ratio(1))
    .size([width, height])
    .round(true)
    .paddingInner(({ depth }) => (depth === 0 ? 4 : 2))
    .paddingOuter(({ depth }) => (depth === 0 ? 0 : 3))
    .paddingTop(({ depth }) => (depth === 0 ? 0 : HEADING));
  const isVisible = ({ x0, x1, y0, y1 }: Box): boolean => x1 > x0 && y1 > y0;
  return (layout(root).children ?? [])
    .flatMap((box) => [box, ...(isDivided(box) ? box.children! : [])])
    .filter(isVisible);
}

function cellOf(area: Area): Cell {
  if (!isCommunity(area)) return { area, lines: area.lines };
  const { parts, files, lines, fileCount } = area;
  const rest = { lines: files.reduce((left, file) => left - file.lines, lines), fileCount: fileCount - files.length };
  const cells = [...[...parts, ...files].map(cellOf), ...(files.length > 0 && rest.fileCount > 0 ? [rest] : [])];
  return { area, lines, cells };
}

function isDivided({ children, x0, x1, y0, y1 }: Box): boolean {
  return children !== undefined && x1 - x0 >= LEAST_DIVIDED.width && y1 - y0 >= LEAST_DIVIDED.height;
}

/** Tiny files would otherwise be the densest by far. */
function densityOf(box: Box): number {
  const whole = box.ancestors().at(-1)!.value!;
  return (box.data.area?.rank ?? 0) / (box.value! + whole / 100);
}

/** Without the folder that the community around it already names. */
function nameOf(area: Area, around: Community): string {
  if (!isCommunity(area)) return baseName(area.path);
  const name = area.name.startsWith(`${around.name}/`) ? area.name.slice(around.name.length + 1) : area.name;
  return name.replace(/^\{([^{}]*)\}$/, "$1");
}
