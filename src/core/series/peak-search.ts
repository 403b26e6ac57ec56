// Finds the waves of a series one at a time. Each is the best of several candidates, each of them polished with the trend and
// the waves already found, as the highest point of a periodogram is often a side lobe or an alias. Then all are refitted together.
import type { Scanner } from './candidates';
import { falseAlarmOf } from './false-alarm';
import { FEW_CYCLES, harmonicNumber, harmonicsOf, TWO_CYCLES } from './cycles';
import type { Lattice } from './lattice';
import { degreeOf, frequenciesOf, type Model, type Modeller } from './model';
import { addWaves, amplitudeOf, fitAt, type FittedWave, isDistinct } from './wave-fit';

export interface Found {
  readonly model: Model;
  /** For each wave: other frequencies that fit about as well in its place, and its false-alarm probability. */
  readonly aliases: readonly (readonly number[])[];
  readonly falseAlarms: readonly number[];
  /** The best wave that was not convincing. */
  readonly runnerUp?: { readonly frequency: number; readonly falseAlarm: number };
}

/** A model, with other frequencies for each wave that are not yet ruled out. */
interface State {
  readonly model: Model;
  readonly rivals: readonly (readonly Rival[])[];
  /** As each was when its wave was found. */
  readonly falseAlarms: readonly number[];
}

interface Rival {
  readonly frequency: number;
  /** The logarithm of the odds against it. */
  readonly behind: number;
}

/** A wave is kept below this false-alarm probability. */
export const FALSE_ALARM = 0.005;
/** One that was this certain when it was found is not judged again. */
const CERTAIN = 1e-60;
export const MAX_WAVES = 12;
/** Of the strongest wave that repeats. The rounding of values and times in a file raises fainter ones. */
const FAINTEST = 3e-4;
/** Of the values' range. */
const ROUNDING = 1e-10;
const LEAST_FREEDOM = 2;
/** With fewer samples, or in a drift, two waves can each hide the other, so the search goes one step past a failure. */
const MASKING_SAMPLES = 100;
/** A rival explains this share of what the best does, and is forgotten once the log-odds against it are so high. */
const RIVAL_SHARE = 0.45;
const RULED_OUT = 200;
/** It is an alias while the odds against it are below 100 to 1. */
const ALIAS = Math.log(100);
const MAX_ALIASES = 4;
/** In log-likelihood. */
const WAVE_PRICE = 10;
const HARMONIC = Math.log(30);
/** Above the Nyquist frequency of nominal times, a wave must cut the sum of squares by this factor more than its alias. */
const BEYOND_NYQUIST = 1.5;
/** In cycles a span: polished frequencies that are nearer are one. */
const SAME = 0.3;
/** Where waves that a cubic can imitate are sought from. */
const SLOW = [1.3, 2, 2.7];

function faintestIn({ waves }: Model): number {
  return Math.max(
    ROUNDING,
    ...waves.filter(({ frequency }) => frequency > TWO_CYCLES).map((wave) => FAINTEST * amplitudeOf(wave)),
  );
}

/** The log-likelihood that a wave adds, in the model's noise. */
const heightOf = ({ count }: Modeller, { square }: Model, { gain }: FittedWave): number =>
  (count / 2) * Math.log1p(gain / square);

export class PeakSearch {
  readonly #modeller: Modeller;

  constructor(
    readonly scanner: Scanner,
    readonly lattice?: Lattice,
  ) {
    this.#modeller = scanner.modeller;
  }

