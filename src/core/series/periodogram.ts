// The weighted, floating-mean Lomb–Scargle periodogram: at each frequency, the best constant, cosine and sine. It needs the
// sums Σ w y e(f), Σ w e(f) and Σ w e(2f), for e(f) = exp(2πi f t), and each is a nonuniform FFT (Press and Rybicki, 1989;
// Zechmeister and Kürster, 2009).
import { planWaveSums } from '../fourier/wave-sums';
import { principalAxes } from '../linalg/symmetric';
import { sum, sumBy } from '../numbers';
import type { Arena } from '../simd/arena';
import { withArena } from '../simd/arena';
import { medianOf } from './samples';

/** The frequencies 0, step, … (count − 1)·step, in cycles a span. */
export interface FrequencyGrid {
  readonly step: number;
  readonly count: number;
}

export interface Periodogram {
  /** At each frequency, how much of Σ w y² the best wave explains. It takes w·y, for values y of weighted mean 0, and the next call overwrites its result. */
  gains(weighted: Float64Array): Float32Array;
  /** That wave itself, at the first `count` frequencies. A part that the samples barely see is not magnified to make up for that. */
  waves(weighted: Float64Array, count: number): Record<'gains' | 'amplitudes' | 'phases', Float32Array>;
}

/** For each frequency: the window's four numbers, and the three results of two scans. */
export const BYTES_PER_FREQUENCY = 40;
const TOLERANCE = 1e-7;
/** Of its usual variance. Below it, rounding decides how much of a wave the samples see. */
const UNSEEN = 1e-5;

type Waves = Record<'amplitudes' | 'phases', Float32Array>;

/** The covariance of the cosine and the sine over the samples: the direction of its larger axis, and one over the variance along each. */
function fillWindow(window: Float32Array, once: Float64Array, twice: Float64Array, least: number): void {
  for (let k = 0; k < once.length; k += 2) {
    const cosine = once[k];
    const sine = once[k + 1];
    const axes = principalAxes(
      (1 + twice[k]) / 2 - cosine * cosine,
      twice[k + 1] / 2 - cosine * sine,
      (1 - twice[k]) / 2 - sine * sine,
    );
    window[2 * k] = axes.cosine;
    window[2 * k + 1] = axes.sine;
    window[2 * k + 2] = axes.larger > least ? 1 / axes.larger : 0;
    window[2 * k + 3] = axes.smaller > least ? 1 / axes.smaller : 0;
  }
}

function fillGains(gains: Float32Array, window: Float32Array, sums: Float64Array, scale: number): void {
  for (let k = 0, at = 0; k < sums.length; k += 2, at += 4) {
    const along = window[at] * sums[k] + window[at + 1] * sums[k + 1];
    const across = window[at] * sums[k + 1] - window[at + 1] * sums[k];
    gains[k >> 1] = scale * (along * along * window[at + 2] + across * across * window[at + 3]);
  }
}

/** No axis is magnified by more than `most`. */
function fillWaves(
  { amplitudes, phases }: Waves,
  first: number,
  window: Float32Array,
  sums: Float64Array,
  scale: number,
  most: number,
): void {
  for (let k = 0, at = 4 * first; k < sums.length; k += 2, at += 4) {
    const along =
      scale * Math.min(window[at + 2], most) * (window[at] * sums[k] + window[at + 1] * sums[k + 1]);
    const across =
      scale * Math.min(window[at + 3], most) * (window[at] * sums[k + 1] - window[at + 1] * sums[k]);
    amplitudes[at >> 2] = Math.sqrt(along * along + across * across);
    phases[at >> 2] = Math.atan2(
      -(along * window[at + 1] + across * window[at]),
      along * window[at] - across * window[at + 1],
    );
  }
}

export function planPeriodogram(
  arena: Arena,
  places: Float64Array,
  weights: Float64Array,
  { step, count }: FrequencyGrid,
): Periodogram {
  const total = sum(weights);
  const shares = weights.map((weight) => weight / total);
  // A few precise samples pin the mean, and the waves are then told by the small share of the others.
  const ordinary = Math.min(1, places.length * medianOf(shares));
  const usual = (1 - sumBy(shares, (share) => share * share)) / 2;
  const plan = (into: Arena, times: number): ReturnType<typeof planWaveSums> =>
    planWaveSums(
      into,
      places.map((place) => times * step * place),
      count,
      TOLERANCE * ordinary,
    );
  const sums = plan(arena, 1);

  const window = new Float32Array(4 * count);
  withArena((into) => {
    const doubledSums = plan(into, 2);
    for (let first = 0; first < count; first += sums.batch)
      fillWindow(
        window.subarray(4 * first),
        sums.at(shares, first),
        doubledSums.at(shares, first),
        UNSEEN * ordinary,
      );
  });

  const latestGains = new Float32Array(count);
  const scan = (weighted: Float64Array, length: number, waves?: Waves): Float32Array => {
    const gains = waves ? new Float32Array(length) : latestGains;
    for (let first = 0; first < length; first += sums.batch) {
      const band = sums.at(weighted, first, length);
      fillGains(gains.subarray(first), window.subarray(4 * first), band, 1 / total);
      if (waves) fillWaves(waves, first, window, band, 1 / total, 2 / usual);
    }
    return gains;
  };
  return {
    gains: (weighted) => scan(weighted, count),
    waves: (weighted, length) => {
      const waves = { amplitudes: new Float32Array(length), phases: new Float32Array(length) };
      return { ...waves, gains: scan(weighted, length, waves) };
    },
  };
}
