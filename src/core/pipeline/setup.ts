// Builds each preconditioner.

import { ComputationError } from '../errors';
import { ENTRY_BYTES } from '../linalg/matrix';
import { adjointOf, compose, normalOf, permutation, type LinearOperator } from '../linalg/operator';
import { Arena, withArena } from '../simd/arena';
import { banded, blockJacobi, circulant, jacobi, type Prepared } from '../solvers/classical';
import { restartLength } from '../solvers/gmres';
import {
  ownTolerance,
  preconditionerOf,
  type Contender,
  type Preconditioner,
} from '../preconditioners/contenders';
import type { Emit } from './events';
import type { Experiment } from '../settings/experiment';
import type { Factorization } from './factorize';
import { invert } from './invert';
import { shorterSideOf } from '../preconditioners/shorter-side';
import { timed } from '../timing';

export interface Setup {
  /** About the inverse of K̇*K̇, or of K̇K̇* where K is wide, in the user's order. Absent where there is no preconditioner. */
  readonly operator?: LinearOperator;
  readonly bytes: number;
  readonly products: number;
  readonly seconds: number;
  /** What the user should know of how it went. */
  readonly note?: string;
}

type Prepare = (arena: Arena, factorization: Factorization) => Omit<Setup, 'seconds'>;

/** Neighbours in tree order are neighbours in space, so that is where K̇*K̇ is nearly banded. */
function inTreeOrder(build: (arena: Arena, a: LinearOperator, seed: number) => Prepared): Prepare {
  return (arena, factorization) => {
    const { tall, tree } = shorterSideOf(factorization);
    const toTree = permutation(tree.order);
    const prepared = build(arena, normalOf(compose(tall, adjointOf(toTree))), factorization.spec.seed);
    return { ...prepared, operator: compose(adjointOf(toTree), prepared.operator, toTree) };
  };
}

const PREPARATIONS: Record<Exclude<Preconditioner, 'inverse'>, Prepare> = {
  adjoint: () => ({ bytes: 0, products: 0 }),
  jacobi: inTreeOrder(jacobi),
  'block-jacobi': inTreeOrder(blockJacobi),
  banded: inTreeOrder(banded),
  circulant: (arena, factorization) => {
    const { tall, points } = shorterSideOf(factorization);
    return points.sides
      ? circulant(arena, normalOf(tall), factorization.spec.seed, points.sides)
      : inTreeOrder((...given) => circulant(...given, [tall.cols]))(arena, factorization);
  },
  none: (_, { operator: { rows, cols } }) => {
    if (rows !== cols) throw new ComputationError(`GMRES needs a square matrix, and K is ${rows} × ${cols}.`);
    const restart = restartLength(rows);
    return {
      bytes: ENTRY_BYTES * restart * (rows + restart),
      products: 0,
      note: restart < rows ? `It restarts every ${restart} iterations.` : undefined,
    };
  },
};

/** A first set-up also pays for compiling its code, which would decide a short race, so it is timed again. */
const warmed = new Set<Preconditioner>();
const RETIMED_SECONDS = 0.6;

export function setUp(
  arena: Arena,
  experiment: Experiment,
  contender: Contender,
  factorization: Factorization,
  emit: Emit,
): Setup {
  const preconditioner = preconditionerOf(contender);
  const inverseTol = ownTolerance(contender) ?? experiment.inverseTol;
  const prepare = (into: Arena, tell: Emit): Setup => {
    const [prepared, seconds] = timed(() =>
      preconditioner === 'inverse'
        ? invert(into, { ...experiment, inverseTol }, factorization, tell)
        : PREPARATIONS[preconditioner](into, factorization),
    );
    return { ...prepared, seconds: prepared.operator ? seconds : 0 };
  };
  const setup = prepare(arena, emit);
  const isCold = !warmed.has(preconditioner);
  warmed.add(preconditioner);
  if (!experiment.race || !isCold || setup.seconds > RETIMED_SECONDS) return setup;
  return {
    ...setup,
    seconds: Math.min(
      setup.seconds,
      withArena((spare) => prepare(spare, () => undefined).seconds),
    ),
  };
}
