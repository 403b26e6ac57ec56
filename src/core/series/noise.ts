// The noise of a series, up to one overall factor. Sample j has its own variance, plus a jitter that all have alike. On top
// of that comes a drift, which samples a time Δ apart share with the correlation exp(−Δ/memory). One pass of a Kalman
// filter makes such noise white, and gives its likelihood. The drift stands for red noise when its memory is long, and for
// an error common to a burst of samples when it is short.
import { checkpoint } from '../simd/parallel';
import { medianOf, type Samples } from './samples';

/** Base-10 logarithms: of two variances over the median one, and of a share of the span. A part that is absent is −∞. */
interface Shape {
  readonly jitter: number;
  readonly drift: number;
  readonly memory: number;
}

export interface Noise {
  readonly jitter: number;
  readonly hasDrift: boolean;
  /** With a variance of 1 at every sample. */
  readonly isWhite: boolean;
  /** The filter, sample by sample: what is kept of the drift, how far a surprise moves it, and one over the surprise's size. */
  readonly decays: Float64Array;
  readonly gains: Float64Array;
  readonly scales: Float64Array;
  /** The part of minus the log-likelihood that does not depend on the values, with the price of the parts that are present. */
  readonly cost: number;
}

/** In log-likelihood: what each part must gain to be believed. White noise gains as much about once in a hundred series. */
const JITTER_PRICE = 3;
const DRIFT_PRICE = 4;
/** A drift that gains less than this on the coarse grid will not earn its price. */
const PROMISING = 0.7;
/** Where the faintest drift loses this much, a stronger one is not tried. */
const HOPELESS = 1;
const LEVELS = [-1.5, 0, 1.5, 4];
const MOST_LEVEL = 8;
const MEMORIES = 6;
/** In decades. */
const STRIDES = [1, 0.5, 0.25];
const WHITE: Shape = { jitter: -Infinity, drift: -Infinity, memory: 0 };

/** Runs the filter on the residual and on a constant, which is fitted too. It fills `filter`, if there is one. */
function filtered(
  { variances }: Samples,
  shape: Shape,
  decays: Float64Array,
  residual: Float64Array,
  filter?: Pick<Noise, 'gains' | 'scales'>,
): { cost: number; square: number } {
  const jitter = 10 ** shape.jitter;
  const drift = 10 ** shape.drift;
  let doubt = drift;
  let level = 0;
  let unitLevel = 0;
  let square = 0;
  let cross = 0;
  let unitSquare = 0;
  let product = 1;
  let logDeterminant = 0;
  for (let k = 0; k < residual.length; k++) {
    const decay = decays[k];
    const variance = variances[k] + jitter;
    doubt = drift + decay * decay * (doubt - drift);
    const weight = 1 / (doubt + variance);
    const gain = doubt * weight;
    const surprise = residual[k] - decay * level;
    const unitSurprise = 1 - decay * unitLevel;
    level = decay * level + gain * surprise;
    unitLevel = decay * unitLevel + gain * unitSurprise;
    doubt = gain * variance;
    square += weight * surprise * surprise;
    cross += weight * surprise * unitSurprise;
    unitSquare += weight * unitSurprise * unitSurprise;
    // A logarithm for each sample would take most of the time.
    product *= weight;
    if (product > 1e100 || product < 1e-100) {
      logDeterminant -= Math.log(product);
      product = 1;
    }
    if (filter) {
      filter.gains[k] = gain;
      filter.scales[k] = Math.sqrt(weight);
    }
  }
  const price = (jitter > 0 ? JITTER_PRICE : 0) + (drift > 0 ? DRIFT_PRICE : 0);
  return {
    cost: price + (logDeterminant + Math.log(unitSquare / product)) / 2,
    square: square - (cross * cross) / unitSquare,
  };
}

function decaysOf({ places }: Samples, memory: number): Float64Array {
  const decays = new Float64Array(places.length);
  const rate = 10 ** -memory;
  for (let k = 1; k < places.length; k++) decays[k] = Math.exp(rate * (places[k - 1] - places[k]));
  return decays;
}

function noiseOf(samples: Samples, shape: Shape, decays: Float64Array): Noise {
  const filter = { gains: new Float64Array(decays.length), scales: new Float64Array(decays.length) };
  const { cost } = filtered(samples, shape, decays, samples.values, filter);
  const hasDrift = shape.drift > -Infinity;
  const isWhite = !hasDrift && filter.scales.every((scale) => scale === 1);
  return { ...filter, decays, cost, jitter: 10 ** shape.jitter, hasDrift, isWhite };
}

/** The stated uncertainties and a jitter, with no drift. */
export function whiteNoise(samples: Samples, jitter: number): Noise {
  return noiseOf(samples, { ...WHITE, jitter: Math.log10(jitter) }, new Float64Array(samples.places.length));
}

