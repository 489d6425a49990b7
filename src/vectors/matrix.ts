/**
 * Compares quantised unit vectors with a query by WebAssembly SIMD.
 *
 * The vectors stay in the caller's arrays, where the garbage collector frees them, and pass through WebAssembly's
 * memory a block at a time. A block fits the processor's cache, so the copy costs little more than the read itself.
 */

import { readFileSync } from "node:fs";
import { packagePath } from "../process/package.ts";
import { getOrCreate } from "../util/collections.ts";

export class VectorMatrix {
  readonly rows: number;
  readonly dimensions: number;
  readonly #bytes: Int8Array;
  readonly #scales: Float32Array;

  /** Takes rows as `quantise` writes them, one after another, and keeps both arrays without copying them. */
  constructor(bytes: Int8Array, scales: Float32Array) {
    this.rows = scales.length;
    this.dimensions = this.rows === 0 ? 0 : bytes.length / this.rows;
    if (!Number.isInteger(this.dimensions)) throw new RangeError(`${bytes.length} bytes are not ${this.rows} rows.`);
    this.#bytes = bytes;
    this.#scales = scales;
  }

  /**
   * Sets `out[i]` to the cosine of a unit vector with row `firstRow + i`. The latest query is recognised by its
   * identity and prepared only once, so never change one in place.
   */
  cosines(query: Float32Array, out: Float32Array, firstRow = 0, rowCount = this.rows): void {
    if (rowCount === 0) return;
    const { dimensions } = this;
    if (query.length !== dimensions) throw new RangeError(`The query has ${query.length} of ${dimensions} dimensions.`);
    if (firstRow + rowCount > this.rows) throw new RangeError(`There is no row ${firstRow + rowCount - 1}.`);

    const kernel = getOrCreate(kernels, dimensions, () => new Kernel(dimensions));
    const unit = kernel.setQuery(query);
    const scales = this.#scales;
    for (let done = 0; done < rowCount; done += kernel.blockRows) {
      const first = firstRow + done;
      const count = Math.min(kernel.blockRows, rowCount - done);
      const sums = kernel.dotProducts(this.#bytes.subarray(first * dimensions, (first + count) * dimensions), count);
      for (let at = 0; at < count; at++) out[done + at] = sums[at]! * scales[first + at]! * unit;
    }
  }

  /** Returns the row as a unit vector. */
  row(index: number): Float32Array {
    const vector = new Float32Array(this.#bytes.subarray(index * this.dimensions, (index + 1) * this.dimensions));
    const scale = this.#scales[index]!;
    for (let at = 0; at < vector.length; at++) vector[at]! *= scale;
    return vector;
  }
}

type DotProducts = (rowsAddress: number, rowCount: number, dimensions: number, sumsAddress: number) => void;

const BLOCK_BYTES = 16 * 1024;
const DIMENSIONS_PER_STEP = 32;
const PAGE_BYTES = 64 * 1024;
const MAX_INT16 = 2 ** 15 - 1;
/** The maximum sum of a query's magnitudes: times 127 it fits a 32-bit sum, with room for rounding. */
const MAX_QUERY_SUM = 2 ** 24;

const kernels = new Map<number, Kernel>();

/** An instance of `dot-products.wat`. Its memory holds the query, one block of rows, and their sums. */
class Kernel {
  readonly blockRows: number;
  readonly #dimensions: number;
  readonly #run: DotProducts;
  readonly #query: Int16Array;
  readonly #block: Int8Array;
  readonly #sums: Int32Array;
  #preparedQuery: Float32Array | undefined;
  #queryUnit = 0;

  constructor(dimensions: number) {
    const padded = Math.ceil(dimensions / DIMENSIONS_PER_STEP) * DIMENSIONS_PER_STEP;
    this.#dimensions = dimensions;
    this.blockRows = Math.ceil(BLOCK_BYTES / padded);
    const blockAddress = padded * Int16Array.BYTES_PER_ELEMENT;
    const sumsAddress = blockAddress + padded * this.blockRows;
    const end = sumsAddress + this.blockRows * Int32Array.BYTES_PER_ELEMENT;

    const memory = new WebAssembly.Memory({ initial: Math.ceil(end / PAGE_BYTES) });
    const module = new WebAssembly.Module(readFileSync(packagePath("dist", "vectors", "dot-products.wasm")));
    this.#run = new WebAssembly.Instance(module, { host: { memory } }).exports.dotProducts as DotProducts;
    this.#query = new Int16Array(memory.buffer, 0, dimensions);
    this.#block = new Int8Array(memory.buffer, blockAddress, dimensions * this.blockRows);
    this.#sums = new Int32Array(memory.buffer, sumsAddress, this.blockRows);
  }

  /** Stores the query as integers, and returns what one of them is worth. */
  setQuery(query: Float32Array): number {
    if (query === this.#preparedQuery) return this.#queryUnit;
    let maxMagnitude = 0;
    let sum = 0;
    for (const value of query) {
      maxMagnitude = Math.max(maxMagnitude, Math.abs(value));
      sum += Math.abs(value);
    }
    const unit = Math.max(maxMagnitude / MAX_INT16, sum / MAX_QUERY_SUM);
    for (let at = 0; at < query.length; at++) this.#query[at] = Math.round(query[at]! / unit);
    this.#preparedQuery = query;
    this.#queryUnit = unit;
    return unit;
  }

  /** The result is overwritten by the next call. */
  dotProducts(rows: Int8Array, rowCount: number): Int32Array {
    this.#block.set(rows);
    this.#run(this.#block.byteOffset, rowCount, this.#dimensions, this.#sums.byteOffset);
    return this.#sums;
  }
}
