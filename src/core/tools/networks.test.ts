import { expect, test } from 'vitest';
import { foundBy } from '../../../test/run';
import { PACKED_BYTES } from '../networks/digits';
import { loadDigits } from '../networks/load-digits';
import { SEARCHED_RATES } from '../networks/plans';
import { pairedDifference, resnetVerdict } from '../networks/scores';
import { divergedLayers, runnerFor as layersRunner } from './layers/runner';
import { tool as layers } from './layers/tool';
import { runnerFor as resnetRunner, scoresOf } from './resnet/runner';
import { tool as resnet } from './resnet/tool';

const all = await loadDigits();
const oneIn = (step) =>
  Uint8Array.from(
    { length: all.length / step },
    (_, k) => all[step * PACKED_BYTES * Math.floor(k / PACKED_BYTES) + (k % PACKED_BYTES)],
  );

test('a butterfly and LDR-TD learn real digits in a few epochs', () => {
  const plan = { layers: 'ldr-td,bpbp-real', epochs: 3 };
  const { standings } = foundBy(layers, layersRunner(oneIn(10)), plan);
  expect(standings.map(({ layerParameters }) => layerParameters)).toEqual([2 * 4 * 1023, 8 * 1024]);
  for (const { mean } of standings) expect(mean).toBeGreaterThan(70);
});

test('a searched rate is the best on the validation images, and each seed is that of a run of its own', () => {
  const runner = layersRunner(oneIn(20));
  const plan = { layers: 'low-rank', epochs: 2, seeds: 2 };
  const run = (changes) => foundBy(layers, runner, { ...plan, ...changes });
  const { searched, standings, results } = run({ rates: 'searched', seeds: 1 });
  const best = Math.max(...searched[0]);
  expect(new Set(searched[0]).size).toBeGreaterThan(3);
  expect(searched[0][SEARCHED_RATES.indexOf(standings[0].rate)]).toBe(best);
  expect(Math.max(...results[0].epochs.map(({ validation }) => validation))).toBe(best);

  // The longer run leaves networks behind that the next must not go on from.
  run({ seeds: 1, epochs: 3 });
  const [both] = run({}).standings;
  const [first, second] = [run({ seeds: 1 }), run({ seeds: 1, seed: 1 })].map((one) => one.standings[0].mean);
  expect(both.accuracies).toEqual([first, second]);
  expect(both.deviation).toBeCloseTo(Math.abs(first - second) / Math.SQRT2, 12);
});

test('three ResNets learn to tell 0 from 1', () => {
  const zerosAndOnes = oneIn(20).subarray(0, 72 * PACKED_BYTES);
  const { results, standings } = foundBy(resnet, resnetRunner(zerosAndOnes), { epochs: 16 });
  expect(standings.map(({ parameters }) => parameters)).toEqual([
    77858,
    77858 + 65 * 64,
    77858 + 16 * 63 + 64,
  ]);
  // Knowing only how common each digit is would give 0.6.
  for (const { losses } of results) expect(losses.at(-1)).toBeLessThan(0.2);
});

test('a paired difference has the confidence interval that SciPy gives', () => {
  const a = [98.1, 98.6, 97.9, 98.4, 98.3];
  const b = [97.9, 98.3, 97.9, 98.0, 98.2];
  const { mean, margin } = pairedDifference(a, b);
  expect(mean).toBeCloseTo(0.2, 12);
  expect(margin).toBeCloseTo(0.196324, 4);
  const standings = [b, a, b.toReversed()].map((accuracies, k) => ({
    kind: ['none', 'dense', 'bpbp-complex'][k],
    accuracies,
  }));
  expect(resnetVerdict(standings)).toMatch(
    /dense layer adds 0.20 ± 0.20 points: a gain; .*BPBP .*no difference is found/,
  );
});

test('a network has diverged once it gives NaN, with any seed', () => {
  const epochs = (...shares) => shares.map((validation) => ({ validation, test: 0.5, seconds: 1 }));
  const seed = (loss) =>
    ['none', 'dense', 'bpbp-complex'].map((kind) => ({
      kind,
      losses: [2, kind === 'dense' ? loss : 9],
      epochs: epochs(0.5),
    }));
  expect(scoresOf([seed(NaN), seed(1)], 1).diverged).toEqual(['dense']);
  expect(
    divergedLayers([
      { kind: 'dense', epochs: epochs(0.5, 0) },
      { kind: 'fastfood', epochs: epochs(0.1) },
    ]),
  ).toEqual(['dense']);
});
