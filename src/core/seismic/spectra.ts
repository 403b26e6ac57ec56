// The spectra of a gather's traces, in the band that holds their energy.
import { transformCube, twiddlesOf } from '../linalg/fft';
import {
  blank,
  colRange,
  copyInto,
  entriesOf,
  fromArray,
  type Matrix,
  rowRange,
  zeros,
} from '../linalg/matrix';
import { sum } from '../numbers';
import type { Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { everyNth, keepRealParts, lineOf, type Lines, zeroLines } from './gather';

function sharedTwiddles(period: number): Pointer {
  return fromArray({ rows: period, cols: 1, data: twiddlesOf(period) }).pointer;
}

interface TransformArgs {
  readonly traces: Lines;
  readonly spectra: Matrix;
  readonly period: number;
  readonly twiddles: Pointer;
}

/** One complex FFT takes two real traces. */
const transformPairs = defineLoop(
  'seismic.spectra',
  ({ traces, spectra, period, twiddles }: TransformArgs, pair) => {
    const line = zeros(period, 1);
    const values = entriesOf(line);
    const members = Math.min(2, traces.count - 2 * pair);
    for (let member = 0; member < members; member++) {
      const samples = lineOf(traces, 2 * pair + member);
      for (let k = 0; k < samples.length; k++) values[2 * k + member] = samples[k];
    }
    transformCube(line, period, 1, -1, twiddles);
    const out = entriesOf(colRange(spectra, 2 * pair, members));
    for (let k = 0, second = 2 * spectra.rows; k < spectra.rows; k++, second += 2) {
      const mirror = k && period - k;
      const share = (k === mirror ? 0.5 : 1) / period;
      out[2 * k] = share * (values[2 * k] + values[2 * mirror]);
      out[2 * k + 1] = share * (values[2 * k + 1] - values[2 * mirror + 1]);
      if (members === 1) continue;
      out[second] = share * (values[2 * k + 1] + values[2 * mirror + 1]);
      out[second + 1] = share * (values[2 * mirror] - values[2 * k]);
    }
  },
);

/** A column for each trace, padded to `period` samples: trace(t) is the real part of Σ entry(k)·exp(2πi kt/period). */
export function spectraOf(traces: Lines, period: number, bins: number): Matrix {
  const spectra = blank(bins, traces.count);
  scoped(() =>
    transformPairs(
      { traces, period, twiddles: sharedTwiddles(period), spectra },
      Math.ceil(traces.count / 2),
      12 * period,
    ),
  );
  return spectra;
}

const transformBack = defineLoop(
  'seismic.traces',
  ({ traces, spectra, period, twiddles }: TransformArgs, trace) => {
    const line = zeros(period, 1);
    copyInto(rowRange(line, 0, spectra.rows), colRange(spectra, trace, 1));
    transformCube(line, period, 1, 1, twiddles);
    keepRealParts(entriesOf(line), lineOf(traces, trace));
  },
);

/** Undoes `spectraOf`, for the first `length` samples. A longer period samples the same band more finely. */
export function tracesOf(spectra: Matrix, period: number, length: number): Lines {
  const traces = zeroLines(length, spectra.cols);
  scoped(() =>
    transformBack({ spectra, period, twiddles: sharedTwiddles(period), traces }, spectra.cols, 12 * period),
  );
  return traces;
}

const SAMPLED_TRACES = 32;

/** How many of the lowest bins hold all but `share` of the traces' norm, from some traces of every part of the gather. */
export function bandOf(traces: Lines, period: number, share: number, sampled = SAMPLED_TRACES): number {
  const skip = Math.ceil(traces.count / sampled);
  const some = everyNth(traces, skip);
  const energies = new Float64Array(period / 2 + 1);
  scoped(() => {
    const parts = entriesOf(spectraOf(some, period, energies.length));
    for (let k = 0; k < parts.length; k++) energies[(k >> 1) % energies.length] += parts[k] ** 2;
  });
  const total = sum(energies);
  if (total === 0 && skip > 1) return bandOf(traces, period, share, traces.count);
  let allowed = share ** 2 * total;
  return 1 + energies.findLastIndex((energy) => (allowed -= energy) < 0);
}
