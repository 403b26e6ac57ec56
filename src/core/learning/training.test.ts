import { expect, onTestFinished, test } from 'vitest';
import { at, dense, random, relativeError, times } from '../../../test/naive';
import { applyFactors, readFactors } from '../../../test/npz';
import { foundBy, testArena } from '../../../test/run';
import { holdFile, referenceTo } from '../kernels/files';
import { toArray } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { readStrictly } from '../tools/tool';
import { openRunner } from '../tools/train/runner';
import { tool } from '../tools/train/tool';
import { columnsOfModel } from './apply-model';
import { FAMILIES } from './recurrence';
import { TRANSFORMS } from './targets';
import { TrainingRun } from './trainer';

const trainingOf = (query) => readStrictly(tool, new URLSearchParams(query));

function train(query, { exportFactors: format } = {}) {
  const runner = openRunner();
  const found = foundBy(tool, runner, trainingOf(query));
  return {
    ...found,
    factors: format && runner.queries.factors({ format, ticks: found.ticks }, trainingOf(query)),
  };
}

function runAt(query, ticks) {
  const run = new TrainingRun(testArena(), trainingOf(query));
  run.advance(ticks);
  return run;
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

test('a tick gives the same factors whether it is reached at once, in steps or after a reset', () => {
  const [used, fresh] = [0, 1].map(openRunner);
  onTestFinished(() => [used, fresh].forEach((runner) => runner.release()));
  const at = (ticks, runner) =>
    readFactors(runner.queries.factors({ format: 'npz', ticks }, trainingOf('n=16&method=adam')));
  const early = at(2, used);
  expect(at(5, used)).toEqual(at(5, fresh));
  expect(at(5, used)).not.toEqual(early);
  expect(at(2, used)).toEqual(early);
});

test('the factors of a paused training multiply to the matrix that the page draws, undecided permutation and all', () => {
  const query = 'n=16&method=adam';
  const runner = openRunner();
  onTestFinished(() => runner.release());
  const { factors } = readFactors(runner.queries.factors({ format: 'npz', ticks: 2 }, trainingOf(query)));
  const [drawn, rounded] = [false, true].map((isRounded) =>
    scoped(() => toArray(columnsOfModel(runAt(query, 2).best().model, isRounded))),
  );
  const x = random(16, 1);
  expect(relativeError(applyFactors(factors, x), times(drawn, x))).toBeLessThan(1e-13);
  expect(relativeError(rounded, drawn)).toBeGreaterThan(0.1);
});

test('trials that diverge are dropped, and leave no NaN', () => {
  const state = runAt('n=64&method=adam&rate=8', 3).state();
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

test('any recurrence is constructed from sparse factors', () => {
  // Chebyshev polynomials of the third kind, which are not symmetric: cos((k + ½)θ) / cos(θ/2).
  const recurrence = encodeURIComponent('(2*x - (k == 1))*p1 - p2');
  const { summary, factors } = train(`recurrence=${recurrence}&n=128&method=constructed`, {
    exportFactors: 'npz',
  });
  expect(summary).toMatchObject({ recovered: true, realPart: false });
  expect(summary.parameters).toBeLessThan(128 ** 2 / 3);
  const exact = dense(128, 128, (k, j) => {
    const angle = Math.acos(j / 64 - 1);
    const value = j === 0 ? (-1) ** k * (2 * k + 1) : Math.cos((k + 0.5) * angle) / Math.cos(angle / 2);
    return [value / Math.sqrt(128), 0];
  });
  const x = random(128, 1);
  expect(relativeError(applyFactors(readFactors(factors).factors, x), times(exact, x))).toBeLessThan(1e-12);
});

test('powers of x lose Legendre’s digits by 64, and Chebyshev polynomials keep them to 1024', () => {
  const { stability } = train('transform=legendre&n=4&method=constructed&stability=true');
  const at = (size) => stability.find((own) => own.size === size);
  expect(at(16).powers).toBeLessThan(1e-12);
  expect(at(64).powers).toBe(1);
  expect(at(1024).chebyshev).toBeLessThan(1e-10);
});

test('small columns that rounding has spoiled are not hidden by large ones', () => {
  const { summary } = train(`recurrence=${encodeURIComponent(FAMILIES.Hermite)}&n=64&method=constructed`);
  expect(summary.relativeError).toBeLessThan(1e-10);
  expect(summary).toMatchObject({ recovered: false, columnError: 1 });
});

test.each([
  ['x*x*p1 - p2', 'must have the form'],
  ['x*p1 + 1', 'must have the form'],
  ['x*p1 - i*p2', 'but not i'],
  ['x*p1 - p3', 'but not p3'],
  ['x*p1/(k - 3)', 'no finite value at k = 3'],
  ['x*p1 -', 'recurrence, at character 7'],
  ['1e20*x*p1', 'degree 8 is above 1e150'],
])('the recurrence %s is refused with its cause', (formula, cause) => {
  expect(() => train(`recurrence=${encodeURIComponent(formula)}&n=16`)).toThrow(cause);
});
