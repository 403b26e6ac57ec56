import fc from 'fast-check';
import { expect, test } from 'vitest';
import { experimentOf } from '../../../test/run';
import { readSavedExperiment } from '../tools/saved-experiment';
import { parseSettings, readSettings, settingsOf } from './experiment';

test.each([
  ['kernel=fft', /kernel must be one of fourier, fio, fio-gauss, dispersive, nufft.*, not "fft"/],
  ['kernel=constructor', /kernel must be one of/],
  ['n=8', /n must be a whole number from 16 to/],
  ['n=100.5', /n must be a whole number/],
  ['n=', /n must be a whole number/],
  ['n=0x20', /n must be a whole number/],
  ['tol=0', /tol must be a number above 0 and below 1/],
  ['tol=NaN', /tol must be/],
  ['size=4', /no setting "size". The settings are kernel, .*, n,/],
  ['param=sigma2=0.1', /fio has no parameter "sigma2"/],
  ['param=__proto__=1', /no parameter "__proto__"/],
  ['kernel=fio-gauss&param=sigma2=-1', /sigma2 must be a number from 0.01 to 10/],
  ['kernel=nufft&param=clustering', /param must be NAME=VALUE/],
])('%s is refused by name', (query, message) => {
  expect(() => experimentOf(query)).toThrow(message);
});

test('the good settings survive beside the bad ones', () => {
  const { settings: experiment, problems } = readSettings(
    new URLSearchParams('kernel=nufft&n=x&tol=1e-3&seed=-1'),
  );
  expect(experiment).toMatchObject({ kernel: 'nufft', n: 1024, tol: 1e-3 });
  expect(problems).toHaveLength(2);
});

test('an experiment reads back from its settings unchanged', () => {
  const tolerance = fc.double({ min: 1e-14, max: 0.9, noNaN: true });
  fc.assert(
    fc.property(
      fc.integer({ min: 16, max: 1e6 }),
      tolerance,
      tolerance,
      fc.double({ min: 0, max: 1, noNaN: true }),
      (n, tol, inverse, clustering) => {
        const experiment = experimentOf(
          `kernel=nufft&n=${n}&tol=${tol}&inverse-tol=${inverse}&param=clustering=${clustering}`,
        );
        expect(parseSettings(settingsOf(experiment))).toEqual(experiment);
      },
    ),
  );
});

test('a saved file gives the same experiment as the address', () => {
  const file =
    '{"version": 1, "kernel": "fio-gauss", "n": 300, "inverse-tol": 0.001, "params": {"sigma2": 0.05}}';
  expect(parseSettings(readSavedExperiment(file).settings)).toEqual(
    experimentOf('kernel=fio-gauss&n=300&inverse-tol=1e-3&param=sigma2=0.05'),
  );
  expect(() => readSavedExperiment('{"version": 2}')).toThrow(/version 2/);
  expect(() => readSavedExperiment('[1]')).toThrow(/JSON object/);
  expect(() => readSavedExperiment('{n: 3')).toThrow(/not valid JSON/);
});
