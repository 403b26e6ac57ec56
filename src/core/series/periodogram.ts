// The weighted, floating-mean Lomb–Scargle periodogram: at each frequency, the best constant, cosine and sine. It needs the
// sums Σ w y e(f), Σ w e(f) and Σ w e(2f), for e(f) = exp(2πi f t), and each is a nonuniform FFT (Press and Rybicki, 1989;
// Zechmeister and Kürster, 2009).
import { planWaveSums } from '../fourier/wave-sums';
import { principalAxes } from '../linalg/symmetric';
import type { Arena } from '../simd/arena';
import { withArena } from '../simd/arena';
import { medianOf } from './samples';

/** The frequencies 0, step, … (count − 1)·step, in cycles a span. */
export interface FrequencyGrid {
  readonly step: number;
  readonly count: number;
}

export interface Periodogram {
  /** At each frequency, how much of Σ w y² the best wave explains. It takes w·y, for values y of weighted mean 0. */
  gains(weighted: Float64Array): Float32Array;
  /** That wave itself, at the first `count` frequencies. A part that the samples barely see is not magnified to make up for that. */
  waves(weighted: Float64Array, count: number): Record<'gains' | 'amplitudes' | 'phases', Float32Array>;
}

/** For each frequency: the window's four numbers, and the three results of two scans. */
export const BYTES_PER_FREQUENCY = 40;
const TOLERANCE = 1e-7;
/** Of its usual variance. Below it, rounding decides how much of a wave the samples see. */
const UNSEEN = 1e-5;

export function planPeriodogram(
  arena: Arena,
  places: Float64Array,
  weights: Float64Array,
  { step, count }: FrequencyGrid,
): Periodogram {
  const total = weights.reduce((sum, weight) => sum + weight);
  const shares = weights.map((weight) => weight / total);
  // A few precise samples pin the mean, and the waves are then told by the small share of the others.
  const ordinary = Math.min(1, places.length * medianOf(shares));
  const usual = (1 - shares.reduce((sum, share) => sum + share * share, 0)) / 2;
  const plan = (own: Arena, times: number): ReturnType<typeof planWaveSums> =>
    planWaveSums(
      own,
      places.map((place) => times * step * place),
      count,
      TOLERANCE * ordinary,
    );
  const sums = plan(arena, 1);

  // The covariance of the cosine and the sine over the samples: its axes, and one over the variance along each.
  const window = new Float32Array(4 * count);
  withArena((own) => {
    const doubledSums = plan(own, 2);
    for (let first = 0; first < count; first += sums.batch) {
      const once = sums.at(shares, first);
      const twice = doubledSums.at(shares, first);
      for (let k = 0; k < once.length / 2; k++) {
        const cosine = once[2 * k];
        const sine = once[2 * k + 1];
        const axes = principalAxes(
          (1 + twice[2 * k]) / 2 - cosine * cosine,
          twice[2 * k + 1] / 2 - cosine * sine,
          (1 - twice[2 * k]) / 2 - sine * sine,
        );
        const at = 4 * (first + k);
        window[at] = axes.cosine;
        window[at + 1] = axes.sine;
        window[at + 2] = axes.larger > UNSEEN * ordinary ? 1 / axes.larger : 0;
        window[at + 3] = axes.smaller > UNSEEN * ordinary ? 1 / axes.smaller : 0;
      }
    }
  });

  const scan = (
    weighted: Float64Array,
    length: number,
    amplitudes?: Float32Array,
    phases?: Float32Array,
  ): Float32Array => {
    const gains = new Float32Array(length);
    for (let first = 0; first < length; first += sums.batch) {
      const own = sums.at(weighted, first, length);
      for (let k = 0; k < own.length / 2; k++) {
        const at = 4 * (first + k);
        const along = window[at] * own[2 * k] + window[at + 1] * own[2 * k + 1];
        const across = window[at] * own[2 * k + 1] - window[at + 1] * own[2 * k];
        gains[first + k] = (along * along * window[at + 2] + across * across * window[at + 3]) / total;
        if (!amplitudes || !phases) continue;
        const a = (along / total) * Math.min(window[at + 2], 2 / usual);
        const b = (across / total) * Math.min(window[at + 3], 2 / usual);
        amplitudes[first + k] = Math.sqrt(a * a + b * b);
        phases[first + k] = Math.atan2(
          -(a * window[at + 1] + b * window[at]),
          a * window[at] - b * window[at + 1],
        );
      }
    }
    return gains;
  };
  return {
    gains: (weighted) => scan(weighted, count),
    waves: (weighted, length) => {
      const amplitudes = new Float32Array(length);
      const phases = new Float32Array(length);
      return { gains: scan(weighted, length, amplitudes, phases), amplitudes, phases };
    },
  };
}
