// The waves of a model that are worth naming, in the user's units.
import { principalAxes } from '../linalg/symmetric';
import { FEW_CYCLES, ONE_CYCLE, TWO_CYCLES } from './cycles';
import { localFalseAlarmOf } from './false-alarm';
import type { Lattice } from './lattice';
import { degreeOf, frequenciesOf, type Model, type Modeller } from './model';
import { FALSE_ALARM, type Found } from './peak-search';
import { amplitudeOf, firstPhaseOf, fitAt, type FittedWave, polish, type Wave } from './wave-fit';

/** amplitude·cos(2π·frequency·(t − start) + phase) */
export interface Peak {
  readonly frequency: number;
  readonly period: number;
  readonly amplitude: number;
  readonly phase: number;
  /** The chance that noise alone gives as convincing a peak anywhere in the search. */
  readonly falseAlarm: number;
  /** Other frequencies that the samples cannot tell from it. */
  readonly aliases?: readonly number[];
}

/** A wave has three numbers, and so gets this many further powers as its rival. */
const RIVAL_POWERS = 4;
const MAX_RIVAL_DEGREE = 11;
/** In cycles a span. Waves nearer than the first cannot be told from one whose amplitude or phase changes. Nor can a faint one within the second. */
const UNRESOLVED = 0.9;
const BESIDE = 1.6;
const OUTSHONE = 4;
/** A fainter wave this near to one that stands for a drift is the next term of the same series. */
const NEXT_TERM = 2.2;
/** In variances of the noise: a loss in the sum of squares that chance explains. */
const CHANCE = 12;
/** The samples barely see a part of a wave whose variance is this many times that of the other part. */
const BARELY_SEEN = 20;

const varianceOf = (modeller: Modeller, model: Model): number => model.square / modeller.freedomOf(model);

/** Takes each wave that only modulates a stronger one into that one, which then has their mean frequency and amplitude. */
function withModulationsMerged(modeller: Modeller, found: Found): Found {
  const { model } = found;
  const modulates = (wave: Wave, other: Wave): boolean =>
    amplitudeOf(other) > amplitudeOf(wave) &&
    Math.abs(other.frequency - wave.frequency) <
      (amplitudeOf(other) > OUTSHONE * amplitudeOf(wave) ? BESIDE : UNRESOLVED);
  const stays = model.waves.map(
    (wave) => wave.frequency < FEW_CYCLES || !model.waves.some((other) => modulates(wave, other)),
  );
  if (stays.every(Boolean)) return found;
  const kept = <Item>(items: readonly Item[]): Item[] => items.filter((_, index) => stays[index]);
  const fit = polish(modeller.problemOf(model), frequenciesOf(kept(model.waves)), modeller.highest);
  return withModulationsMerged(modeller, {
    model: modeller.settle(modeller.scored(fit, model.noise)),
    aliases: kept(found.aliases),
    falseAlarms: kept(found.falseAlarms),
  });
}

/** A wave that fits as well at the Nyquist frequency is put there, as just below it any amplitude would fit. */
function snappedToNyquist(modeller: Modeller, model: Model, { nyquist }: Lattice): Model {
  const frequencies = frequenciesOf(model.waves);
  const index = frequencies.findIndex((frequency) => Math.abs(frequency - nyquist) < 0.5);
  if (index < 0) return model;
  const fit = fitAt(modeller.problemOf(model), frequencies.with(index, nyquist));
  const rounding = 1e-8 * model.waves[index].gain;
  return fit.square < model.square + CHANCE * varianceOf(modeller, model) + rounding
    ? modeller.scored(fit, model.noise)
    : model;
}

/** The wave without a part that the samples barely see, unless they show that it is there. */
function seenPartOf({ frequency, cosine, sine, covariance }: FittedWave, variance: number): Wave {
  const unseen = principalAxes(...covariance);
  const part = cosine * unseen.cosine + sine * unseen.sine;
  const isGuess =
    unseen.larger > BARELY_SEEN * unseen.smaller && part ** 2 < CHANCE * variance * unseen.larger;
  return isGuess
    ? { frequency, cosine: cosine - part * unseen.cosine, sine: sine - part * unseen.sine }
    : { frequency, cosine, sine };
}

/** Whether a longer polynomial does as well as the model's slow waves. One that repeats, beside at most a straight line, is spared. */
function areSlowWavesTrend(modeller: Modeller, model: Model): boolean {
  const fast = frequenciesOf(model.waves).filter((frequency) => frequency >= FEW_CYCLES);
  const slow = model.waves.length - fast.length;
  const isLoneCycle =
    slow === 1 && degreeOf(model) < 2 && model.waves.every(({ frequency }) => frequency > TWO_CYCLES);
  if (slow === 0 || isLoneCycle) return false;
  const degree = Math.min(MAX_RIVAL_DEGREE, degreeOf(model) + RIVAL_POWERS * slow);
  return (
    fitAt({ ...modeller.problemOf(model), degree }, fast).square <
    model.square + 2 * varianceOf(modeller, model)
  );
}

/** The peaks, strongest first, and the model that they come from. Its other waves stand for a drift. */
export function describePeaks(
  modeller: Modeller,
  found: Found,
  lattice: Lattice | undefined,
): { peaks: Peak[]; model: Model } {
  const { span, size } = modeller.samples;
  const { aliases, falseAlarms, model: merged } = withModulationsMerged(modeller, found);
  const model = lattice ? snappedToNyquist(modeller, merged, lattice) : merged;
  const slowest = areSlowWavesTrend(modeller, model) ? FEW_CYCLES : ONE_CYCLE;
  const drifts: number[] = [];
  const strongestFirst = [...model.waves.keys()].sort(
    (a, b) => amplitudeOf(model.waves[b]) - amplitudeOf(model.waves[a]),
  );
  const peaks = strongestFirst.flatMap((index): Peak[] => {
    const wave = seenPartOf(model.waves[index], varianceOf(modeller, model));
    const { frequency } = wave;
    const isDrift =
      frequency < slowest ||
      drifts.some((other) => other >= ONE_CYCLE && Math.abs(other - frequency) < NEXT_TERM);
    const falseAlarm = isDrift ? 1 : Math.max(falseAlarms[index], localFalseAlarmOf(modeller, model, index));
    if (falseAlarm >= FALSE_ALARM) {
      drifts.push(frequency);
      return [];
    }
    const isMirrored =
      lattice && !lattice.isExact && frequency < lattice.nyquist && aliases[index].length === 0;
    const others = isMirrored
      ? [2 * lattice.nyquist - frequency, 2 * lattice.nyquist + frequency]
      : aliases[index];
    return [
      {
        frequency: frequency / span,
        period: span / frequency,
        amplitude: size * amplitudeOf(wave),
        phase: firstPhaseOf(wave),
        falseAlarm,
        aliases: others.length > 0 ? others.map((other) => other / span) : undefined,
      },
    ];
  });
  return { model, peaks: peaks.sort((a, b) => b.amplitude - a.amplitude) };
}