  /** The log of the likelihood times a prior: 1/f, and more for a harmonic, as few cycles are pure sines, or for a wave that makes another needless. */
  #oddsOf(model: Model, index: number): number {
    const { frequency } = model.waves[index];
    const { count } = this.#modeller;
    const isBeyond = this.lattice && !this.lattice.isExact && frequency > this.lattice.nyquist + SAME;
    const score = model.score - (isBeyond ? (count / 2) * Math.log(BEYOND_NYQUIST) : 0);
    // Fits that are exact but for rounding are equal.
    const exact = -model.noise.cost - ((count - 1) / 2) * Math.log(count * ROUNDING ** 2);
    const isHarmonic = model.waves.some((other) => harmonicNumber(frequency, other.frequency) > 1);
    const spared = model.waves.reduce(
      (sum, other, k) =>
        sum + (k === index ? 0 : Math.max(0, WAVE_PRICE - heightOf(this.#modeller, model, other))),
      0,
    );
    return Math.min(score, exact) - Math.log(frequency) + (isHarmonic ? HARMONIC : 0) + spared;
  }

  /** The best of some models that differ in one wave, and its rivals. */
  #choose(trials: readonly Model[], index: number): { model: Model; rivals: Rival[] } | undefined {
    const ranked = trials.filter(isDistinct).sort((a, b) => this.#oddsOf(b, index) - this.#oddsOf(a, index));
    if (ranked.length === 0) return undefined;
    const [model] = ranked;
    const frequencyOf = (trial: Model): number => trial.waves[index].frequency;
    const worth = this.#modeller.freedomOf(model) / (this.#modeller.count - 1);
    const rivals = ranked
      .filter(
        (trial, k) =>
          k > 0 &&
          !ranked.slice(0, k).some((other) => Math.abs(frequencyOf(other) - frequencyOf(trial)) < SAME),
      )
      .filter((trial) => trial.square - model.square < (1 - RIVAL_SHARE) * model.waves[index].gain)
      .map((trial) => ({
        frequency: frequencyOf(trial),
        behind: worth * (this.#oddsOf(model, index) - this.#oddsOf(trial, index)),
      }));
    return { model, rivals: rivals.filter(({ behind }) => behind < RULED_OUT) };
  }

  /** The best next wave in the model's own noise, unless none can be told from what is there. */
  #bestAddition(model: Model): { model: Model; rivals: Rival[] } | undefined {
    const modeller = this.#modeller;
    const { count } = modeller;
    const index = model.waves.length;
    const candidates = this.scanner.candidatesFor(model, count < 50 ? 24 : count < 20_000 ? 12 : 6);
    const top = Math.max(...candidates.map(({ share }) => share));
    const variant = modeller.variantsOf(model, index);
    const trials = candidates
      .filter(({ share }) => count < MASKING_SAMPLES || share >= RIVAL_SHARE * top)
      .map(({ frequency }) => variant(frequency));
    // A trend that has taken in a slow wave leaves a slow remainder, whose peak is elsewhere.
    const mayHideWave =
      count < MASKING_SAMPLES ||
      candidates.some(({ frequency, share }) => frequency < 2 * FEW_CYCLES && share > top / 2);
    if (modeller.fixedDegree === undefined && mayHideWave)
      for (let degree = 0; degree < degreeOf(model); degree++)
        trials.push(...SLOW.map((frequency) => variant(frequency, degree)));
    // A trial that holds the other waves does not show whether it can be told from them.
    for (let left = trials; ;) {
      const chosen = this.#choose(left, index);
      if (!chosen) return undefined;
      const next = modeller.settle(chosen.model);
      if (isDistinct(next)) return { ...chosen, model: next };
      left = left.filter((trial) => trial !== chosen.model);
    }
  }

  /** What looks like a drift may be the very wave that is sought, so it is first sought as if there were none. */
  #withNextWave({ model, rivals, falseAlarms }: State): State | undefined {
    const modeller = this.#modeller;
    const index = model.waves.length;
    let best: State | undefined;
    for (const start of model.noise.hasDrift ? [modeller.withoutDrift(model), model] : [model]) {
      const next = this.#bestAddition(start);
      if (!next || next.model.score <= model.score) continue;
      const falseAlarm = falseAlarmOf(modeller, next.model, index, model);
      if (!best || falseAlarm < best.falseAlarms[index])
        best = {
          model: next.model,
          rivals: [...rivals, next.rivals],
          falseAlarms: [...falseAlarms, falseAlarm],
        };
      const isBend = next.model.noise.hasDrift && next.model.waves[index].frequency < FEW_CYCLES;
      if (falseAlarm < FALSE_ALARM && !isBend) break;
    }
    return best;
  }

  /** A stray wave beside a series of harmonics may be the alias of a missing one, whose fundamental was found only later. */
  #harmonicsLike(model: Model, index: number): number[] {
    const frequencies = frequenciesOf(model.waves);
    const areRelated = (a: number, b: number): boolean => harmonicNumber(Math.max(a, b), Math.min(a, b)) > 1;
    const related = frequencies.filter((one) => frequencies.some((other) => areRelated(one, other)));
    if (related.length === 0 || related.includes(frequencies[index])) return [];
    return harmonicsOf(Math.min(...related)).filter(
      (harmonic) =>
        harmonic <= this.#modeller.highest && this.#likeness(model, index, harmonic) > RIVAL_SHARE,
    );
  }

