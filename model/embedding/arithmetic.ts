/** Holds float matrices in WebAssembly's memory, and provides the two SIMD operations that training uses. */

import { compileKernel } from "../../scripts/build-kernel.ts";
import { packagePath } from "../../src/process/package.ts";

interface Kernel {
  weightedSum(target: number, width: number, list: number, listEnd: number): void;
  dot(left: number, right: number, width: number): number;
}

const FLOAT_BYTES = 4;
const ENTRY_BYTES = 8;
const PAGE_BYTES = 65_536;
/** Reserved once, since growing would detach the matrices. The system gives only the pages that are touched. */
const MEMORY_BYTES = 256 * 2 ** 20;
const MAX_SUMMANDS = 16_384;

export class Matrix {
  readonly rowBytes: number;
  readonly #start: number;

  constructor(
    readonly values: Float32Array,
    readonly columns: number,
  ) {
    this.rowBytes = columns * FLOAT_BYTES;
    this.#start = values.byteOffset;
  }

  address(row: number): number {
    return this.#start + row * this.rowBytes;
  }

  row(row: number): Float32Array {
    return this.values.subarray(row * this.columns, (row + 1) * this.columns);
  }
}

export class Arithmetic {
  readonly #kernel: Kernel;
  readonly #buffer: ArrayBuffer;
  readonly #addresses: Int32Array;
  readonly #factors: Float32Array;
  #summands = 0;
  #free = MAX_SUMMANDS * ENTRY_BYTES;

  static async create(): Promise<Arithmetic> {
    const memory = new WebAssembly.Memory({ initial: MEMORY_BYTES / PAGE_BYTES });
    const binary = await compileKernel(packagePath("model", "embedding", "arithmetic.wat"));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { host: { memory } });
    return new Arithmetic(exports as unknown as Kernel, memory.buffer);
  }

  private constructor(kernel: Kernel, buffer: ArrayBuffer) {
    this.#kernel = kernel;
    this.#buffer = buffer;
    this.#addresses = new Int32Array(buffer, 0, MAX_SUMMANDS * 2);
    this.#factors = new Float32Array(buffer, 0, MAX_SUMMANDS * 2);
  }

  /** Allocates a matrix of zeros. `columns` must be a multiple of 32. */
  matrix(rows: number, columns: number): Matrix {
    const values = new Float32Array(this.#buffer, this.#free, rows * columns);
    this.#free += values.byteLength;
    return new Matrix(values, columns);
  }

  /** Adds a row, times a factor, to the sum that `storeSum` will write. */
  add(factor: number, matrix: Matrix, row: number): void {
    this.#addresses[this.#summands * 2] = matrix.address(row);
    this.#factors[this.#summands * 2 + 1] = factor;
    this.#summands++;
  }

  storeSum(matrix: Matrix, row: number): void {
    this.#kernel.weightedSum(matrix.address(row), matrix.rowBytes, 0, this.#summands * ENTRY_BYTES);
    this.#summands = 0;
  }

  dot(left: Matrix, leftRow: number, right: Matrix, rightRow: number): number {
    return this.#kernel.dot(left.address(leftRow), right.address(rightRow), left.rowBytes);
  }
}
