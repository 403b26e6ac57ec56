// The damped solution as λ falls, and the λ that the data call for.
import {
  difference,
  innerProduct,
  norm,
  realScratch,
  relativeDistance,
  scale,
  scaleEntries,
  unitNumbers,
} from '../../linalg/arithmetic';
import { estimateNorm } from '../../linalg/krylov';
import { copy, copyInto, type Matrix, matrixIn, storedIn } from '../../linalg/matrix';
import type { LinearOperator } from '../../linalg/operator';
import { RandomStream } from '../../linalg/stream';
import { sumBy } from '../../numbers';
import { Arena, withArena } from '../../simd/arena';
import { scoped } from '../../simd/scratch';
import {
  type Choice,
  dampByValidation,
  dampForNoiseLevel,
  hasSpareRows,
  type NoiseResponse,
  type RulePoint,
  type Trials,
  validationScore,
} from '../../solvers/damping-rules';
import { objectiveData, objectiveOperator } from '../../solvers/objective';
import { solveOnColumns } from '../../solvers/least-squares';
import { originalRows } from '../../solvers/repeated-rows';
import { ShiftedCg } from '../../solvers/shifted-cg';
import type { DampedPoint, DampingPath, Emit, PlainIterate } from '../events';
import { tellProgress } from '../progress';
import { unitScale } from './iterate';

export interface DampedSystem {
  /** WK̇, and the relative error of K̇. */
  readonly operator: LinearOperator;
  readonly error: number;
  /** ‖noise‖/‖u‖, if it is known. */
  readonly noiseLevel?: number;
  /** Ġ for a damping, which lasts until the next is asked for. It serves where plain iterations are too slow. */
  readonly inverseAt?: (damp: number) => LinearOperator | undefined;
  readonly maxIterations: number;
  readonly seed: number;
}

export interface PathData {
  /** One column of Wu. */
  readonly data: Matrix;
  readonly truth?: Matrix;
  /** With it, the path goes on past the chosen λ, to be looked at. */
  readonly draw?: (solution: Matrix) => Float32Array;
}

const POINTS_A_DECADE = 4;
const LEAST_DAMP = 1e-6;
const MIN_ITERATIONS = 200;
const WITH_INVERSE = { tolerance: 1e-11, maxIterations: 60 };
/** A choice stands once the path is this many points past it. */
const POINTS_PAST = 5;
const DRAWN_PAST = 14;
/** With more unknowns, iterations take a while. After this many, a choice stands sooner where the noise can be measured. */
const MAX_SMALL = 4096;
const LARGE_SEARCH = 60;
/** And points that are only drawn get this many times the iterations that the chosen one took. */
const EFFORT_PAST = 2;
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

/** Pure noise of length 1, which repeats where the rows do. */
function noiseOn(originals: Int32Array, stream: RandomStream): Matrix {
  const draws = Float64Array.from(originals, () => stream.uniform());
  const perRow = (valueOf: (original: number) => number): Float64Array => {
    const values = realScratch(originals.length);
    originals.forEach((original, row) => (values[row] = original < 0 ? 0 : valueOf(original)));
    return values;
  };
  const turns = perRow((original) => draws[original]);
  const noise = scaleEntries(
    unitNumbers(turns, turns.length, 1),
    perRow(() => 1),
  );
  return scale(noise, 1 / (norm(noise) || 1));
}

/** A right-hand side, and its solutions for every λ. */
interface Side {
  readonly u: Matrix;
  readonly run: ShiftedCg;
}

interface Probes {
  readonly arena: Arena;
  readonly originals: Int32Array;
  readonly sides: readonly Side[];
  readonly responses: NoiseResponse[];
}

/**
 * Solves at four values of λ a decade, all from one run of conjugate gradients, and picks λ for one right-hand side at a
 * time. The rules compare that with what each λ makes of pure noise, which is kept in the arena for the next.
 */
export class DampingSearch {
  readonly #largest: number;
  readonly #dampings: number[];
  #probes?: Probes;

  constructor(
    readonly arena: Arena,
    readonly system: DampedSystem,
  ) {
    this.#largest = estimateNorm(system.operator, 0.05, new RandomStream(system.seed, 'largest')) || 1;
    this.#dampings = dampingsFor(this.#largest, system.error);
  }

