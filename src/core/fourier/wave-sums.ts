// Σⱼ vⱼ·exp(2πi k·turnsⱼ) for k = 0, 1, …: a nonuniform FFT of type 1. Long ranges of k go band by band through one small
// grid, which stays in the cache: turning each value by a band's middle frequency brings that band down to zero.
import { realScratch, scaleEntries, unitNumbers } from '../linalg/arithmetic';
import {
  blank,
  colRange,
  copyInto,
  entriesOf,
  fromArray,
  type Matrix,
  matrixIn,
  realColumn,
  storedIn,
} from '../linalg/matrix';
import { powerAbove } from '../numbers';
import type { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { correctionsOf, layOutWaves, planNufft } from './nufft';
import { operatorFor } from './terms';

export interface WaveSums {
  /** How many sums one call gives at most. */
  readonly batch: number;
  /** Those from k = `first` on, and below `end`, with real and imaginary parts in turn. The next call overwrites them. */
  at(values: Float64Array, first: number, end?: number): Float64Array;
}

/** A band is as wide as the points are many, within these limits, so that spreading them costs no more than its FFT. */
const LEAST_BAND = 2 ** 12;
const MOST_BAND = 2 ** 19;
/** They go to different threads. */
const BANDS_AT_ONCE = 4;

/** For k below `count`. Each sum is good to `tolerance` times Σ |vⱼ|. */
export function planWaveSums(arena: Arena, turns: Float64Array, count: number, tolerance: number): WaveSums {
  const wanted = Math.min(count, Math.max(LEAST_BAND, Math.min(MOST_BAND, turns.length)));
  const band = powerAbove(Math.max(32, wanted));
  const layout = layOutWaves(turns, band, tolerance);
  const ones = (rows: number): Matrix =>
    scoped(() => storedIn(arena, fromArray(realColumn(new Float64Array(rows).fill(1)))));
  const left = scoped(() => scaleEntries(ones(band), correctionsOf(layout.rows, layout.width)));
  const transform = operatorFor({ nufft: planNufft(arena, layout), left, right: ones(turns.length) });
  const sums = matrixIn(arena, band, BANDS_AT_ONCE);
  return {
    batch: BANDS_AT_ONCE * band,
    at: (values, first, end = count) =>
      scoped(() => {
        const bands = Math.min(BANDS_AT_ONCE, Math.ceil((end - first) / band));
        const turned = blank(turns.length, bands);
        const reals = realScratch(turns.length);
        for (let j = 0; j < bands; j++) {
          const middle = first + (j + 0.5) * band;
          for (let k = 0; k < turns.length; k++) reals[k] = middle * turns[k];
          const column = copyInto(colRange(turned, j, 1), unitNumbers(reals, turns.length, 1));
          reals.set(values);
          scaleEntries(column, reals);
        }
        copyInto(colRange(sums, 0, bands), transform.apply(turned));
        return entriesOf(sums).subarray(0, 2 * Math.min(bands * band, end - first));
      }),
  };
}
