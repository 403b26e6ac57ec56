import { type InverseObserver, invertNormal } from '../inverse/invert';
import { peelingDepth } from '../inverse/peeling';
import type { LinearOperator } from '../linalg/operator';
import type { Arena } from '../simd/arena';
import type { Emit, InverseSummary } from './events';
import type { Experiment } from './experiment';
import type { Factorization } from './factorize';
import { timed } from './timing';

export interface Inversion {
  readonly operator: LinearOperator;
  readonly summary: InverseSummary;
}

function inverseObserver(size: number, emit: Emit): InverseObserver {
  const depth = peelingDepth(size);
  return {
    onPeeled: ({ level, ranks, products }) => {
      emit({ type: 'peeled', level, depth, ranks });
      emit({
        type: 'progress',
        stage: 'peel',
        fraction: level / (depth + 1),
        label: `Level ${level} of ${depth}, ${products} products`,
      });
    },
    onSkeletonized: (level, kept) => {
      emit({ type: 'skeletonized', level, kept });
      const active = kept.reduce((total, count) => total + count, 0);
      emit({
        type: 'progress',
        stage: 'invert',
        fraction: 1 - level / (depth + 1),
        label: `${active} points still active`,
      });
    },
    onWarning: (message) => emit({ type: 'warning', message }),
  };
}

/** The second phase of a run: Ġ from products with K̇. */
export function invert(
  arena: Arena,
  experiment: Experiment,
  { operator, colTree, summary: built }: Factorization,
  emit: Emit,
): Inversion {
  emit({ type: 'progress', stage: 'peel', fraction: 0, label: 'Probing K̇*K̇' });
  const noise = Math.max(built.error, built.adjointError);
  const tolerance = experiment.inverseTol ?? built.tol ?? Math.min(0.1, noise);
  if (tolerance < noise / 2 && experiment.inverseTol) {
    emit({
      type: 'warning',
      message: `inverse-tol ${tolerance.toExponential()} is below the error of K̇, ${noise.toExponential(1)}, which limits Ġ. Lower tol too.`,
    });
  }
  const options = {
    tolerance,
    noise,
    seed: experiment.seed,
    scaled: experiment.skeletonization === 'cholesky',
  };
  const [inverse, seconds] = timed(() =>
    invertNormal(arena, operator, colTree.order, options, inverseObserver(operator.cols, emit)),
  );
  const summary = {
    tol: inverse.tolerance,
    shift: inverse.shift,
    products: inverse.products,
    bytes: inverse.bytes,
    seconds,
  };
  emit({ type: 'inverted', summary });
  return { operator: inverse.operator, summary };
}
