// Rows and columns that are far larger than the rest. A cutoff relative to one of them is too coarse for its neighbours.
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { adjoint, colRange, entriesOf, type Matrix } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { sum } from '../numbers';
import { forStrips } from '../simd/strips';
import { indexRange } from '../trees/points';
import type { Side } from './butterfly';

/** A heavy line has this many times the mean energy, so at most one in so many can be heavy. */
const HEAVY = 16;
const MAX_HEAVY = 64;
const CROSSING_LINES = 8;
const STRIP = 2048;

/** The square of each row's length. */
export function rowEnergies(a: Matrix): Float64Array {
  const energies = new Float64Array(a.rows);
  for (let j = 0; j < a.cols; j++) {
    const entries = entriesOf(colRange(a, j, 1));
    for (let i = 0; i < a.rows; i++) energies[i] += entries[2 * i] ** 2 + entries[2 * i + 1] ** 2;
  }
  return energies;
}

/** The heaviest first. */
export function heavyAmong(energies: Float64Array): Int32Array {
  const least = (HEAVY * sum(energies)) / energies.length;
  return indexRange(0, energies.length)
    .filter((line) => energies[line] > least)
    .sort((a, b) => energies[b] - energies[a])
    .subarray(0, MAX_HEAVY);
}

export interface HeavyLine {
  readonly index: number;
  /** Its length over the root mean square of all lines' lengths. */
  readonly weight: number;
}

/** From a few lines that cross them all. */
export function heavyLines(spec: KernelSpec, side: Side): HeavyLine[] {
  const { rows, cols, entries } = kernelFor(spec);
  const [count, length] = side === 'row' ? [rows.count, cols.count] : [cols.count, rows.count];
  const meanSquares = (lines: Int32Array, across: Int32Array): Float64Array => {
    const squares = new Float64Array(lines.length);
    forStrips(lines.length, STRIP, (_, first) => {
      const strip = lines.subarray(first, first + STRIP);
      squares.set(
        rowEnergies(side === 'row' ? entries(strip, across) : adjoint(entries(across, strip))),
        first,
      );
    });
    return squares.map((square) => square / across.length);
  };
  const stream = new RandomStream(spec.seed, `heavy-${side}`);
  const squares = meanSquares(indexRange(0, count), stream.sample(length, CROSSING_LINES));
  const mean = sum(squares) / count;
  // In a banded matrix a line seems heavy just because one of those few met its band, so each is checked again.
  const candidates = heavyAmong(squares);
  const again = meanSquares(candidates, stream.sample(length, 32 * CROSSING_LINES));
  return Array.from(candidates, (index, k) => ({
    index,
    weight: Math.sqrt(Math.min(squares[index], again[k]) / mean),
  })).filter(({ weight }) => weight ** 2 > HEAVY);
}
