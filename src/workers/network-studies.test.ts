import { readFileSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { PACKED_BYTES } from '../core/networks/digits';
import { digitSet } from '../core/networks/image-sets';
import { SEARCHED_RATES, USUAL_LAYER_PLAN, USUAL_RESNET_PLAN } from '../core/networks/plans';
import { pairedDifference, resnetVerdict } from '../core/networks/scores';
import { JobDispatcher } from './dispatcher';
import { compareLayers, compareResnets } from './network-studies';

const all = inflateRawSync(readFileSync('app/generated/digits.bin'));
const oneIn = (step) =>
  Uint8Array.from(
    { length: all.length / step },
    (_, k) => all[step * PACKED_BYTES * Math.floor(k / PACKED_BYTES) + (k % PACKED_BYTES)],
  );

function engineHere() {
  const dispatcher = new JobDispatcher();
  onTestFinished(() => dispatcher.release());
  return { reply: async (job) => dispatcher.run(job, () => undefined).reply };
}

async function lastOf(study) {
  let last;
  for await (last of study);
  return last;
}

test('a butterfly and LDR-TD learn real digits in a few epochs', async () => {
  const plan = { ...USUAL_LAYER_PLAN, layers: 'ldr-td,bpbp-real', epochs: 3 };
  const { standings } = await lastOf(compareLayers(engineHere(), plan, oneIn(10)));
  expect(standings.map(({ layerParameters }) => layerParameters)).toEqual([2 * 4 * 1023, 8 * 1024]);
  for (const { mean } of standings) expect(mean).toBeGreaterThan(70);
});

test('a searched rate is the best on the validation images, and each seed is that of a run of its own', async () => {
  const engine = engineHere();
  const plan = { ...USUAL_LAYER_PLAN, layers: 'low-rank', epochs: 2, seeds: 2 };
  const run = (changes) => lastOf(compareLayers(engine, { ...plan, ...changes }, oneIn(20)));
  const { searched, standings, results } = await run({ rates: 'searched', seeds: 1 });
  const best = Math.max(...searched[0]);
  expect(new Set(searched[0]).size).toBeGreaterThan(3);
  expect(searched[0][SEARCHED_RATES.indexOf(standings[0].rate)]).toBe(best);
  expect(Math.max(...results[0].epochs.map(({ validation }) => validation))).toBe(best);

  // The longer run leaves networks behind that the next must not go on from.
  await run({ seeds: 1, epochs: 3 });
  const [both] = (await run({})).standings;
  const [first, second] = [await run({ seeds: 1 }), await run({ seeds: 1, seed: 1 })].map(
    (one) => one.standings[0].mean,
  );
  expect(both.accuracies).toEqual([first, second]);
  expect(both.deviation).toBeCloseTo(Math.abs(first - second) / Math.SQRT2, 12);
});

test('three ResNets learn to tell 0 from 1', async () => {
  const zerosAndOnes = oneIn(20).subarray(0, 72 * PACKED_BYTES);
  const images = digitSet(zerosAndOnes, 'plain');
  const { results, standings } = await lastOf(
    compareResnets(engineHere(), { ...USUAL_RESNET_PLAN, epochs: 16 }, images),
  );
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
