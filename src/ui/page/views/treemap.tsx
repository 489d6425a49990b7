/** Draws two levels of the map as nested boxes. Area is lines of code, and colour deepens with rank per line. */

import { type HierarchyRectangularNode, hierarchy, treemap, treemapSquarify } from "d3-hierarchy";
import { useMemo } from "preact/hooks";
import type { Community, MapFile } from "../../../graph/map/map.ts";
import { pluralise } from "../../../util/format.ts";
import { baseName } from "../../../util/paths.ts";
import { classNames, formatCompact, pixels } from "../format.ts";
import { type ElementSize, useSize } from "../hooks.ts";
import { Button } from "../parts/controls.tsx";

export type MapArea = Community | MapFile;

interface TreemapProps {
  root: Community;
  /** The area whose details are showing. What it depends on is outlined. */
  current: MapArea;
  onHover(area?: MapArea): void;
  onSelect(area: MapArea): void;
}

/** A cell with no `area` stands for the files that were too many to send. */
interface Cell {
  area?: MapArea;
  lines: number;
  fileCount?: number;
  cells?: Cell[];
}

type Box = HierarchyRectangularNode<Cell>;

const HEADING_HEIGHT = 22;
const LINE_HEIGHT = 15;
const MIN_LABELLED_SIZE = { width: 48, height: 20 };
const MIN_DIVIDED_SIZE = { width: 64, height: 56 };

export function isCommunity(area: MapArea): area is Community {
  return "id" in area;
}

export function Treemap({ root, current, onHover, onSelect }: TreemapProps) {
  const [size, ref] = useSize();
  const boxes = useMemo(() => layOut(root, size), [root, size]);
  const dependencies = new Set(isCommunity(current) ? current.dependsOn.map(({ id }) => id) : []);
  const maxDensity = Math.max(...boxes.map((box) => (isDivided(box) ? 0 : densityOf(box))), Number.MIN_VALUE);

  const renderBox = (box: Box) => {
    const { area, lines, fileCount = 0 } = box.data;
    const [width, height] = [box.x1 - box.x0, box.y1 - box.y0];
    const group = box.ancestors().at(-2)!.data.area;
    const name = area ? labelOf(area, box.parent!.data.area as Community) : pluralise(fileCount, "smaller file");
    const hasLabel = width >= MIN_LABELLED_SIZE.width && height >= MIN_LABELLED_SIZE.height;
    const hasSize = isDivided(box) ? width > 160 : width >= 72 && height >= 56;
    const style = {
      ...pixels({ left: box.x0, top: box.y0, width, height }),
      "--heat": (densityOf(box) / maxDensity).toFixed(2),
      "--rows": Math.max(1, Math.floor((height - (hasSize ? 21 : 6)) / LINE_HEIGHT)),
    };
    const dependency = area && isCommunity(area) && dependencies.has(area.id);
    const hover = (): void => area && onHover(area);
    return (
      <Button
        key={area && (isCommunity(area) ? area.id : area.path)}
        class={classNames("box", { group: isDivided(box), dependency, current: area === current })}
        style={style}
        aria-label={name}
        disabled={!area}
        tabIndex={box.depth === 1 ? 0 : -1}
        onMouseMove={hover}
        onFocus={hover}
        // A file inside a group opens that group, in which it is large enough to select.
        onClick={() => onSelect(isCommunity(area!) ? area : group!)}
      >
        {hasLabel && <span class="name">{name.replace(/[/_]/g, "$&\u200b")}</span>}
        {hasLabel && hasSize && <span class="size">{`${formatCompact(lines)} lines`}</span>}
      </Button>
    );
  };
  const leave = (): void => onHover();
  return (
    <fieldset ref={ref} class="treemap" aria-label="Parts of the codebase" onMouseLeave={leave} onFocusOut={leave}>
      {boxes.map(renderBox)}
    </fieldset>
  );
}

function layOut(community: Community, { width, height }: ElementSize): Box[] {
  if (width === 0) return [];
  const root = hierarchy(cellOf(community), ({ cells }) => cells)
    .sum(({ cells, lines }) => (cells?.length ? 0 : Math.max(1, lines)))
    .sort((left, right) => Number(!left.data.area) - Number(!right.data.area) || right.value! - left.value!);
  const layout = treemap<Cell>()
    .tile(treemapSquarify.ratio(1))
    .size([width, height])
    .round(true)
    .paddingInner(({ depth }) => (depth === 0 ? 4 : 2))
    .paddingOuter(({ depth }) => (depth === 0 ? 0 : 3))
    .paddingTop(({ depth }) => (depth === 0 ? 0 : HEADING_HEIGHT));
  const isVisible = ({ x0, x1, y0, y1 }: Box): boolean => x1 > x0 && y1 > y0;
  return (layout(root).children ?? [])
    .flatMap((box) => [box, ...(isDivided(box) ? box.children! : [])])
    .filter(isVisible);
}

function cellOf(area: MapArea): Cell {
  if (!isCommunity(area)) return { area, lines: area.lines };
  const { parts, files, lines, fileCount } = area;
  const rest = { lines: files.reduce((sum, file) => sum - file.lines, lines), fileCount: fileCount - files.length };
  const cells = [...[...parts, ...files].map(cellOf), ...(files.length > 0 && rest.fileCount > 0 ? [rest] : [])];
  return { area, lines, cells };
}

function isDivided({ children, x0, x1, y0, y1 }: Box): boolean {
  return children !== undefined && x1 - x0 >= MIN_DIVIDED_SIZE.width && y1 - y0 >= MIN_DIVIDED_SIZE.height;
}

/** Returns rank per line, smoothed because tiny files would otherwise be the densest by far. */
function densityOf(box: Box): number {
  const totalLines = box.ancestors().at(-1)!.value!;
  return (box.data.area?.rank ?? 0) / (box.value! + totalLines / 100);
}

/** Returns the area's name without the folder that its parent already names. */
function labelOf(area: MapArea, parent: Community): string {
  if (!isCommunity(area)) return baseName(area.path);
  const name = area.name.startsWith(`${parent.name}/`) ? area.name.slice(parent.name.length + 1) : area.name;
  return name.replace(/^\{([^{}]*)\}$/, "$1");
}
