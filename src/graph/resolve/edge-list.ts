/** Packs the edges that start in one file, one for each site. */

import { getOrCreate } from "../../util/collections.ts";
import { EDGE_KINDS, type EdgeKind, FILE_POSITION } from "../edge.ts";
import type { SourceUnit } from "./unit.ts";
import type { SymbolRef } from "./value.ts";

/** Locates a reference: the definition that holds it, or a negative number for the file, and its line. */
export interface Site {
  from: number;
  line: number;
}

export class EdgeList {
  readonly targets: string[] = [];
  readonly packed: number[] = [];
  private readonly targetIndexes = new Map<SourceUnit, number>();
  /** The offset in `packed` of the edge at each site to each target. */
  private readonly offsets = new Map<string, number>();

  /** Adds an edge. A `uses` edge is left out where the site has another to that target, so add those last. */
  add(kind: EdgeKind, { from, line }: Site, to: SymbolRef, isCertain: boolean): void {
    const target = getOrCreate(this.targetIndexes, to.unit, () => this.targets.push(to.unit.path) - 1);
    const ends = ((from < 0 ? FILE_POSITION : from) << 16) | (to.index < 0 ? FILE_POSITION : to.index);
    const code = EDGE_KINDS.indexOf(kind);
    if (kind !== "contains") {
      // For an import, the first site is enough.
      const identity = `${kind === "import" ? kind : line} ${ends} ${target}`;
      const known = this.offsets.get(identity);
      const isSameKind = known !== undefined && ((this.packed[known + 2]! >>> 1) & 7) === code;
      if (isSameKind && isCertain) this.packed[known + 2]! |= 1;
      if (isSameKind || (known !== undefined && kind === "uses")) return;
      this.offsets.set(identity, this.packed.length);
    }
    this.packed.push(ends, target, (line << 4) | (code << 1) | Number(isCertain));
  }
}
