// H₀⁽¹⁾(z)·exp(−iz) for z ≥ 3, from a table. Times √z it is smooth in 1/z all the way to z = ∞.

import { complexProduct, type Complex } from '../../linalg/matrix';
import { debyeExpansion, hankelOfOrderZero, MIN_DEBYE_PHASE } from './hankel-function';

const SMALLEST = 3;
const PIECES = 96;
const NODES = 6;

/** √z·H₀⁽¹⁾(z)·exp(−iz), slowly. */
function scaledEnvelope(z: number): Complex {
  const value = new Float64Array(2);
  let angle = -z;
  if (z < MIN_DEBYE_PHASE) value.set(hankelOfOrderZero(z));
  else angle = 2 * Math.PI * debyeExpansion(0, z, 0, value, 0);
  return complexProduct(
    [value[0], value[1]],
    [Math.sqrt(z) * Math.cos(angle), Math.sqrt(z) * Math.sin(angle)],
  );
}

const nodes = Float64Array.from(
  { length: NODES },
  (_, k) => (1 - Math.cos((Math.PI * (k + 0.5)) / NODES)) / 2,
);
let table: Float64Array | undefined;

/** Newton's divided differences on each piece, with real and imaginary parts alternating. */
function tabulate(): Float64Array {
  const differences = new Float64Array(2 * NODES * PIECES);
  for (let piece = 0; piece < PIECES; piece++) {
    const own = differences.subarray(2 * NODES * piece);
    nodes.forEach((node, k) => own.set(scaledEnvelope((SMALLEST * PIECES) / (piece + node)), 2 * k));
    for (let gap = 1; gap < NODES; gap++)
      for (let k = 2 * NODES - 1; k >= 2 * gap; k--)
        own[k] = (own[k] - own[k - 2]) / (nodes[k >> 1] - nodes[(k >> 1) - gap]);
  }
  return differences;
}

/** Multiplies values[at] + i·values[at + 1] by the envelope, or by its conjugate if `sign` is −1. */
export function timesHankelEnvelope(z: number, sign: number, values: Float64Array, at: number): void {
  table ??= tabulate();
  const place = (SMALLEST * PIECES) / z;
  const piece = Math.min(PIECES - 1, Math.floor(place));
  let re = 0;
  let im = 0;
  for (let k = NODES - 1, entry = 2 * (NODES * piece + k); k >= 0; k--, entry -= 2) {
    re = re * (place - piece - nodes[k]) + table[entry];
    im = im * (place - piece - nodes[k]) + table[entry + 1];
  }
  const size = 1 / Math.sqrt(z);
  const before = values[at];
  values[at] = size * (before * re - sign * values[at + 1] * im);
  values[at + 1] = size * (values[at + 1] * re + sign * before * im);
}
