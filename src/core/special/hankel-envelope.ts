// H⁽¹⁾ of orders 0 and 1, quickly. From z = 3 on, √z·H(z)·exp(−iz) is tabulated: it is smooth in 1/z all the way to z = ∞.

import { complexProduct, type Complex } from '../linalg/matrix';
import { byMiller, debyeExpansion, EULER_GAMMA, isDebyeAccurate } from './hankel-function';

const SMALLEST = 3;
const PIECES = 96;
const NODES = 6;

/** √z·H⁽¹⁾(z)·exp(−iz), slowly. */
function scaledEnvelope(order: number, z: number): Complex {
  const value = new Float64Array(2);
  let angle = -z;
  if (isDebyeAccurate(order, z)) angle = 2 * Math.PI * debyeExpansion(order, z, 0, value, 0);
  else value.set(byMiller(z)[order]);
  return complexProduct(
    [value[0], value[1]],
    [Math.sqrt(z) * Math.cos(angle), Math.sqrt(z) * Math.sin(angle)],
  );
}

const nodes = Float64Array.from(
  { length: NODES },
  (_, k) => (1 - Math.cos((Math.PI * (k + 0.5)) / NODES)) / 2,
);
const tables: Float64Array[] = [];

/** Newton's divided differences on each piece, with real and imaginary parts alternating. */
function tabulate(order: number): Float64Array {
  const differences = new Float64Array(2 * NODES * PIECES);
  for (let piece = 0; piece < PIECES; piece++) {
    const ofPiece = differences.subarray(2 * NODES * piece);
    nodes.forEach((node, k) =>
      ofPiece.set(scaledEnvelope(order, (SMALLEST * PIECES) / (piece + node)), 2 * k),
    );
    for (let gap = 1; gap < NODES; gap++)
      for (let k = 2 * NODES - 1; k >= 2 * gap; k--)
        ofPiece[k] = (ofPiece[k] - ofPiece[k - 2]) / (nodes[k >> 1] - nodes[(k >> 1) - gap]);
  }
  return differences;
}

function writeEnvelope(order: number, z: number, values: Float64Array, at: number): void {
  const table = (tables[order] ??= tabulate(order));
  const inverse = 1 / z;
  const place = SMALLEST * PIECES * inverse;
  const piece = Math.min(PIECES - 1, place | 0);
  let re = 0;
  let im = 0;
  for (let k = NODES - 1, entry = 2 * (NODES * piece + k); k >= 0; k--, entry -= 2) {
    re = re * (place - piece - nodes[k]) + table[entry];
    im = im * (place - piece - nodes[k]) + table[entry + 1];
  }
  const size = Math.sqrt(inverse);
  values[at] = size * re;
  values[at + 1] = size * im;
}

/** By the power series of J and Y. */
function writeSeries(order: number, z: number, values: Float64Array, at: number): void {
  let term = order ? z / 2 : 1;
  let harmonics = order;
  let bessel = term;
  let weighted = term * harmonics;
  for (let k = 1; Math.abs(term) > 1e-17 * z; k++) {
    term *= (-z * z) / (4 * k * (k + order));
    harmonics += 1 / k + 1 / (k + order);
    bessel += term;
    weighted += term * harmonics;
  }
  values[at] = bessel;
  values[at + 1] = (2 * (Math.log(z / 2) + EULER_GAMMA) * bessel - weighted - (2 * order) / z) / Math.PI;
}

/** For z > 0, H⁽¹⁾(z) is values[at] + i·values[at + 1] times exp(2πi·turns), for the turns returned. They are the same for both orders. */
export function writeHankel(
  order: 0 | 1,
  z: number,

  values: Float64Array,
  at: number,
): number {
  if (z < SMALLEST) {
    writeSeries(order, z, values, at);
    return 0;
  }
  writeEnvelope(order, z, values, at);
  return z * (0.5 / Math.PI);
}

/** From here on, six terms of Hankel's expansion are good to 10⁻¹³, and need no table. */
const DISTANT = 140;

/** As `writeHankel`, for order 0 at the start of `values` and order 1 after it. One pass for both is quicker. */
export function writeBothHankels(z: number, values: Float64Array): number {
  if (z < DISTANT) return writeBothNearer(z, values);
  const inverse = 1 / z;
  const square = inverse * inverse;
  const size = Math.sqrt(inverse * (1 / Math.PI));
  const p0 = size * (1 - square * (9 / 128 - square * (3675 / 32768)));
  const q0 = size * inverse * (-1 / 8 + square * (75 / 1024 - square * (59535 / 262144)));
  const p1 = size * (1 + square * (15 / 128 - square * (4725 / 32768)));
  const q1 = size * inverse * (3 / 8 - square * (105 / 1024 - square * (72765 / 262144)));
  values[0] = p0 + q0;
  values[1] = q0 - p0;
  values[2] = q1 - p1;
  values[3] = -p1 - q1;
  return z * (0.5 / Math.PI);
}

function writeBothNearer(z: number, values: Float64Array): number {
  if (z < SMALLEST) {
    writeSeries(0, z, values, 0);
    writeSeries(1, z, values, 2);
    return 0;
  }
  const zeroth = (tables[0] ??= tabulate(0));
  const first = (tables[1] ??= tabulate(1));
  const inverse = 1 / z;
  const place = SMALLEST * PIECES * inverse;
  const piece = Math.min(PIECES - 1, place | 0);
  let re0 = 0;
  let im0 = 0;
  let re1 = 0;
  let im1 = 0;
  for (let k = NODES - 1, entry = 2 * (NODES * piece + k); k >= 0; k--, entry -= 2) {
    const offset = place - piece - nodes[k];
    re0 = re0 * offset + zeroth[entry];
    im0 = im0 * offset + zeroth[entry + 1];
    re1 = re1 * offset + first[entry];
    im1 = im1 * offset + first[entry + 1];
  }
  const size = Math.sqrt(inverse);
  values[0] = size * re0;
  values[1] = size * im0;
  values[2] = size * re1;
  values[3] = size * im1;
  return z * (0.5 / Math.PI);
}

const envelope = new Float64Array(2);

/** For z ≥ 3, multiplies values[at] + i·values[at + 1] by H₀⁽¹⁾(z)·exp(−iz), or by its conjugate if `sign` is −1. */
export function timesHankelEnvelope(z: number, sign: number, values: Float64Array, at: number): void {
  writeEnvelope(0, z, envelope, 0);
  const before = values[at];
  values[at] = before * envelope[0] - sign * values[at + 1] * envelope[1];
  values[at + 1] = values[at + 1] * envelope[0] + sign * before * envelope[1];
}
