// Accuracy over several seeds, and whether a difference is more than chance.

import { sum } from '../numbers';
import { type HiddenLayerId, LAST_LAYER_TITLES, type LastLayer, LAYER_TITLES } from './plans';

export interface EpochScore {
  /** Shares of the images that are classified rightly. */
  readonly training: number;
  readonly validation: number;
  readonly test: number;
  readonly seconds: number;
}

/** The first of those that are best on the validation images. The test images choose nothing. */
export function bestEpoch(epochs: readonly EpochScore[]): EpochScore {
  return epochs.reduce((best, epoch) => (epoch.validation > best.validation ? epoch : best));
}

/** On the test images, in per cent: the mean over the seeds, and from two on their standard deviation. */
export interface Accuracy {
  readonly mean: number;
  readonly deviation?: number;
}

/** One kind of network over all the seeds that have an epoch behind them. */
export interface Standing<Kind extends LastLayer | HiddenLayerId> extends Accuracy {
  readonly kind: Kind;
  readonly parameters: number;
  /** Of each seed. */
  readonly accuracies: readonly number[];
  readonly epochSeconds: number;
}

function meanAndDeviation(values: readonly number[]): Accuracy {
  const mean = sum(values) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, deviation: values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : undefined };
}

/** `seeds` has the epochs of each. */
export function standingOf<Kind extends LastLayer | HiddenLayerId>(
  kind: Kind,
  parameters: number,
  seeds: readonly (readonly EpochScore[])[],
): Standing<Kind> {
  const accuracies = seeds.map((epochs) => 100 * bestEpoch(epochs).test);
  const epochSeconds = meanAndDeviation(seeds.flat().map(({ seconds }) => seconds)).mean;
  return { kind, parameters, accuracies, ...meanAndDeviation(accuracies), epochSeconds };
}

export function accuracyText({ mean, deviation }: Accuracy): string {
  return `${mean.toFixed(1)}${deviation === undefined ? '' : ` ± ${deviation.toFixed(1)}`}%`;
}

/** Student's t that is exceeded in size 5% of the time, for 1 to 9 degrees of freedom. */
const T_AT_95 = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];

/** The mean of the differences seed by seed, and half the width of its 95% confidence interval. */
export function pairedDifference(
  a: readonly number[],
  b: readonly number[],
): { mean: number; margin: number } {
  const { mean, deviation } = meanAndDeviation(a.map((value, seed) => value - b[seed]));
  return {
    mean,
    margin: deviation === undefined ? Infinity : (T_AT_95[a.length - 2] * deviation) / Math.sqrt(a.length),
  };
}

/** Compares each extra layer with none, which stands first. */
export function resnetVerdict([plain, ...others]: readonly Standing<LastLayer>[]): string {
  const seeds = plain.accuracies.length;
  if (seeds < 2) return 'One seed cannot tell a difference from chance. Train several to compare the layers.';
  const findings = others.map(({ kind, accuracies }) => {
    const { mean, margin } = pairedDifference(accuracies, plain.accuracies);
    const finding = Math.abs(mean) <= margin ? 'no difference is found' : mean > 0 ? 'a gain' : 'a loss';
    return `the ${LAST_LAYER_TITLES[kind]} layer adds ${mean.toFixed(2).replace('-', '−')} ± ${margin.toFixed(2)} points: ${finding}`;
  });
  return `Over ${seeds} paired seeds, at 95% confidence, ${findings.join('; and ')}.`;
}

export function describeDivergence(kinds: readonly (LastLayer | HiddenLayerId)[]): string | undefined {
  const titles = kinds.map((kind) => ({ ...LAYER_TITLES, ...LAST_LAYER_TITLES })[kind]);
  return kinds.length > 0
    ? `Training diverged for these layers, so their accuracies mean nothing: ${titles.join(', ')}.`
    : undefined;
}
