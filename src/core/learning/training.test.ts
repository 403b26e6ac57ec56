import { readFileSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { at, dense, random, relativeError, times } from '../../../test/naive';
import { applyFactors, readFactors } from '../../../test/npz';
import { holdFile, referenceTo } from '../kernels/files';
import { PACKED_BYTES } from './digits';
import { TRANSFORMS } from './targets';
import { NetworkTrainer } from './networks';
import { Trainer } from './trainer';
import { readTraining } from './training';

function train(query, request = {}, trainer = new Trainer()) {
  onTestFinished(() => trainer.release());
  const { training, problems } = readTraining(new URLSearchParams(query));
  expect(problems).toEqual([]);
  return trainer.run({ training, ...request });
}

test.each(['dft', 'hadamard', 'hartley', 'dct', 'dst'])(
  'Adam learns %s, and the exported factors apply it',
  (id) => {
    const { summary, factors } = train(`transform=${id}&n=16&method=adam`, { exportFactors: 'npz' });
    expect(summary).toMatchObject({ method: 'adam', recovered: true, realPart: id !== 'dft' });
    expect(summary.rmse).toBeLessThan(1e-4);
    const x = dense(16, 1, (i) => [Math.sin(i * i), 0]);
    const y = applyFactors(readFactors(factors).factors, x);
    const kept = dense(16, 1, (i) => [at(y, i, 0)[0], summary.realPart ? 0 : at(y, i, 0)[1]]);
    expect(relativeError(kept, times(TRANSFORMS[id].create(16, 0), x))).toBeLessThan(1e-3);
  },
);

test.each([0, 1, 2])('Adam learns a convolution from the random start %i', (seed) => {
  const { summary, factors } = train(`transform=convolution&n=32&depth=2&method=adam&seed=${seed}`, {
    exportFactors: 'npz',
  });
  const x = random(32, 1);
  expect(summary).toMatchObject({ method: 'adam', recovered: true });
  expect(
    relativeError(
      applyFactors(readFactors(factors).factors, x),
      times(TRANSFORMS.convolution.create(32, seed), x),
    ),
  ).toBeLessThan(1e-3);
});

test('Randn is not recovered, though the model beats the zero matrix', () => {
  const { summary } = train('transform=randn&n=32');
  expect(summary).toMatchObject({ method: 'adam', recovered: false });
  expect(summary.relativeError).toBeGreaterThan(0.5);
  expect(summary.relativeError).toBeLessThan(1);
});

test('a tick gives the same state whether it is reached at once, in steps or after a reset', () => {
  const query = 'n=16&method=adam';
  const trainer = new Trainer();
  const errors = (ticks, using) => train(query, { ticks }, using).trials.map((trial) => [...trial.errors]);
  errors(2, trainer);
  expect(errors(5, trainer)).toEqual(errors(5));
  expect(errors(3, trainer)).toEqual(errors(3));
});

test('trials that diverge are dropped, and leave no NaN', () => {
  const state = train('n=64&method=adam&rate=8', { ticks: 3, wanted: ['pictures'] });
  expect(state.trials.filter((trial) => trial.state === 'diverged').length).toBeGreaterThan(0);
  expect(state.trials.flatMap(({ errors }) => errors).every(Number.isFinite)).toBe(true);
  expect(() => train('n=16&method=adam&rate=1e200&rounds=1')).toThrow('Every trial diverged');
});

test('a matrix of any shape is padded, and its factors have that shape', () => {
  const diagonals = random(12, 1);
  const toeplitz = dense(5, 7, (i, j) => at(diagonals, i - j + 6, 0));
  const reference = referenceTo(toeplitz, 'own.npy');
  onTestFinished(holdFile(reference, toeplitz));
  const { factors } = train(`matrix=${reference}`, { exportFactors: 'npz' });
  const x = random(7, 1);
  expect(relativeError(applyFactors(readFactors(factors).factors, x), times(toeplitz, x))).toBeLessThan(1e-6);
});

test('a network learns real digits in a few epochs', () => {
  const all = inflateRawSync(readFileSync('app/generated/digits.bin'));
  const digits = Uint8Array.from(
    { length: all.length / 10 },
    (_, k) => all[10 * PACKED_BYTES * Math.floor(k / PACKED_BYTES) + (k % PACKED_BYTES)],
  );
  const trainer = new NetworkTrainer();
  onTestFinished(() => trainer.release());
  const [{ epochs, best, layerParameters }] = trainer.run({
    networks: { layers: ['bpbp-real'], variant: 'plain', seed: 0 },
    digits,
    epochs: 3,
  });
  expect(layerParameters).toBe(2 * 4 * 1023);
  expect(epochs[best].test).toBeGreaterThan(0.7);
});
