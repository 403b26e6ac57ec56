// The damped solution as λ falls, and the λ that the data call for.
import {
  difference,
  innerProduct,
  norm,
  realScratch,
  relativeDistance,
  scale,
  unitNumbers,
} from '../linalg/arithmetic';
import { estimateNorm } from '../linalg/krylov';
import { copy, copyInto, type Matrix, matrixIn } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { RandomStream } from '../linalg/stream';
import { type Arena, withArena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import {
  bestScored,
  crossValidationScore,
  dampByDiscrepancy,
  dampByValidation,
} from '../solvers/damping-rules';
import { fitData, fitOperator } from '../solvers/fit';
import { solveOnColumns } from '../solvers/least-squares';
import { ShiftedCg } from '../solvers/shifted-cg';
import type { DampedPoint, DampingPath, Emit, PlainIterate } from './events';
import { unitScale } from './solve';

export interface PathProblem {
  /** WK̇ and Wu, and the relative error of K̇. */
  readonly operator: LinearOperator;
  readonly data: Matrix;
  readonly error: number;
  /** ‖noise‖/‖u‖, if it is known. */
  readonly noiseLevel?: number;
  readonly truth?: Matrix;
  /** With it, the path goes on past the chosen λ, to be looked at. */
  readonly draw?: (solution: Matrix) => Float32Array;
  /** Ġ for a damping, which lasts until the next is asked for. It serves where plain iterations are too slow. */
  readonly inverseAt?: (damp: number) => LinearOperator | undefined;
  readonly maxIterations: number;
  readonly seed: number;
}

const POINTS_A_DECADE = 4;
const LEAST_DAMP = 1e-6;
const MIN_ITERATIONS = 200;
const WITH_INVERSE = { tolerance: 1e-11, maxIterations: 60 };
/** The path ends this many points past the best one. */
const POINTS_PAST = 5;
const DRAWN_PAST = 14;
/** With more unknowns, iterations take a while. A best score then ends the search after this many. */
const MAX_SMALL = 4096;
const LARGE_SEARCH = 60;
/** And points past the choice get this many times the iterations that it took. */
const EFFORT_PAST = 3;
/** Traces are estimated from random vectors with about this many entries in all. */
const TRACE_ENTRIES = 2000;
const MAX_TRACE_PROBES = 6;

/** Round numbers, from above ‖K‖ down to where the error of K̇ would damp as much. */
function dampingsFor(largest: number, error: number): number[] {
  const [first, last] = [2, Math.max(LEAST_DAMP, 2 * error)].map((share) =>
    Math.ceil(POINTS_A_DECADE * Math.log10(share * largest)),
  );
  return Array.from({ length: Math.max(2, first - last + 1) }, (_, k) =>
    Number((10 ** ((first - k) / POINTS_A_DECADE)).toPrecision(2)),
  );
}

function traceProbes(rows: number, seed: number): Matrix[] {
  const stream = new RandomStream(seed, 'trace');
  return Array.from({ length: Math.min(MAX_TRACE_PROBES, Math.ceil(TRACE_ENTRIES / rows)) }, () => {
    const turns = realScratch(rows);
    for (let k = 0; k < rows; k++) turns[k] = stream.uniform();
    return unitNumbers(turns, rows, 1);
  });
}

/** By one rule: the discrepancy rule where there is a noise level, and otherwise cross-validation. */
function followPath(arena: Arena, problem: PathProblem, emit: Emit): DampingPath {
  const { operator: k, noiseLevel, truth, draw, inverseAt, seed } = problem;
  const factor = unitScale(problem.data);
  const u = scale(copy(problem.data), factor);
  const largest = estimateNorm(k, 0.05, new RandomStream(seed, 'largest')) || 1;
  const dampings = dampingsFor(largest, problem.error);
  const restored = (x: Matrix): Matrix => scale(copy(x), 1 / factor);
  const figuresOf = (x: Matrix, misfit: number): Omit<PlainIterate, 'iteration'> => ({
    misfit: misfit / (norm(u) || 1),
    size: norm(x) / factor,
    error: truth && relativeDistance(restored(x), truth),
  });

  const iterates: PlainIterate[] = [];
  const bestX = matrixIn(arena, k.cols, 1);
  let best: PlainIterate | undefined;
  const onIterate = (x: Matrix, misfit: number): void => {
    const iterate = { ...figuresOf(x, misfit), iteration: iterates.length + 1 };
    iterates.push(iterate);
    if (!((iterate.error ?? Infinity) < (best?.error ?? Infinity))) return;
    best = iterate;
    copyInto(bestX, x);
  };
  const sides = [u, ...(noiseLevel ? [] : traceProbes(k.rows, seed))];
  const runs = sides.map(
    (side) => new ShiftedCg(arena, k, side, dampings, side === u && draw ? onIterate : undefined),
  );
  let plainLimit = inverseAt ? MIN_ITERATIONS : Math.max(MIN_ITERATIONS, problem.maxIterations);
  let isByInverse = false;

  const solutionOf = (side: number, index: number): Matrix | undefined => {
    const plain = runs[side].solutionFor(index, plainLimit);
    const fit = { damp: dampings[index] };
    const preconditioner = plain ? undefined : inverseAt?.(fit.damp);
    if (!preconditioner) return plain;
    isByInverse = true;
    const data = fitData(fit, sides[side], k.cols);
    const { x, outcome } = solveOnColumns(fitOperator(fit, k), data, { ...WITH_INVERSE, preconditioner });
    return outcome === 'converged' || outcome === 'stagnated' ? x : undefined;
  };
  const pointAt = (index: number): DampedPoint | undefined => {
    const solutions: Matrix[] = [];
    for (const side of sides.keys()) {
      const x = solutionOf(side, index);
      if (!x) return undefined;
      solutions.push(x);
    }
    const [residual, ...probed] = solutions.map((x, side) => difference(sides[side], k.apply(x)));
    const mean = (measure: (left: Matrix, probe: Matrix) => number): number =>
      probed.reduce((sum, left, j) => sum + measure(left, sides[j + 1]) / probed.length, 0);
    const figures = figuresOf(solutions[0], norm(residual));
    const trace = mean((left, probe) => innerProduct(probe, left)[0]);
    return {
      ...figures,
      damp: dampings[index],
      score: noiseLevel
        ? undefined
        : crossValidationScore(
            figures.misfit,
            trace,
            mean((left) => norm(left) ** 2),
          ),
      estimate: draw?.(restored(solutions[0])),
    };
  };

  const points: DampedPoint[] = [];
  const isDecided = (): boolean => {
    const place = noiseLevel ? points.findIndex(({ misfit }) => misfit <= noiseLevel) : bestScored(points);
    const isLarge = k.cols > MAX_SMALL;
    const past = draw ? DRAWN_PAST : noiseLevel ? 0 : isLarge ? 1 : POINTS_PAST;
    // A score may stay level over a gap between singular values, and fall again below it.
    const hasRisen = (points.at(-1)?.score ?? Infinity) > 2 * (points[place]?.score ?? 0);
    return (
      place >= 0 &&
      points.length > place + past &&
      (hasRisen || isByInverse || (isLarge && runs[0].iterations > LARGE_SEARCH))
    );
  };
  let isCutShort = false;
  while (points.length < dampings.length && !isDecided() && !isCutShort) {
    const label = `Trying λ = ${dampings[points.length]}`;
    emit({ type: 'progress', stage: 'damp', fraction: points.length / dampings.length, label });
    const point = scoped(() => pointAt(points.length));
    if (point) points.push(point);
    else isCutShort = true;
    if (noiseLevel && point && point.misfit <= noiseLevel && k.cols > MAX_SMALL)
      plainLimit = Math.min(plainLimit, EFFORT_PAST * runs[0].iterations);
  }

  const least = points.at(-1)?.damp ?? largest;
  const chosen = noiseLevel ? dampByDiscrepancy(points, noiseLevel) : dampByValidation(points);
  const isAtEnd = (chosen ?? least) === least;
  return {
    points,
    largest,
    iterates,
    best: best && { ...best, estimate: draw?.(restored(bestX)) },
    rule: noiseLevel ? 'discrepancy' : 'cross-validation',
    chosen: chosen ?? least,
    shortfall: isAtEnd && isCutShort ? 'iterations' : chosen === undefined ? 'misfit' : undefined,
  };
}

/**
 * Solves at four values of λ a decade, all from one run of conjugate gradients, and picks λ. Where no λ fits the data
 * down to the noise level, that level is too low, and cross-validation picks.
 */
export function traceDamping(problem: PathProblem, emit: Emit): DampingPath {
  const follow = (one: PathProblem): DampingPath =>
    withArena((arena) => scoped(() => followPath(arena, one, emit)));
  const path = follow(problem);
  if (path.shortfall !== 'misfit') return path;
  const validated = follow({ ...problem, noiseLevel: undefined });
  return { ...validated, shortfall: validated.shortfall ?? 'misfit' };
}

/** What the user should know of an automatic choice. */
export function doubtAbout({ shortfall, points, chosen }: DampingPath): string | undefined {
  if (shortfall === 'iterations')
    return `The damping ${chosen} is the least that the iterations reached, and the data may call for less. Raise max-iterations, or solve with Ġ and a lower tol.`;
  const misfit = points.at(-1)?.misfit.toPrecision(2);
  return (
    shortfall &&
    `No solution fits the data to the noise level: the best misfit is ${misfit}. The damping was chosen by cross-validation instead.`
  );
}
