import { onTestFinished } from 'vitest';
import { holdFile, referenceTo } from '../src/core/kernels/files';
import { kernelSpecOf } from '../src/core/kernels/problem';
import { runOrQuery } from '../src/core/pictures/run/queries';
import { factorize } from '../src/core/pipeline/build/factorize';
import { Pipeline } from '../src/core/pipeline/pipeline';
import { EMPTY_REPORT, withEvent } from '../src/core/pipeline/report';
import { parseSettings } from '../src/core/settings/experiment';
import { Arena } from '../src/core/simd/arena';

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

export function runOn(pipeline, query, request = {}) {
  let report = EMPTY_REPORT;
  const result = runOrQuery(
    pipeline,
    { experiment: experimentOf(query), ...request },
    (event) => (report = withEvent(report, event)),
  );
  return { ...report, ...result };
}
