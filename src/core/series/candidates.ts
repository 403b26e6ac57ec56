// Where the next wave may be: the best local maxima of the periodogram of what a model leaves.
import { maxOf, minOf } from '../numbers';
import { Arena } from '../simd/arena';
import { harmonicsOf } from './cycles';
import type { Model, Modeller } from './model';
import { type Noise, weighed, whiteNoise } from './noise';
import { type FrequencyGrid, type Periodogram, planPeriodogram } from './periodogram';
import { fitAt } from './wave-fit';

export interface Candidate {
  readonly frequency: number;
  /** Of the residual's sum of squares, roughly. */
  readonly share: number;
}

/** The grid tells a peak's height only to about this share, so heights that are nearer count as equal. */
const ROUGH = 0.03;
/** A drift's effect is measured at frequencies this factor apart. */
const RESPONSE_STEP = 1.6;
/** The periodogram is weighted anew when the jitter has changed some weight by this factor. */
const REWEIGH = 2.5;

function maximaOf(gains: Float32Array, first: number, floor: number): number[] {
  const maxima: number[] = [];
  for (let k = first; k < gains.length; k++)
    if (gains[k] >= floor && gains[k] > gains[k - 1] && (k === gains.length - 1 || gains[k] >= gains[k + 1]))
      maxima.push(k);
  return maxima;
}

/** Keeps the periodogram of one series, with the weights that were last asked for. */
export class Scanner {
  #held?: { arena: Arena; jitter: number; periodogram: Periodogram };
  readonly #leastVariance: number;

  constructor(
    readonly arena: Arena,
    readonly modeller: Modeller,
    readonly grid: FrequencyGrid,
  ) {
    this.#leastVariance = minOf(modeller.samples.variances);
  }

  /** With the weights 1/(variance + jitter), or with others that differ by up to the factor `slack`. */
  periodogramFor(jitter: number, slack = 1): { jitter: number; periodogram: Periodogram } {
    const change = (this.#leastVariance + jitter) / (this.#leastVariance + (this.#held?.jitter ?? NaN));
    if (this.#held && change <= slack && change >= 1 / slack) return this.#held;
    this.#held?.arena.release();
    this.#held = undefined;
    const { places, variances } = this.modeller.samples;
    const arena = new Arena(this.arena);
    const weights = variances.map((variance) => 1 / (variance + jitter));
    this.#held = { arena, jitter, periodogram: planPeriodogram(arena, places, weights, this.grid) };
    return this.#held;
  }

  /** How well the samples show a wave in this noise, as one over the variance of its two coefficients. */
  #visibility(noise: Noise, frequency: number): number {
    const [{ covariance }] = fitAt({ ...this.modeller.samples, noise, degree: 0 }, [frequency]).waves;
    const [cc, cs, ss] = covariance;
    return (cc + ss) / (cc * ss - cs * cs);
  }

  /** A drift hides slow waves, so their gains are raised by as much as whitening has lowered them. */
  #undoWhitening(gains: Float32Array, noise: Noise, jitter: number): void {
    const { samples } = this.modeller;
    const white = whiteNoise(samples, jitter);
    const responseAt = (frequency: number): number =>
      this.#visibility(noise, frequency) / this.#visibility(white, frequency);
    const { step } = this.grid;
    let response = responseAt(1);
    for (let low = 1, k = 0; k < gains.length; low *= RESPONSE_STEP) {
      // It never falls, as a dip at an alias of zero is too narrow to stand for its neighbours.
      const next = response > 0.9 ? response : Math.max(response, responseAt(RESPONSE_STEP * low));
      const slope = (next - response) / ((RESPONSE_STEP - 1) * low);
      for (; k < gains.length && k * step < RESPONSE_STEP * low; k++)
        gains[k] /= response + slope * Math.max(0, k * step - low);
      response = next;
    }
  }

  /**
   * Up to `count` of them, best first by their likelihood times 1/f. Where many are as good as equal, as the aliases of nearly even
   * times are, the slowest of those come first. So do likely harmonics of the model's waves.
   */
  candidatesFor(model: Model, count: number): Candidate[] {
    const { modeller, grid } = this;
    const { jitter, periodogram } = this.periodogramFor(model.noise.jitter, REWEIGH);
    const gains = periodogram.gains(weighed(model.noise, modeller.residualOf(model)));
    if (model.noise.hasDrift) this.#undoWhitening(gains, model.noise, jitter);

    const first = Math.min(Math.ceil(0.9 / grid.step), grid.count - 1);
    const top = Math.max(0, maxOf(gains.subarray(first)));
    const whole = Math.max(model.square, top);
    const freedom = modeller.freedomOf(model) - 3;
    const oddsOf = ({ frequency, share }: Candidate): number =>
      (-freedom / 2) * Math.log(Math.max(ROUGH, 1 - share)) - Math.log(frequency);
    // No maximum below this share can make up for it by being slow.
    const least = 1 - Math.max(ROUGH, 1 - top / whole) * (gains.length * grid.step) ** (2 / freedom);
    const floor = Math.max(0.3 * top, Math.min(0.5 * top, least * whole));
    const best: (Candidate & { odds: number })[] = [];
    const equals: Candidate[] = [];
    for (const k of maximaOf(gains, first, floor)) {
      const below = gains[k - 1];
      const above = k + 1 < gains.length ? gains[k + 1] : below;
      const shift = (above - below) / (2 * (2 * gains[k] - below - above));
      const gain = gains[k] + (shift * (above - below)) / 4;
      const candidate = { frequency: (k + shift) * grid.step, share: gain / whole };
      if (gain >= (1 - ROUGH) * top && equals.length < count / 3) equals.push(candidate);
      else if (best.length < count || oddsOf(candidate) > best[count - 1].odds) {
        best.push({ ...candidate, odds: oddsOf(candidate) });
        best.sort((a, b) => b.odds - a.odds).splice(count);
      }
    }
    const harmonics = model.waves
      .flatMap(({ frequency }) => harmonicsOf(frequency))
      .map((frequency) => ({ frequency, share: (gains[Math.round(frequency / grid.step)] ?? 0) / whole }))
      .filter(({ share }) => share * whole > top / 2)
      .sort((a, b) => b.share - a.share);
    return [...harmonics.slice(0, 2), ...equals, ...best].slice(0, count);
  }
}
