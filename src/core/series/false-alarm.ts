// The chance that noise alone raises a peak as convincing as a given one, anywhere in the search. It is Baluev's (2008) bound
// on how often a periodogram crosses a level, with the chance shared out unevenly: half of it equally among the frequencies,
// and half equally among their octaves, so that searching far costs a slow wave next to nothing.
import { sumBy } from '../numbers';
import { degreeOf, type Model, type Modeller } from './model';
import { whiten } from './noise';
import { medianOf } from './samples';
import { fitAt } from './wave-fit';

/** Samples within this share of a period may have one error between them. */
const CLOSE = 0.1;
/** The level around a peak is taken from so many frequencies on each side, which reach this share of its own. */
const LEAST_PROBES = 4;
const MOST_PROBES = 12;
const REACH = 1 / 3;
/** The level counts where it is this many standard errors above the model's noise. */
const RAISED = 5;
/** In log-likelihood: the further odds against a drift of which nothing shows once the wave is fitted. */
const UNSEEN_DRIFT = 2.5;
/** A drift is only a rough likeness of red noise, so the level that it predicts counts as so many more measurements. */
const DRIFT_WORTH = 6;

/** `logChance` is that at one frequency, and `height` the peak's, in mean heights of the noise. */
function overSearch(
  { samples: { places, variances }, highest }: Modeller,
  frequency: number,
  logChance: number,
  height: number,
): number {
  // A wave pivots about the precise samples, and all the others tell one frequency from the next.
  const mean = sumBy(places, (place, k) => place / variances[k]) / sumBy(variances, (one) => 1 / one);
  const variance = places.reduce((sum, place) => sum + (place - mean) ** 2, 0) / places.length;
  const share = 0.5 / highest + 0.5 / (frequency * Math.log(2 * Math.max(2, highest)));
  const crossings = 1 + Math.sqrt(4 * Math.PI * variance * Math.max(1, height)) / share;
  return -Math.expm1(-crossings * Math.exp(logChance));
}

/** The first sample of each burst that is no longer than `length`. */
function burstsIn(places: Float64Array, length: number): number[] {
  const firsts = [0];
  places.forEach((place, k) => place > places[firsts[firsts.length - 1]] + length && firsts.push(k));
  return firsts;
}

/** How much more the first samples of bursts surprise the model than all samples do. It is they that tell of the wave. */
function excessAt(firsts: readonly number[], modeller: Modeller, model: Model): number {
  const surprises = whiten(model.noise, modeller.residualOf(model));
  const square = sumBy(firsts, (k) => surprises[k] ** 2);
  return Math.max(1, square / firsts.length / (model.square / modeller.count));
}

/** From the likelihoods of the model with the wave and without it. */
export function falseAlarmOf(modeller: Modeller, model: Model, index: number, without: Model): number {
  const { frequency, gain } = model.waves[index];
  const { count, samples } = modeller;
  const chanceOf = (gained: number, independent: number): number => {
    const sharing = model.waves.filter((wave) => !model.noise.hasDrift || wave.frequency < 3 * frequency);
    const freedom = independent - degreeOf(model) - 1 - 3 * sharing.length;
    const evidence = gained / (independent - 1);
    if (!(freedom > 0 && evidence > 0)) return 1;
    return overSearch(modeller, frequency, -freedom * evidence, (-freedom / 2) * Math.expm1(-2 * evidence));
  };
  const logRatio = model.score - without.score;
  if (model.noise.hasDrift) {
    const firsts = burstsIn(samples.places, CLOSE / frequency);
    return chanceOf(logRatio / excessAt(firsts, modeller, model), firsts.length);
  }
  if (!without.noise.hasDrift) return chanceOf(logRatio, count);
  return Math.max(
    chanceOf(((count - 1) / 2) * Math.log1p(gain / model.square), count),
    chanceOf(logRatio + UNSEEN_DRIFT, burstsIn(samples.places, CLOSE / Math.max(frequency, count)).length),
  );
}

/**
 * The same chance from the level around the peak, for noise of another colour than the model's. It is 0 where the noise is white,
 * there too. Other waves count towards the level, as fitting them would otherwise clear the neighbourhood.
 */
export function localFalseAlarmOf(modeller: Modeller, model: Model, index: number): number {
  const { frequency, gain } = model.waves[index];
  const each = Math.round(Math.min(MOST_PROBES, Math.max(LEAST_PROBES, REACH * frequency)));
  const spacing = Math.max(1, (REACH * frequency) / each);
  const problem = modeller.problemOf(model, model.waves);
  const probes = Array.from({ length: 2 * each + 1 }, (_, k) => frequency + (k - each) * spacing).filter(
    (probe, k) => k !== each && probe >= 0.5 && probe <= modeller.highest,
  );
  const gains = Float64Array.from(probes, (probe) =>
    Math.max(
      model.square - fitAt(problem, [probe]).square,
      ...model.waves.filter((wave) => Math.abs(wave.frequency - probe) <= 0.5).map((wave) => wave.gain),
    ),
  );
  // Gains of noise are exponential: their median is ln 2 of their mean, and tells it as well as half as many would.
  const level = (medianOf(gains) - medianOf(gains.map((one) => -one))) / 2 / Math.LN2;
  const worth = probes.length / 2;
  const expected = (2 * model.square) / modeller.freedomOf(model);
  const chanceAt = (height: number, count: number): number =>
    overSearch(modeller, frequency, -count * Math.log1p(height / count), height);
  if (level > expected * (1 + RAISED / Math.sqrt(worth))) return chanceAt(gain / level, worth);
  return model.noise.hasDrift ? chanceAt(gain / Math.max(level, expected), worth + DRIFT_WORTH) : 0;
}
