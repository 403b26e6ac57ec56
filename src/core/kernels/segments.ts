// Curves cut into short segments, and the matrix of the waves that these send to each other.
import { InputError } from '../errors';
import { realScratch } from '../linalg/arithmetic';
import type { EntryFunction } from '../linalg/low-rank';
import { blank, entriesOf } from '../linalg/matrix';
import { turnEntries } from '../linalg/tensor';
import { scoped } from '../simd/scratch';
import type { Obstacle } from './curves';
import { writeHankel } from '../special/hankel-envelope';

export interface Segments {
  readonly count: number;
  /** Two numbers a segment. */
  readonly midpoints: Float64Array;
  /** Outwards on a closed curve, and zero on an open one. */
  readonly normals: Float64Array;
  readonly lengths: Float64Array;
  /** The angle by which a closed curve bends inwards over each. */
  readonly bends: Float64Array;
  /** Where each curve's segments start, with their count as a last element. */
  readonly starts: readonly number[];
}

/** Each curve gets its share of `count` by its length, in segments that are equal along it. */
export function segmentsOf({ curves, length }: Obstacle, count: number): Segments {
  if (count < curves.length)
    throw new InputError(`${curves.length} curves need more than ${count} unknowns. Raise n.`);
  const midpoints = new Float64Array(2 * count);
  const normals = new Float64Array(2 * count);
  const lengths = new Float64Array(count);
  const bends = new Float64Array(count);
  const starts = [0];
  let reached = 0;
  curves.forEach((curve, k) => {
    const first = starts[k];
    reached += curve.length;
    const end = Math.min(
      count - (curves.length - 1 - k),
      Math.max(first + 1, Math.round((count * reached) / length)),
    );
    const step = curve.length / (end - first);
    starts.push(end);
    lengths.fill(step, first, end);
    for (let j = first; j < end; j++) midpoints.set(curve.at((j - first + 0.5) * step), 2 * j);
    if (curve.winding === 0) return;
    const headings = Array.from({ length: end - first }, (_, j) => {
      const [from, to] = [j, j + 1].map((place) => curve.at(place * step));
      return Math.atan2(to[1] - from[1], to[0] - from[0]);
    });
    headings.forEach((heading, j) => {
      const turn = headings[(j + 1) % headings.length] - (headings.at(j - 1) as number);
      normals.set([curve.winding * Math.sin(heading), -curve.winding * Math.cos(heading)], 2 * (first + j));
      bends[first + j] = (curve.winding * Math.atan2(Math.sin(turn), Math.cos(turn))) / 2;
    });
  });
  return { count, midpoints, normals, lengths, bends, starts };
}

/** e to the power of Euler's constant. */
const GAMMA = 1.781072417990198;
/** Where curves cross, two midpoints may meet. No distance counts as less than this share of a segment. */
export const NEAREST = 0.25;

/**
 * K(i, j) = Δⱼ·H₀(k·|pᵢ − pⱼ|), with the integral over the segment itself on the diagonal. On a closed curve,
 * `combined` adds that many times i/k of the same field's normal derivative from inside. The combined equation
 * has the same solution, and no resonances.
 */
export function scatteringEntries(segments: Segments, wavenumber: number, combined: number): EntryFunction {
  const { midpoints, normals, lengths, bends } = segments;
  const derivative = new Float64Array(2);
  return (rows, cols) => {
    const block = blank(rows.length, cols.length);
    return scoped(() => {
      const turns = realScratch(rows.length * cols.length);
      const slow = entriesOf(block);
      for (let j = 0, k = 0; j < cols.length; j++) {
        const col = cols[j];
        const length = lengths[col];
        for (let i = 0; i < rows.length; i++, k++) {
          const row = rows[i];
          const isCombined = combined !== 0 && (normals[2 * row] !== 0 || normals[2 * row + 1] !== 0);
          if (row === col) {
            slow[2 * k] = length + (isCombined ? (combined * (2 - bends[row] / Math.PI)) / wavenumber : 0);
            slow[2 * k + 1] =
              ((2 * length) / Math.PI) * Math.log((GAMMA * wavenumber * length) / (4 * Math.E));
            turns[k] = 0;
            continue;
          }
          const dx = midpoints[2 * row] - midpoints[2 * col];
          const dy = midpoints[2 * row + 1] - midpoints[2 * col + 1];
          const distance = Math.max(Math.sqrt(dx * dx + dy * dy), NEAREST * length);
          turns[k] = writeHankel(0, wavenumber * distance, length, slow, 2 * k);
          if (!isCombined) continue;
          const cosine = (normals[2 * row] * dx + normals[2 * row + 1] * dy) / distance;
          writeHankel(1, wavenumber * distance, combined * cosine * length, derivative, 0);
          slow[2 * k] += derivative[1];
          slow[2 * k + 1] -= derivative[0];
        }
      }
      return turnEntries(block, turns);
    });
  };
}