/** Of a residual whose whitened values have this sum of squares, with the noise's overall factor at its best. */
export function logLikelihood(count: number, { cost }: Pick<Noise, 'cost'>, square: number): number {
  return -cost - ((count - 1) / 2) * Math.log(Math.max(square, Number.MIN_VALUE));
}

/** Gives the likeliest noise for any residual of these samples, by a coarse grid and then steps that shrink. */
export function noiseFitter(samples: Samples, stated: Noise): (residual: Float64Array) => Noise {
  const { places, variances } = samples;
  const gaps = places.subarray(1).map((place, k) => place - places[k]);
  const shortest = Math.floor(Math.log10(medianOf(gaps)));
  const memories = [
    ...new Set(Array.from({ length: MEMORIES }, (_, k) => Math.round((shortest * k) / (MEMORIES - 1)))),
  ];
  const isWeighted = variances.some((variance) => variance !== 1);
  const known = new Map<number, Float64Array>();
  const decaysFor = ({ memory }: Shape): Float64Array => {
    if (!known.has(memory)) known.set(memory, decaysOf(samples, memory));
    return known.get(memory) as Float64Array;
  };

  return (residual) => {
    const scores = new Map<string, number>();
    const scoreOf = (shape: Shape): number => {
      const key = `${shape.jitter} ${shape.drift} ${shape.memory}`;
      if (!scores.has(key)) {
        checkpoint();
        const found = filtered(samples, shape, decaysFor(shape), residual);
        scores.set(key, logLikelihood(places.length, found, found.square));
      }
      return scores.get(key) as number;
    };
    const isBetter = (shape: Shape, other: Shape): boolean => scoreOf(shape) > scoreOf(other) + 0.01;
    const bestOf = (shapes: Shape[]): Shape => shapes.reduce((a, b) => (isBetter(b, a) ? b : a));
    const climb = (shapes: Shape[]): Shape => {
      let best = bestOf(shapes);
      for (const stride of STRIDES)
        for (let from; from !== best;) {
          const { jitter, drift, memory } = (from = best);
          const moves = [stride, -stride].flatMap((by) => [
            { jitter: jitter + by, drift, memory },
            { jitter, drift: drift + by, memory },
            // Over short times a drift shows only its variance over its memory.
            ...(drift > -Infinity
              ? [0, by].map((too) => ({ jitter, drift: drift + too, memory: memory + by }))
              : []),
          ]);
          const isAllowed = (shape: Shape): boolean =>
            Math.max(shape.jitter, shape.drift) <= MOST_LEVEL &&
            shape.memory <= 1 &&
            shape.memory >= shortest;
          best = moves.find((shape) => isAllowed(shape) && isBetter(shape, best)) ?? best;
        }
      return best;
    };
    const jittered = isWeighted ? climb(LEVELS.map((jitter) => ({ ...WHITE, jitter }))) : WHITE;
    const white = bestOf([WHITE, jittered]);
    // The likelihood has one top along the levels, so they are tried only while it rises.
    const guesses = memories.map((memory) => {
      const shapes = LEVELS.map((level) => ({
        ...white,
        memory,
        drift: level + Math.max(0, Math.min(4, white.jitter)),
      }));
      if (scoreOf(shapes[0]) + DRIFT_PRICE < scoreOf(white) - HOPELESS) return shapes[0];
      return (
        shapes.find((shape, k) => k === shapes.length - 1 || !isBetter(shapes[k + 1], shape)) ?? shapes[0]
      );
    });
    const guess = bestOf(guesses);
    const drifting = scoreOf(guess) + DRIFT_PRICE > scoreOf(white) + PROMISING ? climb([guess]) : white;
    const shape = bestOf([white, drifting, { ...drifting, jitter: -Infinity }]);
    return shape === WHITE ? stated : noiseOf(samples, shape, decaysFor(shape));
  };
}

/** In place: turns values with this noise into values with white noise. */
export function whiten({ decays, gains, scales, isWhite }: Noise, values: Float64Array): Float64Array {
  if (!isWhite)
    for (let k = 0, level = 0; k < scales.length; k++) {
      level *= decays[k];
      const surprise = values[k] - level;
      level += gains[k] * surprise;
      values[k] = surprise * scales[k];
    }
  return values;
}

/** C⁻¹·values, for the noise's covariance C: whitening, and then its transpose. */
export function weighed(noise: Noise, values: Float64Array): Float64Array {
  const { decays, gains, scales } = noise;
  const result = whiten(noise, values.slice());
  for (let k = result.length - 1, later = 0; k >= 0; k--) {
    result[k] = result[k] * scales[k] + gains[k] * later;
    later = decays[k] * (later - result[k]);
  }
  return result;
}