  /** Where no λ fits the data down to the noise level, that level is too low, and cross-validation picks. */
  trace(given: PathData, emit: Emit): DampingPath {
    return withArena((arena) => scoped(() => this.#follow(arena, given, emit)));
  }

  #probesFor(u: Matrix): Probes {
    const { operator, error, seed } = this.system;
    const originals = originalRows(operator, error, u, seed);
    if (this.#probes?.originals.every((original, row) => original === originals[row])) return this.#probes;
    this.#probes?.arena.release();
    const arena = new Arena(this.arena);
    const stream = new RandomStream(seed, 'trace');
    const count = Math.min(MAX_TRACE_PROBES, Math.ceil(TRACE_ENTRIES / countDistinct(originals)));
    const sides = Array.from({ length: count }, () => {
      const noise = storedIn(arena, noiseOn(originals, stream));
      return { u: noise, run: new ShiftedCg(arena, operator, noise, this.#dampings) };
    });
    return (this.#probes = { arena, originals, sides, responses: [] });
  }

  #solve({ u, run }: Side, index: number, plainLimit: number): Matrix | undefined {
    const { operator: k, inverseAt } = this.system;
    const plain = run.solutionFor(index, plainLimit);
    const objective = { damp: this.#dampings[index] };
    const preconditioner = plain ? undefined : inverseAt?.(objective.damp);
    if (!preconditioner) return plain;
    const data = objectiveData(objective, u, k.cols);
    const { x, outcome } = solveOnColumns(objectiveOperator(objective, k), data, {
      ...WITH_INVERSE,
      preconditioner,
    });
    return outcome === 'converged' || outcome === 'stagnated' ? x : undefined;
  }

  #responseAt({ sides, responses }: Probes, index: number, plainLimit: number): NoiseResponse | undefined {
    if (index < responses.length) return responses[index];
    let misfit = 0;
    let trace = 0;
    let size = 0;
    for (const side of sides) {
      const x = this.#solve(side, index, plainLimit);
      if (!x) return undefined;
      const residual = difference(side.u, this.system.operator.apply(x));
      misfit += norm(residual) ** 2 / sides.length;
      trace += innerProduct(side.u, residual)[0] / sides.length;
      size += norm(x) ** 2 / sides.length;
    }
    return (responses[index] = { misfit: Math.sqrt(misfit), trace, size: Math.sqrt(size) });
  }

  /** Whether smaller λ could no longer change the choice enough to be worth their iterations. */
  #isSettled(trials: Trials, { rule, damp }: Choice, iterations: number, plainLimit: number): boolean {
    const { points, distinctRows, cols } = trials;
    const place = points.findIndex((point) => point.damp <= damp);
    if (place < 0) return false;
    const past = points.length - 1 - place;
    const isDear = cols > MAX_SMALL && iterations > LARGE_SEARCH;
    if (rule !== 'cross-validation') return past >= (isDear ? 1 : POINTS_PAST);
    // Without spare rows, only the least singular values tell noise from a signal that lies in the weak ones.
    if (!hasSpareRows(trials)) return false;
    // A score may stay level over a gap between singular values, and fall again below it.
    const [chosen, last] = [place, place + past].map((k) => validationScore(points[k], distinctRows));
    return isDear || (past >= POINTS_PAST && (last > 2 * chosen || iterations >= plainLimit));
  }

  #follow(arena: Arena, { data, truth, draw }: PathData, emit: Emit): DampingPath {
    const { operator: k, error, noiseLevel, inverseAt, maxIterations } = this.system;
    const dampings = this.#dampings;
    const largest = this.#largest;
    const toUnitEntries = unitScale(data);
    const u = scale(copy(data), toUnitEntries);
    const length = norm(u);
    if (length === 0) return { points: [], largest, iterates: [], rule: 'cross-validation', chosen: 0 };
    const probes = this.#probesFor(u);
    scale(u, 1 / length);
    const restored = (x: Matrix): Matrix => scale(copy(x), length / toUnitEntries);
    const figuresOf = (x: Matrix, misfit: number): Omit<PlainIterate, 'iteration'> => ({
      misfit,
      size: (norm(x) * length) / toUnitEntries,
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
    const run = new ShiftedCg(arena, k, u, dampings, draw && onIterate);
    let plainLimit = inverseAt ? MIN_ITERATIONS : Math.max(MIN_ITERATIONS, maxIterations);
    const points: DampedPoint[] = [];
    const iterationsTo: number[] = [];
    const addPoint = (): Omit<RulePoint, 'noise'> | undefined => {
      const damp = dampings[points.length];
      const fraction = points.length / dampings.length;
      tellProgress(emit, 'damp', fraction, `Trying λ = ${damp}`);
      const x = this.#solve({ u, run }, points.length, plainLimit);
      if (!x) return undefined;
      const misfit = norm(difference(u, k.apply(x)));
      points.push({ ...figuresOf(x, misfit), damp, estimate: draw?.(restored(x)) });
      iterationsTo.push(run.iterations);
      return { damp, misfit, size: norm(x) };
    };

    const tried: RulePoint[] = [];
    const trials = { points: tried, distinctRows: countDistinct(probes.originals), cols: k.cols, error };
    let choice: Choice | undefined;
    let isSettled = false;
    while (tried.length < dampings.length && !isSettled) {
      const point = scoped(addPoint);
      const noise = point && scoped(() => this.#responseAt(probes, tried.length, plainLimit));
      if (!noise) break;
      tried.push({ ...point, noise });
      choice = noiseLevel ? dampForNoiseLevel(trials, noiseLevel) : dampByValidation(trials);
      isSettled = choice !== undefined && this.#isSettled(trials, choice, run.iterations, plainLimit);
    }
    const isCutShort = !isSettled && tried.length < dampings.length;
    const least = tried.at(-1)?.damp ?? largest;
    // Noise that is known to be there calls for damping, where the undamped solution is out of reach.
    const {
      rule,
      damp: chosen,
      pending,
    }: Choice = noiseLevel && isCutShort && !choice?.damp
      ? { rule: choice?.rule ?? 'discrepancy', damp: least }
      : (choice ?? dampByValidation(trials));

    if (draw && isSettled) {
      const place = points.findIndex(({ damp }) => damp <= chosen);
      if (k.cols > MAX_SMALL) plainLimit = Math.min(plainLimit, EFFORT_PAST * iterationsTo[place]);
      const count = Math.min(dampings.length, place + DRAWN_PAST + 1);
      while (points.length < count) if (!scoped(addPoint)) break;
    }
    const isUnfitted = noiseLevel !== undefined && !choice;
    return {
      points,
      largest,
      iterates,
      best: best && { ...best, estimate: draw?.(restored(bestX)) },
      rule,
      chosen,
      pending: pending && { ...pending, size: (pending.size * length) / toUnitEntries },
      shortfall: isUnfitted ? (isCutShort ? 'iterations' : 'misfit') : undefined,
    };
  }
}

function countDistinct(originals: Int32Array): number {
  return sumBy(originals, (original, row) => Number(original === row));
}

/** An undamped solution this many times as long as one that fits the data this well is magnified noise. */
const BLOWN_UP = { growth: 10, misfit: 0.01 };

/**
 * The undamped solution f may show noise that the path did not: it ended too soon, or the noise is as faint as the
 * rounding of the data. For that the least λ serves.
 */
export function reconsidered(path: DampingPath, f: Matrix): DampingPath {
  const { chosen, pending, points } = path;
  const last = points.at(-1);
  if (chosen > 0 || !last) return path;
  const isLongerThan = (size: number): boolean => scoped(() => norm(scale(copy(f), 1 / size))) > 1;
  if (pending && isLongerThan(pending.size)) return { ...path, chosen: pending.damp };
  const isBlownUp = last.misfit <= BLOWN_UP.misfit && isLongerThan(BLOWN_UP.growth * last.size);
  return isBlownUp ? { ...path, chosen: last.damp } : path;
}

/** What the user should know of an automatic choice. */
export function doubtAbout({ shortfall, points, chosen }: DampingPath): string | undefined {
  const last = points.at(-1);
  if (shortfall === 'iterations')
    return `The damping ${chosen} is the least that the iterations reached, and the data may call for less. Raise max-iterations, or solve with Ġ and a lower tol.`;
  return (
    shortfall &&
    `No solution fits the data to the noise level: the best misfit is ${last?.misfit.toPrecision(2)}. The damping was chosen by cross-validation instead.`
  );
}