  /** With less left in the residual, an earlier wave's rival may now be the better one. */
  #revisited(state: State): State {
    let { model } = state;
    const rivals = state.rivals.map((earlier, index) => {
      const others = [...earlier.map(({ frequency }) => frequency), ...this.#harmonicsLike(model, index)];
      if (others.length === 0) return earlier;
      const variant = this.#modeller.variantsOf(model, index);
      const chosen = this.#choose([model, ...others.map((frequency) => variant(frequency))], index);
      if (!chosen) return earlier;
      if (Math.abs(chosen.model.waves[index].frequency - model.waves[index].frequency) >= SAME) {
        const next = this.#modeller.settle(chosen.model);
        if (!isDistinct(next)) return earlier;
        model = next;
      }
      return chosen.rivals;
    });
    return { ...state, model, rivals };
  }

  /** The share of a wave that another frequency imitates at the samples. */
  #likeness({ waves, noise }: Model, index: number, frequency: number): number {
    const { places } = this.#modeller.samples;
    const values = addWaves(new Float64Array(places.length), places, [waves[index]], 1);
    const {
      square,
      waves: [{ gain }],
    } = fitAt({ places, values, noise, degree: 0 }, [frequency]);
    return gain / (gain + square);
  }

  /** Drops the least convincing wave until all are convincing. */
  #pruned({ model, rivals, falseAlarms: earlier }: State): Found {
    const modeller = this.#modeller;
    const falseAlarms = model.waves.map((wave, index) => {
      if (amplitudeOf(wave) < faintestIn(model)) return 1;
      const isCertain = earlier[index] < CERTAIN && Math.exp(-heightOf(modeller, model, wave)) < CERTAIN;
      return isCertain
        ? earlier[index]
        : falseAlarmOf(modeller, model, index, modeller.without(model, index));
    });
    const worst = falseAlarms.indexOf(Math.max(...falseAlarms));
    if (falseAlarms[worst] >= FALSE_ALARM)
      return this.#pruned({
        model: modeller.settle(modeller.without(model, worst)),
        rivals: rivals.toSpliced(worst, 1),
        falseAlarms: earlier.toSpliced(worst, 1),
      });
    const aliases = rivals.map((earlier, index) =>
      earlier
        .filter(
          ({ frequency, behind }) => behind < ALIAS && this.#likeness(model, index, frequency) > RIVAL_SHARE,
        )
        .slice(0, MAX_ALIASES)
        .map(({ frequency }) => frequency)
        .sort((a, b) => a - b),
    );
    return { model, aliases, falseAlarms };
  }

  run(start: Model, onWave: (found: number) => void): Found {
    const modeller = this.#modeller;
    let runnerUp: Found['runnerUp'];
    let kept: State = { model: start, rivals: [], falseAlarms: [] };
    for (
      let state = kept;
      state.model.waves.length < MAX_WAVES && modeller.freedomOf(state.model) >= 3 + LEAST_FREEDOM;
    ) {
      const before = state.model;
      const index = before.waves.length;
      onWave(index);
      const least = faintestIn(before);
      if (modeller.residualOf(before).every((value) => Math.abs(value) < least / 2)) break;
      const next = this.#withNextWave(state);
      if (!next || amplitudeOf(next.model.waves[index]) < least) break;
      const isSecondTry = state !== kept;
      const falseAlarm = next.falseAlarms[index];
      const isConvincing = falseAlarm < (isSecondTry ? FALSE_ALARM / 4 : FALSE_ALARM);
      const mayBeMasked = modeller.count <= MASKING_SAMPLES || next.model.noise.hasDrift;
      if (!isConvincing && !isSecondTry)
        runnerUp = { frequency: next.model.waves[index].frequency, falseAlarm };
      if (!isConvincing && (isSecondTry || !mayBeMasked)) break;
      state = this.#revisited(next);
      if (isConvincing) kept = state;
    }
    return { ...this.#pruned(kept), runnerUp };
  }
}
