import fc from "fast-check";
import { expect, test } from "vitest";
import { dot, normalise, quantise } from "../../src/embed/vector.ts";
import { VectorMatrix } from "../../src/vectors/matrix.ts";

function matrixOf(vectors: Float32Array[]) {
  const dimensions = vectors[0]?.length ?? 0;
  const bytes = new Int8Array(vectors.length * dimensions);
  const scales = Float32Array.from(vectors, (vector, row) => quantise(vector, bytes.subarray(row * dimensions)));
  return new VectorMatrix(bytes, scales);
}

function wave(dimensions: number, seed: number) {
  return normalise(Float32Array.from({ length: dimensions }, (_, at) => Math.sin((seed + 1) * (at + 1) ** 2)));
}

test("the cosines of any range of rows, in any dimension, are those of plain arithmetic", () => {
  const shape = fc.record({
    dimensions: fc.oneof(fc.integer({ min: 1, max: 70 }), fc.constantFrom(256, 384, 1000)),
    rows: fc.integer({ min: 1, max: 200 }),
    skipped: fc.nat(),
  });
  fc.assert(
    fc.property(shape, ({ dimensions, rows, skipped }) => {
      const matrix = matrixOf(Array.from({ length: rows }, (_, row) => wave(dimensions, row)));
      const query = wave(dimensions, skipped % 1000);
      const firstRow = skipped % rows;
      const out = new Float32Array(rows - firstRow + 1).fill(9);
      matrix.cosines(query, out, firstRow, rows - firstRow);
      const errors = out.slice(0, -1).map((cosine, at) => Math.abs(cosine - dot(query, matrix.row(firstRow + at))));
      expect(Math.max(...errors)).toBeLessThan(1e-4);
      expect(out.at(-1)).toBe(9);
    }),
  );
});

test("the largest possible sums do not overflow", () => {
  const uniform = normalise(new Float32Array(20_000).fill(1));
  const out = new Float32Array(2);
  matrixOf([uniform, uniform.map((value) => -value)]).cosines(uniform, out);
  expect([...out]).toEqual([expect.closeTo(1, 2), expect.closeTo(-1, 2)]);
});

test("zero vectors have a cosine of zero with everything", () => {
  const matrix = matrixOf([new Float32Array(8), wave(8, 0)]);
  const out = new Float32Array(2);
  matrix.cosines(wave(8, 0), out);
  expect([...out]).toEqual([0, expect.closeTo(1, 3)]);
  matrix.cosines(new Float32Array(8), out);
  expect([...out]).toEqual([0, 0]);
});

test("a query of another dimension and a row past the end are refused, and an empty matrix takes any query", () => {
  const out = new Float32Array(2);
  expect(() => matrixOf([wave(8, 0)]).cosines(wave(9, 0), out)).toThrow("dimensions");
  expect(() => matrixOf([wave(8, 0)]).cosines(wave(8, 0), out, 1, 1)).toThrow("no row 1");
  expect(() => matrixOf([]).cosines(wave(8, 0), out)).not.toThrow();
});
