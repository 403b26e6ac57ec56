// Waves whose phases are reduced in whole-number arithmetic, and points to try them on.
import { onTestFinished } from 'vitest';
import { holdFile, referenceTo } from '../src/core/kernels/files';
import { RandomStream } from '../src/core/linalg/stream';

const BITS = 100n;
const fixed = (value) => BigInt(Math.round(value * 2 ** Number(BITS)));

/** The fractional part of the sum of the products of some pairs of doubles, with no rounding on the way. */
export function exactTurns(...pairs) {
  const sum = pairs.reduce((total, [a, b]) => total + fixed(a) * fixed(b), 0n);
  return Number(BigInt.asUintN(Number(2n * BITS), sum)) / 2 ** Number(2n * BITS);
}

export const wave = (turns) => [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];

export function randomPoints(count, low, width, seed) {
  const stream = new RandomStream(seed, 'test points');
  return Array.from({ length: count }, () => low + width * stream.uniform());
}

/** A reference to a file with one column for each axis, which is held until the test ends. */
export function pointsFile(...axes) {
  const data = Float64Array.from(axes.flat().flatMap((at) => [at, 0]));
  const array = { rows: axes[0].length, cols: axes.length, data };
  const reference = referenceTo(array, 'points.npy');
  onTestFinished(holdFile(reference, array));
  return encodeURIComponent(reference);
}
