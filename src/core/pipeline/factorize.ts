// The first stage of a run: build K̇, measure it, and mend or tighten it until it keeps its tolerance.
import {
  type Accuracy,
  type Check,
  measureAccuracy,
  type Measurement,
  NO_LINES,
  SAMPLED_ROWS,
} from '../butterfly/accuracy';
import { extentOf } from '../butterfly/shapes';
import { InputError } from '../errors';
import { listedCsr } from '../formats/csr';
import { asOneProduct, type FactorsFormat, writeFactors } from '../formats/factors';
import { kernelFor } from '../kernels/catalogue';
import { finderOf } from '../kernels/files';
import type { KernelSpec } from '../kernels/kernel';
import { ENTRY_BYTES } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { whiteNoise } from '../linalg/random';
import { unpackChain } from '../linalg/sparse-chain';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { boxSizes } from '../trees/tree';
import { chooseMethod } from '../methods/auto';
import { buildObserver } from './build-events';
import { type Aim, BUILDERS, type Built } from './builders';
import { plannedCheck } from '../settings/checks';
import { diagnose } from './diagnosis';
import type { Emit, FactorizationSummary } from './events';
import { type Experiment, kernelSpecOf } from '../settings/experiment';
import { describeKinks } from './kinks';
import { METHODS } from '../methods/registry';
import { BLIND_SAMPLE, describeMiss } from './factor-warnings';
import { nextAim } from './rebuild';
import { describeRounding, formulaError, leastAim, roundingFloor } from '../methods/rounding-floor';
import { bestSeconds } from '../timing';

export interface Factorization extends Pick<Built, 'operator' | 'terms'> {
  readonly spec: KernelSpec;
  readonly summary: FactorizationSummary;
}

export const NO_FACTORS =
  'matrix-free stores no factors, so there are none to export. Choose another method.';

/** A sample that saw only zeros gives way to the full check, unasked, up to this many entries. */
const MAX_SEARCHED = 2 ** 28;
/** Up to here the two samples together would read as many entries as the full check. */
const MAX_CHECKED_AT_ONCE = (2 * SAMPLED_ROWS) ** 2;

function timeOneProduct(operator: LinearOperator): number {
  return scoped(() => {
    const x = whiteNoise(operator.cols, 1, new RandomStream(0, 'timing'));
    return bestSeconds(() => operator.apply(x));
  });
}

function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

/** All that the summary says of a build, whatever its error. */
function describeBuilt({
  operator,
  rowTree,
  colTree,
  terms,
  ...details
}: Built): Omit<FactorizationSummary, keyof Accuracy | 'method' | 'attempts' | 'buildSeconds'> {
  return {
    rows: operator.rows,
    cols: operator.cols,
    ...details,
    depths: [rowTree.depth, colTree.depth],
    leafSize: Math.ceil(
      colTree.order.length / Math.max(1, boxSizes(colTree, colTree.depth).filter(Boolean).length),
    ),
    terms: terms.length > 1 ? terms.length : undefined,
    applySeconds: timeOneProduct(operator),
  };
}

