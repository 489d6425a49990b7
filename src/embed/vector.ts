/** Normalises and compares vectors, and quantises them to the signed bytes in which they are stored. */

/** Scales a vector to length 1 in place. A zero vector stays zero. */
export function normalise(vector: Float32Array): Float32Array {
  const length = Math.sqrt(dot(vector, vector));
  if (length > 0) for (let at = 0; at < vector.length; at++) vector[at]! /= length;
  return vector;
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += left[at]! * right[at]!;
  return sum;
}

/** Writes the vector as bytes that use their whole range, and returns the factor that restores a unit vector. */
export function quantise(vector: Float32Array, bytes: Int8Array): number {
  let maxMagnitude = 0;
  for (let at = 0; at < vector.length; at++) maxMagnitude = Math.max(maxMagnitude, Math.abs(vector[at]!));
  if (maxMagnitude === 0) return 0;
  const scale = 127 / maxMagnitude;
  let squares = 0;
  for (let at = 0; at < vector.length; at++) {
    // Truncating a positive number rounds it several times faster than `Math.round`.
    const value = ((vector[at]! * scale + 128.5) | 0) - 128;
    bytes[at] = value;
    squares += value * value;
  }
  return 1 / Math.sqrt(squares);
}

/** Returns the L2 distance between two unit vectors with this cosine. */
export function distanceOf(cosine: number): number {
  return Math.sqrt(Math.max(0, 2 - 2 * cosine));
}
