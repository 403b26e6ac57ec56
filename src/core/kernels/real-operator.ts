// A real operator whose code takes only real vectors, applied to complex ones: K(a + ib) = Ka + iKb.
import { InputError } from '../errors';
import type { ComplexArray } from '../linalg/matrix';

/** Imaginary parts below this share of the real ones are the rounding of a complex FFT. */
const MAX_IMAGINARY_SHARE = 1e-4;

/** `what` names the function that gave the array. */
export function requireReal(what: string, array: ComplexArray): void {
  const largest = [0, 0];
  array.data.forEach((part, k) => (largest[k % 2] = Math.max(largest[k % 2], Math.abs(part))));
  if (largest[1] > MAX_IMAGINARY_SHARE * largest[0])
    throw new InputError(`Complex numbers came from ${what}, though the operator says that it is real.`);
}

function copyPart(from: Float64Array, first: number, to: Float64Array, place: number, count: number): void {
  for (let k = 0; k < 2 * count; k += 2) to[place + k] = from[first + k];
}

/** `product` gets each real and each imaginary part that is not all zeros, as a real vector. It gives vectors of `length`. */
export function productByParts(
  product: (parts: ComplexArray) => ComplexArray,
  { rows, cols, data }: ComplexArray,
  length: number,
): ComplexArray {
  const used: { col: number; part: number }[] = [];
  for (let col = 0; col < cols; col++)
    for (const part of [0, 1])
      if (
        data.subarray(2 * rows * col, 2 * rows * (col + 1)).some((value, k) => k % 2 === part && value !== 0)
      )
        used.push({ col, part });
  const result = new Float64Array(2 * length * cols);
  if (used.length > 0) {
    const parts = new Float64Array(2 * rows * used.length);
    used.forEach(({ col, part }, k) => copyPart(data, 2 * rows * col + part, parts, 2 * rows * k, rows));
    const images = product({ rows, cols: used.length, data: parts }).data;
    used.forEach(({ col, part }, k) =>
      copyPart(images, 2 * length * k, result, 2 * length * col + part, length),
    );
  }
  return { rows: length, cols, data: result };
}
