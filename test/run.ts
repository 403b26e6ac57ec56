import { onTestFinished } from 'vitest';
import { holdFile, referenceTo } from '../src/core/kernels/files';
import { kernelSpecOf } from '../src/core/kernels/problem';
import { pictureQueries } from '../src/core/pictures/run/queries';
import { factorize } from '../src/core/pipeline/build/factorize';
import { Pipeline } from '../src/core/pipeline/pipeline';
import { EMPTY_REPORT, reportOf, withEvent } from '../src/core/pipeline/report';
import { parseSettings } from '../src/core/settings/experiment';
import { defaultsOf } from '../src/core/settings/field';
import { Arena } from '../src/core/simd/arena';
import { runHere } from '../src/core/tools/runner';

/** From a query string, as in the address. */
export const experimentOf = (query) => parseSettings(new URLSearchParams(query));
export const specOf = (query) => kernelSpecOf(experimentOf(query));

export function testArena() {
  const arena = new Arena();
  onTestFinished(() => arena.release());
  return arena;
}

export function factorized(query, spec) {
  let report = EMPTY_REPORT;
  const factorization = factorize(
    testArena(),
    experimentOf(query),
    (event) => (report = withEvent(report, event)),
    spec,
  );
  return { ...factorization, butterfly: factorization.terms.at(-1), report };
}

/** A reference to an array, which is held until the test ends. */
export function fileOf(array, name = 'test.npy') {
  const reference = referenceTo(array, name);
  onTestFinished(holdFile(reference, array));
  return reference;
}

export const factorizedMatrix = (array, query) => factorized(`${query}&matrix=${fileOf(array)}`);

/** The whole pipeline on this thread. It is released when the test ends. */
export function run(query, request = {}, pipeline = new Pipeline()) {
  onTestFinished(() => pipeline.release());
  return runOn(pipeline, query, request);
}

/** `exportFactors` is a format, which adds the `factors`. A `query` takes the place of the run, and gives its `reply`. */
export function runOn(pipeline, query, { exportFactors: format, query: asked, ...request } = {}) {
  const { experiment = experimentOf(query), memoryLimit } = request;
  const ask = (name, details) => pictureQueries(pipeline)[name](details, experiment, { memoryLimit });
  return {
    ...(!asked && reportOf((emit) => pipeline.run({ ...request, experiment }, emit))),
    factors: format && ask('factors', { format }),
    reply: asked && ask(asked.name, asked.details),
  };
}

/** What a tool finds on this thread, with its defaults under these settings. The runner is released when the test ends. */
export function foundBy(tool, runner, settings, context) {
  onTestFinished(() => runner.release?.());
  return runHere(tool, runner, { ...defaultsOf(tool.fields), ...settings }, context).found;
}
