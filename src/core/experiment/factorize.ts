// The first phase of a run: build K̇, measure it, and rebuild it tighter until it keeps its tolerance.
import { measureAccuracy } from '../butterfly/accuracy';
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { ENTRY_BYTES } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { whiteNoise } from '../linalg/random';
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
import { bestSeconds } from './timing';

export interface Factorization extends Pick<Built, 'operator' | 'terms'> {
  readonly spec: KernelSpec;
  readonly summary: FactorizationSummary;
}

const MAX_ATTEMPTS = 5;
/** The error is sampled, so it must clear the tolerance by this factor for the true error to clear it. */
const SAMPLING_MARGIN = 0.8;
const AIM = 0.5;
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
  const tol = (rank ?? order) ? undefined : experiment.tol;
  const start = performance.now();
  const isBoundToMiss = method === 'ibf' && kernelFor(spec).conical;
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
      continue;
    }

    const warnings = butterfly ? diagnose(butterfly, rank) : [];
    const overDense = details.bytes / (ENTRY_BYTES * operator.rows * operator.cols);
    if (butterfly && overDense > 1 && butterfly.rowTree.arity > 2 && warnings.length === 0)
      warnings.push(
        `At this size the factors take ${overDense.toFixed(2)} times the memory of the dense matrix. Beyond one dimension a butterfly pays only on a larger grid.`,
      );
    if (tol && !(worst <= tol))
      warnings.push(
        `The tolerance ${tol.toExponential()} was not met: the error is ${worst.toExponential(1)}.${isBoundToMiss ? ' The phase is singular at ξ = 0, where no polynomial fits it. Use mibf.' : ''}`,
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
