// Builds a preconditioner, times it, and tells of its steps.
import type { InverseObserver } from '../inverse/observer';
import { type Contender, ownTolerance, preconditionerOf } from '../preconditioners/contenders';
import { preparationOf, type Prepared } from '../preconditioners/preconditioner';
import { type PreconditionerId, PRECONDITIONERS } from '../preconditioners/registry';
import type { Experiment } from '../settings/experiment';
import { Arena, withArena } from '../simd/arena';
import { timed } from '../timing';
import type { Emit } from './events';
import type { Factorization } from './factorize';

export interface Setup extends Prepared {
  readonly seconds: number;
}

function inverseObserver(emit: Emit): InverseObserver {
  return {
    onPeeled: ({ level, depth, ranks }) => emit({ type: 'peeled', level, depth, ranks }),
    onProbing: (products, fraction) =>
      emit({
        type: 'progress',
        stage: 'peel',
        fraction,
        label: products > 0 ? `${products} products` : 'Probing K̇*K̇',
      }),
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
    onWarning: (message) => emit({ type: 'warning', message }),
  };
}

/** A first set-up also pays for compiling its code, which would decide a short race, so it is timed again. */
const warmed = new Set<PreconditionerId>();
const RETIMED_SECONDS = 0.6;

export function setUp(
  arena: Arena,
  experiment: Experiment,
  contender: Contender,
  { spec, operator, inSingles, summary }: Factorization,
  emit: Emit,
): Setup {
  const preconditioner = preconditionerOf(contender);
  const inputs = {
    spec,
    operator,
    inSingles,
    error: Math.max(summary.error, summary.adjointError),
    tol: summary.tol,
    inverseTol: ownTolerance(contender) ?? experiment.inverseTol,
    skeletonization: experiment.skeletonization,
  };
  const prepare = (into: Arena, tell: Emit): Setup => {
    const [prepared, seconds] = timed(() =>
      preparationOf(PRECONDITIONERS[preconditioner])(into, { ...inputs, observer: inverseObserver(tell) }),
    );
    const { inverse, products, bytes } = prepared;
    if (inverse) tell({ type: 'inverted', summary: { ...inverse, products, bytes, seconds } });
    return { ...prepared, seconds: prepared.operator ? seconds : 0 };
  };
  const setup = prepare(arena, emit);
  const isCold = !warmed.has(preconditioner);
  warmed.add(preconditioner);
  if (!experiment.race || !isCold || setup.seconds > RETIMED_SECONDS) return setup;
  const again = withArena((spare) => prepare(spare, () => undefined).seconds);
  return { ...setup, seconds: Math.min(setup.seconds, again) };
}
