import { extentOf } from '../butterfly/shapes';
import { ComputationError } from '../errors';
import { type InverseObserver, invertNormal } from '../inverse/invert';
import { kernelFor } from '../kernels/catalogue';
import type { Arena } from '../simd/arena';
import type { Emit } from './events';
import type { Experiment } from '../settings/experiment';
import type { Factorization } from './factorize';
import type { Setup } from './setup';
import { shorterSideOf } from '../preconditioners/shorter-side';
import { timed } from '../timing';

function inverseObserver(emit: Emit, notes: string[]): InverseObserver {
  return {
    onPeeled: ({ level, depth, ranks }) => emit({ type: 'peeled', level, depth, ranks }),
    onProbing: (products, fraction) =>
      emit({ type: 'progress', stage: 'peel', fraction, label: `${products} products` }),
    onSkeletonized: (step) => {
      emit({ type: 'skeletonized', step });
      const active = step.kept.reduce((total, count) => total + count, 0);
      emit({
        type: 'progress',
        stage: 'invert',
        fraction: step.fraction,
        label: `${active} points still active`,
      });
    },
    onWarning: (message) => {
      notes.push(message);
      emit({ type: 'warning', message });
    },
  };
}

/** The second stage of a run: Ġ from products with K̇. */
export function invert(
  arena: Arena,
  experiment: Experiment,
  factorization: Factorization,
  emit: Emit,
): Omit<Setup, 'seconds'> {
  const { spec, summary: built } = factorization;
  const { tall, tree, points } = shorterSideOf(factorization);
  const { filling } = extentOf(kernelFor(spec));
  if (filling > 2) throw new ComputationError('Ġ is built in one and two dimensions only.');
  const notes: string[] = [];
  const observer = inverseObserver(emit, notes);
  emit({ type: 'progress', stage: 'peel', fraction: 0, label: 'Probing K̇*K̇' });
  const noise = Math.max(built.error, built.adjointError);
  const tolerance = experiment.inverseTol ?? built.tol ?? Math.min(0.1, noise);
  if (tolerance < noise / 2 && experiment.inverseTol) {
    observer.onWarning(
      `inverse-tol ${tolerance.toExponential()} is below the error of K̇, ${noise.toExponential(1)}, which limits Ġ. Lower tol too.`,
    );
  }
  const options = {
    tolerance,
    noise,
    seed: experiment.seed,
    scaled: experiment.skeletonization === 'cholesky',
  };
  const [inverse, seconds] = timed(() =>
    invertNormal(arena, tall, { tree, plane: filling === 2 ? points : undefined }, options, observer),
  );
  const summary = {
    tol: inverse.tolerance,
    shift: inverse.shift,
    products: inverse.products,
    bytes: inverse.bytes,
    seconds,
  };
  emit({ type: 'inverted', summary });
  return {
    operator: inverse.operator,
    bytes: inverse.bytes,
    products: inverse.products,
    note: notes.join(' ') || undefined,
  };
}
