// The matrix of the waves that segments send to each other.
import type { EntryFunction } from '../linalg/low-rank';
import { blockOfWaves, type Waves } from '../linalg/tensor';
import { angleFilled, endSquare, SegmentWaves } from './segment-waves';
import { inFrameOf, type Segments } from './segments';

/** Two segments are close within this many times the sum of their lengths. */
const CLOSE = 1.75;

/** `combined` times the outward normal where a solid can resonate, and otherwise zero. Two numbers a segment. */
export function slantsOf({ tangents, resonantSides }: Segments, combined: number): Float64Array {
  return tangents.map(
    (_, k) => combined * resonantSides[k >> 1] * (k % 2 ? -tangents[k - 1] : tangents[k + 1]),
  );
}

/** The mean over a unit segment of its bearing from a point, less the bearing of its midpoint. */
function meanBearing(along: number, across: number): number {
  const toEnd = (end: number): number => Math.atan2(end * across, along * (along - end) + across * across);
  const logRatio = Math.log(endSquare(0.5 + along, across) / endSquare(0.5 - along, across)) / 2;
  return (0.5 - along) * toEnd(0.5) + (0.5 + along) * toEnd(-0.5) + across * logRatio;
}

/**
 * The derivative of ∫ ln r over segment j, to the left of segment i: its mean over i, less its value at i's midpoint.
 * The midpoint alone would lose a part of the flux at each kink, and across a thin solid.
 */
function missedFlux(segments: Segments, i: number, j: number): number {
  const { midpoints, tangents, lengths } = segments;
  const [along, across] = inFrameOf(segments, j, midpoints[2 * i], midpoints[2 * i + 1]);
  const cosine = tangents[2 * i] * tangents[2 * j] + tangents[2 * i + 1] * tangents[2 * j + 1];
  const sine = tangents[2 * i + 1] * tangents[2 * j] - tangents[2 * i] * tangents[2 * j + 1];
  const half = lengths[i] / lengths[j] / 2;
  const meanAngle =
    angleFilled(...inFrameOf(segments, i, midpoints[2 * j], midpoints[2 * j + 1])) +
    meanBearing(along + half * cosine, across + half * sine) -
    meanBearing(along - half * cosine, across - half * sine);
  const slopeAlong = Math.log(endSquare(0.5 + along, across) / endSquare(0.5 - along, across)) / 2;
  return -meanAngle / (2 * half) - (cosine * angleFilled(along, across) - sine * slopeAlong);
}

/**
 * K(i, j) is the integral of H₀(k·|pᵢ − y|) over segment j. On a solid, `combined` adds that many times i/k of the
 * same wave's normal derivative from inside. The combined equation has the same solution, and no resonances.
 */
export function scatteringEntries(segments: Segments, wavenumber: number, combined: number): EntryFunction {
  const { midpoints, lengths, resonantSides } = segments;
  const waves = new SegmentWaves(segments, wavenumber);
  const targets = { points: midpoints, slants: slantsOf(segments, combined) };
  const jump = (2 * combined) / wavenumber;
  const isCombined = jump !== 0 && resonantSides.some((side) => side !== 0);
  const mendClose = (col: number, rows: ArrayLike<number>, { slow, turns }: Waves, first: number): void => {
    for (let i = 0, k = first; i < rows.length; i++, k++) {
      const row = rows[i];
      const dx = midpoints[2 * row] - midpoints[2 * col];
      const dy = midpoints[2 * row + 1] - midpoints[2 * col + 1];
      const reach = CLOSE * (lengths[row] + lengths[col]);
      if (dx * dx + dy * dy > reach * reach || resonantSides[row] === 0) continue;
      const extra =
        row === col ? jump : (jump * resonantSides[row] * missedFlux(segments, row, col)) / Math.PI;
      slow[2 * k] += extra * Math.cos(2 * Math.PI * turns[k]);
      slow[2 * k + 1] -= extra * Math.sin(2 * Math.PI * turns[k]);
    }
  };
  return (rows, cols) =>
    blockOfWaves(rows.length, cols.length, (out) => {
      for (let j = 0; j < cols.length; j++) {
        waves.write(cols[j], targets, rows, out, j * rows.length);
        if (isCombined) mendClose(cols[j], rows, out, j * rows.length);
      }
    });
}
