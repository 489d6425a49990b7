/** Keeps the built-in model's rows of signed bytes in WebAssembly's memory, and sums them there with SIMD. */

import { readFileSync } from "node:fs";
import { packagePath } from "../process/package.ts";

type SumRows = (dimensions: number, list: number, listEnd: number) => void;

const ENTRY_BYTES = 8;
const PAGE_BYTES = 65_536;

export class ModelRows {
  readonly #dimensions: number;
  readonly #sumRows: SumRows;
  // The memory holds the sum, a list with room for every row's address and factor, and the rows.
  readonly #sum: Float32Array;
  readonly #addresses: Int32Array;
  readonly #factors: Float32Array;
  readonly #rows: Int8Array;
  readonly #rowsAddress: number;
  #listed = 0;

  constructor(rows: Int8Array, dimensions: number) {
    const rowCount = rows.length / dimensions;
    const listAddress = dimensions * Float32Array.BYTES_PER_ELEMENT;
    this.#dimensions = dimensions;
    this.#rowsAddress = listAddress + rowCount * ENTRY_BYTES;

    const memory = new WebAssembly.Memory({ initial: Math.ceil((this.#rowsAddress + rows.length) / PAGE_BYTES) });
    const module = new WebAssembly.Module(readFileSync(packagePath("dist", "embed", "builtin-sum.wasm")));
    this.#sumRows = new WebAssembly.Instance(module, { host: { memory } }).exports.sumRows as SumRows;
    this.#sum = new Float32Array(memory.buffer, 0, dimensions);
    this.#addresses = new Int32Array(memory.buffer, listAddress, rowCount * 2);
    this.#factors = new Float32Array(memory.buffer, listAddress, rowCount * 2);
    this.#rows = new Int8Array(memory.buffer, this.#rowsAddress, rows.length);
    this.#rows.set(rows);
  }

  at(position: number): Int8Array {
    return this.#rows.subarray(position * this.#dimensions, (position + 1) * this.#dimensions);
  }

  /** Adds a row, times a factor, to the next `takeSum`. A sum may hold each row once. */
  add(position: number, factor: number): void {
    this.#addresses[this.#listed * 2] = this.#rowsAddress + position * this.#dimensions;
    this.#factors[this.#listed * 2 + 1] = factor;
    this.#listed++;
  }

  /** Returns the sum of the rows added since the last call. It is valid until the next call. */
  takeSum(): Float32Array {
    const list = this.#addresses.byteOffset;
    this.#sumRows(this.#dimensions, list, list + this.#listed * ENTRY_BYTES);
    this.#listed = 0;
    return this.#sum;
  }
}
