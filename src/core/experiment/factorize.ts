// The first phase of a run: build K̇, measure it, and rebuild it tighter until it keeps its tolerance.
import { measureAccuracy } from '../butterfly/accuracy';
import {
  type BuildObserver,
  type Butterfly,
  butterflyOperator,
  storedBytes,
  storedEntries,
} from '../butterfly/butterfly';
import { buildIbf, planForOrder, planForTolerance } from '../butterfly/ibf';
import { kernelFor } from '../kernels/catalogue';
import type { LinearOperator } from '../linalg/operator';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { buildObserver } from './build-events';
import type { Emit, FactorizationSummary } from './events';
import { type Experiment, kernelSpecOf } from './experiment';
import { methodFor, type MethodId } from './methods';
import { bestSeconds } from './timing';

export interface Factorization {
  readonly butterfly: Butterfly;
  readonly operator: LinearOperator;
  readonly summary: FactorizationSummary;
}

type Built = { readonly butterfly: Butterfly } & Pick<FactorizationSummary, 'order' | 'compressionRatio'>;
type Builder = (arena: Arena, experiment: Experiment, observer: BuildObserver) => Built;

const BUILDERS: Record<MethodId, Builder> = {
  ibf: (arena, experiment, observer) => {
    const spec = kernelSpecOf(experiment);
    const plan = experiment.order
      ? planForOrder(spec, experiment.order)
      : planForTolerance(spec, experiment.tol);
    const { butterfly, preliminaryEntries } = buildIbf(arena, spec, plan, experiment.sweeps, observer);
    const compressionRatio =
      experiment.sweeps === 'none' ? undefined : preliminaryEntries / storedEntries(butterfly);
    return { butterfly, order: plan.order, compressionRatio };
  },
};

const MAX_ATTEMPTS = 4;
/** The error is sampled, so it must clear the tolerance by this factor for the true error to clear it. */
const SAMPLING_MARGIN = 0.8;
const AIM = 0.5;

function timeOneProduct(operator: LinearOperator): number {
  return scoped(() => {
    const x = whiteNoise(operator.cols, 1, new RandomStream(0, 'timing'));
    return bestSeconds(() => operator.apply(x));
  });
}

export function factorize(arena: Arena, experiment: Experiment, emit: Emit): Factorization {
  const method = methodFor(experiment);
  const tol = experiment.order ? undefined : experiment.tol;
  const start = performance.now();
  for (let attempt = 1, aim = experiment.tol; ; attempt++) {
    emit({
      type: 'progress',
      stage: 'trees',
      fraction: 0,
      label: attempt > 1 ? 'Building again, tighter' : 'Sorting the points into boxes',
    });
    const attemptArena = new Arena(arena);
    const { butterfly, ...details } = BUILDERS[method](
      attemptArena,
      { ...experiment, tol: aim },
      buildObserver(kernelFor(kernelSpecOf(experiment)), emit),
    );
    const buildSeconds = (performance.now() - start) / 1000;

    emit({ type: 'progress', stage: 'check', fraction: 0, label: 'Comparing with direct sums' });
    const operator = butterflyOperator(butterfly);
    const accuracy = measureAccuracy(kernelSpecOf(experiment), operator);
    const worst = Math.max(accuracy.error, accuracy.adjointError);
    if (tol && worst > SAMPLING_MARGIN * tol && attempt < MAX_ATTEMPTS) {
      attemptArena.release();
      aim *= (AIM * tol) / worst;
      continue;
    }
    if (tol && !(worst <= tol)) {
      emit({
        type: 'warning',
        message: `The tolerance ${tol.toExponential()} was not met: the error is ${worst.toExponential(1)}.`,
      });
    }
    const summary = {
      method,
      rows: operator.rows,
      cols: operator.cols,
      tol,
      ...accuracy,
      ...details,
      storedEntries: storedEntries(butterfly),
      bytes: storedBytes(butterfly),
      buildSeconds,
      applySeconds: timeOneProduct(operator),
    };
    emit({ type: 'factorized', summary, levels: butterfly.levels });
    emit({
      type: 'progress',
      stage: 'check',
      fraction: 1,
      label: `Error ${accuracy.error.toExponential(1)}`,
    });
    return { butterfly, operator, summary };
  }
}
