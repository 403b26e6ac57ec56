// A model of a series: a trend, some waves and the noise. Models are compared by one score, their log-likelihood less prices.
import { logLikelihood, type Noise, noiseFitter, whiteNoise } from './noise';
import type { Samples } from './samples';
import { trendAt } from './trend';
import {
  addWaves,
  fitAt,
  type FitProblem,
  type FittedWave,
  isDistinct,
  polish,
  type WaveFit,
} from './wave-fit';

export interface Model extends WaveFit {
  readonly noise: Noise;
  readonly score: number;
}

export const MAX_DEGREE = 3;
/** In log-likelihood, for each power of a trend that the user did not ask for. */
const POWER_PRICE = 4;
/** With more samples, waves hardly lean on each other, and those that a change does not concern are held as they are. */
const FEW_SAMPLES = 150;
/** In cycles a span. Waves this near lean on each other, however many the samples. */
const NEAR = 1;

export const degreeOf = ({ trend }: WaveFit): number => trend.length - 1;
export const frequenciesOf = (waves: readonly FittedWave[]): number[] =>
  waves.map(({ frequency }) => frequency);

/** Makes models of one series, with frequencies up to `highest`. Without `fixedDegree`, it chooses the trend. */
export class Modeller {
  readonly #fitNoise: (residual: Float64Array) => Noise;
  readonly count: number;
  readonly statedNoise: Noise;

  constructor(
    readonly samples: Samples,
    readonly highest: number,
    readonly fixedDegree?: number,
  ) {
    this.count = samples.places.length;
    this.statedNoise = whiteNoise(samples, 0);
    this.#fitNoise = noiseFitter(samples, this.statedNoise);
  }

  /** The samples less the numbers that a model fits. */
  freedomOf({ trend, waves }: WaveFit): number {
    return this.count - trend.length - 3 * waves.length;
  }

  lessTrend({ trend }: WaveFit): Float64Array {
    const { places, values } = this.samples;
    const left = values.slice();
    for (let k = 0; k < left.length; k++) left[k] -= trendAt(trend, places[k]);
    return left;
  }

  residualOf(fit: WaveFit): Float64Array {
    return addWaves(this.lessTrend(fit), this.samples.places, fit.waves, -1);
  }

  problemOf(model: Model, held: readonly FittedWave[] = []): FitProblem {
    const { places, values } = this.samples;
    return {
      places,
      values: addWaves(values.slice(), places, held, -1),
      noise: model.noise,
      degree: degreeOf(model),
    };
  }

  scored(fit: WaveFit, noise: Noise): Model {
    const price = this.fixedDegree === undefined ? POWER_PRICE * degreeOf(fit) : 0;
    return { ...fit, noise, score: logLikelihood(this.count, noise, fit.square) - price };
  }

  /** The trend and the noise alone. */
  start(): Model {
    const noise = this.statedNoise;
    const degree = this.fixedDegree ?? this.#mostDegree(0);
    return this.settle(this.scored(fitAt({ ...this.samples, noise, degree }, []), noise));
  }

  /**
   * Tries other frequencies for one wave, or for a new one if `index` is past the last, in the model's own noise. Without a
   * frequency, the wave is left out.
   */
  variantsOf(model: Model, index: number): (frequency?: number, degree?: number) => Model {
    const others = model.waves.filter((_, k) => k !== index);
    const place = model.waves.at(index)?.frequency ?? Infinity;
    const isApart = others.every(({ frequency }) => Math.abs(frequency - place) > NEAR);
    const held = this.count > FEW_SAMPLES && isApart ? others : [];
    const problem = this.problemOf(model, held);
    return (frequency, degree = problem.degree) => {
      const tried = frequency === undefined ? [] : [frequency];
      const start = held.length > 0 ? tried : frequenciesOf(others).toSpliced(index, 0, ...tried);
      const fit = polish({ ...problem, degree }, start, this.highest);
      const waves = held.length > 0 ? held.toSpliced(index, 0, ...fit.waves) : fit.waves;
      return this.scored({ ...fit, waves }, model.noise);
    };
  }

  /** The model without one wave, in the noise that then fits best. */
  without(model: Model, index: number): Model {
    const rest = this.variantsOf(model, index)();
    return this.#inNoise(rest, this.#fitNoise(this.residualOf(rest)));
  }

  withoutDrift(model: Model): Model {
    return this.#inNoise(model, whiteNoise(this.samples, model.noise.jitter));
  }

  #inNoise(model: Model, noise: Noise): Model {
    return this.variantsOf({ ...model, noise }, model.waves.length)();
  }

  /** Fits the noise to what the model leaves, chooses the trend, and refits all the waves together. */
  settle(model: Model): Model {
    let best = model;
    for (let round = 0; round < 2; round++) {
      const noise = this.#fitNoise(this.residualOf(best));
      const problem = { ...this.problemOf(best), noise };
      const start = frequenciesOf(best.waves);
      const degree = this.fixedDegree ?? this.#degreeFor(problem, best);
      const next = this.scored(polish({ ...problem, degree }, start, this.highest), noise);
      const isChanged = degree !== degreeOf(best) || noise.hasDrift !== best.noise.hasDrift;
      best = next;
      if (!isChanged) break;
    }
    return best;
  }

  #mostDegree(waves: number): number {
    return Math.max(0, Math.min(MAX_DEGREE, this.count - 3 * waves - 6));
  }

  #degreeFor(problem: FitProblem, model: Model): number {
    const degree = this.#mostDegree(model.waves.length);
    const fullest = fitAt({ ...problem, degree }, frequenciesOf(model.waves));
    const { trendGains, square } = fullest;
    // Rounding is no evidence of a trend.
    const floor = 1e-24 * this.count;
    const scores = trendGains.map((_, power) => {
      const left = trendGains.slice(power + 1).reduce((sum, gain) => sum + gain, square + floor);
      return (-this.freedomOf(fullest) / 2) * Math.log(left) - POWER_PRICE * power;
    });
    const best = scores.indexOf(Math.max(...scores));
    const hidesWave =
      best > degreeOf(model) && !isDistinct(fitAt({ ...problem, degree: best }, frequenciesOf(model.waves)));
    return hidesWave ? degreeOf(model) : Math.max(0, best);
  }
}
