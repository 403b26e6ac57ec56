// The first phase of a run: build K̇, measure it, and rebuild it tighter until it keeps its tolerance.
import { measureAccuracy } from '../butterfly/accuracy';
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
import { chooseMethod } from './auto';
import { buildObserver } from './build-events';
import { type Aim, BUILDERS, type Built } from './builders';
import { diagnose } from './diagnosis';
import type { Emit, FactorizationSummary } from './events';
import { type Experiment, kernelSpecOf } from './experiment';
import { describeKinks } from './kinks';
import { METHODS } from './methods';
import { bestSeconds } from './timing';

export interface Factorization extends Pick<Built, 'operator' | 'terms'> {
  readonly spec: KernelSpec;
  readonly summary: FactorizationSummary;
}

export const NO_FACTORS =
  'matrix-free stores no factors, so there are none to export. Choose another method.';

const MAX_ATTEMPTS = 5;
/** The error is sampled, so it must clear the tolerance by this factor for the true error to clear it. */
const SAMPLING_MARGIN = 0.8;
const AIM = 0.5;
const MAX_ENTRIES_TO_READ = 2 ** 28;
/** The cutoff falls by no more than this at once: a larger miss comes from samples that overlooked something. */
const MAX_TIGHTENING = 3;

function timeOneProduct(operator: LinearOperator): number {
  return scoped(() => {
    const x = whiteNoise(operator.cols, 1, new RandomStream(0, 'timing'));
    return bestSeconds(() => operator.apply(x));
  });
}

function tighter(aim: Aim, excess: number): Aim {
  const isFarOff = excess / AIM > MAX_TIGHTENING;
  return {
    ...aim,
    tol: aim.tol / Math.min(excess / AIM, MAX_TIGHTENING),
    effort: aim.effort * (isFarOff ? 2.5 : 1),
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
  const tol = (rank ?? order) || method === 'loaded' ? undefined : experiment.tol;
  const start = performance.now();
  scoped(() => kernelFor(spec).check?.());
  const interpolates = METHODS[method].needs === 'phase';
  const kink = describeKinks(spec);
  const isSingular = method === 'ibf' && kernelFor(spec).conical;
  const isBoundToMiss = isSingular || (interpolates && kink !== undefined);
  let aim: Aim = { tol: experiment.tol, rank, order, sweeps, effort: 1 };
  for (let attempts = 1; ; attempts++) {
    emit({
      type: 'progress',
      stage: 'trees',
      fraction: 0,
      label: attempts > 1 ? 'Building again, tighter' : 'Sorting the points into boxes',
    });
    const attemptArena = new Arena(arena);
    const { operator, rowTree, colTree, terms, ...details } = BUILDERS[method](
      attemptArena,
      spec,
      aim,
      buildObserver(emit),
    );
    const buildSeconds = (performance.now() - start) / 1000;

    emit({ type: 'progress', stage: 'check', fraction: 0, label: 'Comparing with direct sums' });
    const butterfly = terms.at(-1);
    const accuracy = measureAccuracy(spec, operator, !butterfly);
    const worst = Math.max(accuracy.error, accuracy.adjointError);
    if (tol && worst > SAMPLING_MARGIN * tol && attempts < MAX_ATTEMPTS && !isBoundToMiss) {
      attemptArena.release();
      aim = tighter(aim, worst / tol);
      // The last resort against a feature that samples keep missing is to read everything.
      if (
        attempts === MAX_ATTEMPTS - 2 &&
        aim.effort > 1 &&
        METHODS[method].needs === 'entries' &&
        operator.rows * operator.cols <= MAX_ENTRIES_TO_READ
      )
        aim = { ...aim, effort: Math.max(operator.rows, operator.cols) };
      continue;
    }

    const warnings = butterfly ? diagnose(butterfly, rank, spec.own) : [];
    const overDense = details.bytes / (ENTRY_BYTES * operator.rows * operator.cols);
    if (butterfly && overDense > 1 && butterfly.rowTree.arity > 2 && warnings.length === 0)
      warnings.push(
        `At this size the factors take ${overDense.toFixed(2)} times the memory of the dense matrix. Beyond one dimension a butterfly pays only on a larger grid.`,
      );
    if (tol && !(worst <= tol))
      warnings.push(
        `The tolerance ${tol.toExponential()} was not met: the error is ${worst.toExponential(1)}.${isSingular ? ' The phase is singular at ξ = 0, where no polynomial fits it. Use mibf.' : interpolates && spec.own ? ' Interpolation needs a smooth formula; the method id does not.' : ''}`,
      );
    if (kink)
      warnings.push(
        `${kink} ${interpolates ? 'No polynomial fits a kink. Use the method id, smooth the kink, or move it to ξ = 0, which is the edge of a box.' : `${method} copes, with higher ranks there. Smooth the kink, or move it to ξ = 0, to save them.`}`,
      );
    for (const message of warnings) emit({ type: 'warning', message });
    const summary: FactorizationSummary = {
      method,
      reason,
      rows: operator.rows,
      cols: operator.cols,
      tol,
      rank,
      ...accuracy,
      ...details,
      depths: [rowTree.depth, colTree.depth],
      leafSize: Math.ceil(
        colTree.order.length / Math.max(1, boxSizes(colTree, colTree.depth).filter(Boolean).length),
      ),
      terms: terms.length > 1 ? terms.length : undefined,
      attempts,
      buildSeconds,
      applySeconds: timeOneProduct(operator),
    };
    emit({ type: 'factorized', summary, levels: butterfly?.levels ?? [] });
    emit({
      type: 'progress',
      stage: 'check',
      fraction: 1,
      label: `Error ${accuracy.error.toExponential(1)}`,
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