export function factorize(
  arena: Arena,
  experiment: Experiment,
  emit: Emit,
  spec: KernelSpec = kernelSpecOf(experiment),
): Factorization {
  const { method, reason } = chooseMethod(experiment);
  const { rank, order, sweeps } = experiment;
  const start = performance.now();
  scoped(() => kernelFor(spec).check?.());
  const rounding = formulaError(spec);
  const floor = roundingFloor(spec, method);
  const isAtFloor = floor > experiment.tol;
  const tol = (rank ?? order) || method === 'loaded' ? undefined : Math.max(floor, experiment.tol);
  const interpolates = METHODS[method].needs === 'phase';
  const kink = describeKinks(spec);
  const isSingular = method === 'ibf' && kernelFor(spec).conical;
  const isBoundToMiss = isSingular || (interpolates && kink !== undefined);
  let check = plannedCheck(experiment, extentOf(kernelFor(spec)));
  // Only id can come close to the rounding at little cost.
  const firstAim = isAtFloor && method === 'id' ? leastAim(spec, method) : Math.max(floor, experiment.tol);
  let aim: Aim = { tol: firstAim, rank, order, sweeps, effort: 1, missed: NO_LINES };
  let checkSeconds = 0;
  let earlier: Measurement | undefined;
  for (let attempts = 1; ; attempts++) {
    emit({
      type: 'progress',
      stage: 'trees',
      fraction: 0,
      label: attempts > 1 ? 'Building again, more carefully' : 'Sorting the points into boxes',
    });
    const attemptArena = new Arena(arena);
    const built = BUILDERS[method](attemptArena, spec, aim, buildObserver(emit));
    const buildSeconds = secondsSince(start);
    const { operator, terms } = built;
    const butterfly = terms.at(-1);

    const measure = (kind: Check): Measurement => {
      const label = kind === 'full' ? 'Comparing every entry' : 'Comparing with direct sums';
      emit({ type: 'progress', stage: 'check', fraction: 0, label });
      const began = performance.now();
      const plan = { check: kind, retry: attempts - 1, isMatrixFree: !butterfly, suspects: aim.missed };
      const measurement = measureAccuracy(spec, operator, plan);
      checkSeconds += secondsSince(began);
      return measurement;
    };
    let described: ReturnType<typeof describeBuilt> | undefined;
    const summaryOf = ({ forward, adjoint, check: made }: Measurement): FactorizationSummary => ({
      method,
      reason,
      tol,
      rank,
      // Direct sums round as the factors' entries do, so the comparison cannot see below that.
      error: Math.max(forward.error, rounding),
      adjointError: Math.max(adjoint.error, rounding),
      check: made,
      ...(described ??= describeBuilt(built)),
      attempts,
      buildSeconds,
      checkSeconds,
    });
    const show = (summary: FactorizationSummary): void =>
      emit({ type: 'factorized', summary, levels: butterfly?.levels ?? [] });

    // The first picture does not wait for a long check.
    const entries = operator.rows * operator.cols;
    let measurement = measure(attempts === 1 && entries > MAX_CHECKED_AT_ONCE ? 'sampled' : check);
    if (measurement.isBlind && experiment.check === 'auto' && entries <= MAX_SEARCHED) check = 'full';
    if (check === 'full' && measurement.check === 'sampled') {
      show(summaryOf(measurement));
      measurement = measure('full');
    }
    const next =
      tol && !isBoundToMiss
        ? nextAim({ spec, method, tol, number: attempts, aim, operator, measurement, earlier })
        : undefined;
    if (next) {
      attemptArena.release();
      aim = next;
      earlier = measurement;
      continue;
    }

    const summary = summaryOf(measurement);
    const warnings = butterfly ? diagnose(butterfly, rank, spec.own) : [];
    const overDense = built.bytes / (ENTRY_BYTES * entries);
    if (butterfly && overDense > 1 && butterfly.rowTree.arity > 2 && warnings.length === 0)
      warnings.push(
        `At this size the factors take ${overDense.toFixed(2)} times the memory of the dense matrix. Beyond one dimension a butterfly pays only on a larger grid.`,
      );
    if (isAtFloor && (tol || floor > summary.error))
      warnings.unshift(describeRounding(spec, floor, tol && experiment.tol));
    const miss = measurement.isBlind
      ? BLIND_SAMPLE
      : describeMiss(summary, spec.own !== undefined, Boolean(isSingular));
    if (miss) warnings.push(miss);
    if (kink)
      warnings.push(
        `${kink} ${interpolates ? 'No polynomial fits a kink. Use the method id, smooth the kink, or move it to ξ = 0, which is the edge of a box.' : `${method} copes, with higher ranks there. Smooth the kink, or move it to ξ = 0, to save them.`}`,
      );
    for (const message of warnings) emit({ type: 'warning', message });
    show(summary);
    emit({
      type: 'progress',
      stage: 'check',
      fraction: 1,
      label: `Error ${summary.error.toExponential(1)}${summary.check === 'sampled' ? ', sampled' : ''}`,
    });
    return { spec, operator, terms, summary };
  }
}

export function exportFactors({ spec, terms, summary }: Factorization, format: FactorsFormat): Uint8Array {
  if (summary.method === 'matrix-free') throw new InputError(NO_FACTORS);
  if (summary.method !== 'loaded') return writeFactors(asOneProduct(terms), false, format);
  const { factors, realPart } = unpackChain(finderOf(spec.own?.factors ?? '')());
  return writeFactors(factors.map(listedCsr), realPart, format);
}
