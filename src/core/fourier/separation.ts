// Finds, from the values of a phase alone, pieces of the columns on which it is about p(x)·q(ξ), plus a function of x and one of ξ.
import { phasesAt } from '../kernels/evaluate';
import type { Kernel, Oscillation } from '../kernels/kernel';
import type { Terms } from '../linalg/separable';
import { rangeOf } from '../numbers';
import { byAxis, coordinatesOf, indexRange } from '../trees/points';

export interface Piece {
  readonly columns: Int32Array;
  /** For each axis, a value for every row and one for each of the piece's columns. */
  readonly p: Terms;
  readonly q: Terms;
}

const PROBED_ROWS = 9;
const MAX_PIECES = 8;
/** In turns. Whatever bends less than this from one column to the next is left to the remainder. */
const KINK = 1e-6;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** On a piece, the phases of each column less those of the first are a multiple of one vector. A kink starts another. */
function splitAtKinks(
  { rows, cols }: Kernel,
  oscillation: Oscillation,
  sorted: Int32Array,
): Int32Array[] | undefined {
  const probes = indexRange(0, PROBED_ROWS).map((k) => Math.floor(((0.1 + k * GOLDEN) % 1) * rows.count));
  const phases = phasesAt(oscillation, coordinatesOf(rows, probes), coordinatesOf(cols, sorted));
  const starts = [0];
  const direction = new Float64Array(PROBED_ROWS);
  const change = new Float64Array(PROBED_ROWS);
  let square = 0;
  for (let j = 1; j < sorted.length; j++) {
    const first = starts[starts.length - 1] * PROBED_ROWS;
    let overlap = 0;
    let length = 0;
    for (let k = 0, at = j * PROBED_ROWS; k < PROBED_ROWS; k++) {
      change[k] = phases[at + k] - phases[at] - (phases[first + k] - phases[first]);
      overlap += change[k] * direction[k];
      length += change[k] ** 2;
    }
    let bend = 0;
    for (let k = 0; k < PROBED_ROWS && square > 0; k++)
      bend += (change[k] - (overlap / square) * direction[k]) ** 2;
    if (bend > KINK ** 2) {
      if (starts.push(j) > MAX_PIECES) return undefined;
      square = 0;
    } else if (length > Math.max(square, KINK ** 2)) {
      direction.set(change);
      square = length;
    }
  }
  return starts.map((start, k) => sorted.slice(start, starts[k + 1]));
}

function extremesOf(values: Float64Array): [least: number, most: number] {
  let least = 0;
  let most = 0;
  for (let k = 1; k < values.length; k++) {
    if (values[k] < values[least]) least = k;
    if (values[k] > values[most]) most = k;
  }
  return [least, most];
}

/** The second half of the values less the first. */
function difference(values: Float64Array): Float64Array {
  const count = values.length / 2;
  return values.subarray(count).map((value, k) => value - values[k]);
}

/** A cross through the phase: p from the two columns where q is at its extremes, and q from two such rows. */
function separateOnLine({ rows, cols }: Kernel, oscillation: Oscillation, columns: Int32Array): Piece {
  const colPoints = coordinatesOf(cols, columns);
  const betweenColumns = (ends: number[]): Float64Array =>
    difference(
      phasesAt(
        oscillation,
        rows.coordinates,
        Float64Array.from(ends, (k) => colPoints[k]),
      ),
    );
  // An even q has the same value at both ends.
  const [wide, half] = [columns.length - 1, columns.length >> 1].map((end) => betweenColumns([0, end]));
  const [low, high] = extremesOf(rangeOf(wide) > rangeOf(half) ? wide : half).map((row) =>
    phasesAt(oscillation, rows.coordinates.slice(row, row + 1), colPoints),
  );
  const q = high.map((value, k) => value - low[k]);
  const range = rangeOf(q) || 1;
  return { columns, p: [betweenColumns(extremesOf(q)).map((value) => value / range)], q: [q] };
}

/** q is ξ, and p the phase's mean slope along each axis, in which a cone's even part cancels. */
function separateInSpace({ rows, cols }: Kernel, oscillation: Oscillation): Piece {
  const { dimension, low, width } = cols;
  const p = Array.from({ length: dimension }, (_, axis) => {
    const ends = new Float64Array(2 * dimension).fill(low + width / 2);
    ends[axis] = low;
    ends[dimension + axis] = low + width;
    return difference(phasesAt(oscillation, rows.coordinates, ends)).map((value) => value / width);
  });
  return { columns: indexRange(0, cols.count), p, q: byAxis(cols.coordinates, dimension) };
}

/** It always gives pieces. How well they fit shows in the rank of what remains. */
export function separatePhase(kernel: Kernel, oscillation: Oscillation): Piece[] {
  const { coordinates, count, dimension } = kernel.cols;
  if (dimension > 1) return [separateInSpace(kernel, oscillation)];
  const sorted = indexRange(0, count).sort((a, b) => coordinates[a] - coordinates[b]);
  const halves = [
    sorted.filter((col) => coordinates[col] < 0),
    sorted.filter((col) => coordinates[col] >= 0),
  ];
  const pieces = splitAtKinks(kernel, oscillation, sorted) ?? halves.filter(({ length }) => length > 0);
  return pieces.map((columns) => separateOnLine(kernel, oscillation, columns));
}
