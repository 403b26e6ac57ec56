import {
  addProduct,
  addScaled,
  adjointTimes,
  difference,
  norm,
  scale,
  subtractProduct,
} from '../linalg/arithmetic';
import {
  blank,
  colRange,
  copy,
  copyInto,
  entriesOf,
  entryAt,
  rowRange,
  setEntry,
  zeros,
  type Matrix,
} from '../linalg/matrix';
import { compose, type LinearOperator } from '../linalg/operator';
import { solveUpper } from '../linalg/qr';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import type { Solution, SolveOptions } from './solver';

/** The basis holds at most about this many entries. A longer run restarts. */
const MAX_BASIS_ENTRIES = 1 << 21;
const MIN_RESTART = 30;
/** A new direction that is this much shorter after one pass of Gram–Schmidt gets a second. */
const CANCELLED = 0.3;
const BREAKDOWN = 1e-14;

export function restartLength(size: number): number {
  return Math.min(size, Math.max(MIN_RESTART, Math.floor(MAX_BASIS_ENTRIES / size)));
}

/** The rotation (c, s), with real c, that takes (x, y) to (c·x + s·y, c·y − conj(s)·x). */
type Rotation = readonly [c: number, sRe: number, sIm: number];

function rotate(values: Float64Array, row: number, [c, sRe, sIm]: Rotation): void {
  const k = 2 * row;
  const xRe = values[k];
  const xIm = values[k + 1];
  values[k] = c * xRe + sRe * values[k + 2] - sIm * values[k + 3];
  values[k + 1] = c * xIm + sRe * values[k + 3] + sIm * values[k + 2];
  values[k + 2] = c * values[k + 2] - sRe * xRe - sIm * xIm;
  values[k + 3] = c * values[k + 3] - sRe * xIm + sIm * xRe;
}

/** One cycle of Arnoldi steps, which adds to x. `isDone` hears each residual's length. */
function cycle(
  a: LinearOperator,
  residual: Matrix,
  x: Matrix,
  steps: number,
  isDone: (length: number, estimate: () => Matrix) => boolean,
): void {
  const basis = blank(a.rows, steps + 1);
  const triangle = zeros(steps + 1, steps);
  const projected = zeros(steps + 1, 1);
  const rotations: Rotation[] = [];
  setEntry(projected, 0, 0, [norm(residual), 0]);
  scale(copyInto(colRange(basis, 0, 1), residual), 1 / norm(residual));
  const estimate = (): Matrix => {
    const size = rotations.length;
    const weights = solveUpper(
      rowRange(colRange(triangle, 0, size), 0, size),
      copy(rowRange(projected, 0, size)),
    );
    return addProduct(copy(x), colRange(basis, 0, size), weights);
  };
  const step = (k: number): boolean => {
    const known = colRange(basis, 0, k + 1);
    const column = colRange(triangle, k, 1);
    const next = copyInto(colRange(basis, k + 1, 1), a.apply(colRange(basis, k, 1)));
    const size = norm(next);
    for (let pass = 0; pass < 2 && (pass === 0 || norm(next) < CANCELLED * size); pass++) {
      const overlaps = adjointTimes(known, next);
      subtractProduct(next, known, overlaps);
      addScaled(rowRange(column, 0, k + 1), 1, overlaps);
    }
    const length = norm(next);
    const values = entriesOf(column);
    values[2 * k + 2] = length;
    rotations.forEach((rotation, row) => rotate(values, row, rotation));
    const [re, im] = values.subarray(2 * k);
    const pivot = Math.hypot(re, im);
    const joint = Math.hypot(re, im, length);
    if (!(joint > BREAKDOWN * size)) return false;
    rotations.push(
      pivot ? [pivot / joint, (re * length) / (pivot * joint), (im * length) / (pivot * joint)] : [0, 1, 0],
    );
    for (const vector of [values, entriesOf(projected)]) rotate(vector, k, rotations[k]);
    scale(next, 1 / length);
    return !isDone(Math.hypot(...entryAt(projected, k + 1, 0)), estimate) && length > BREAKDOWN * size;
  };
  for (let k = 0; k < steps && scoped(() => step(k)); k++) checkpoint();
  copyInto(x, estimate());
}

/**
 * Solves a·x = b for a square a and one column b by GMRES (Saad and Schultz), from x = 0. It restarts after
 * `restartLength` steps, and ignores `isEnough`. A preconditioner goes on the right, which leaves the residual as it is. `converged` means that the true
 * relative residual is within the tolerance. Otherwise the outcome is `stagnated` if a whole cycle gains less
 * than 0.1%, as it can when the eigenvalues surround zero, or `iteration-limit`. In every case x is the last
 * iterate, in scratch memory.
 */
export function gmres(a: LinearOperator, b: Matrix, { preconditioner, ...options }: SolveOptions): Solution {
  const { tolerance, maxIterations, onIteration } = options;
  if (preconditioner) {
    const solution = gmres(compose(a, preconditioner), b, {
      ...options,
      onIteration: (step) =>
        onIteration?.({ ...step, estimate: () => preconditioner.apply(step.estimate()) }),
    });
    return { ...solution, x: preconditioner.apply(solution.x) };
  }
  const x = zeros(b.rows, 1);
  const residual = copy(b);
  const size = norm(b);
  let iterations = 0;
  let relative = size > 0 ? 1 : 0;
  const isDone = (length: number, estimate: () => Matrix): boolean => {
    iterations++;
    onIteration?.({ residual: length / size, estimate });
    return length <= tolerance * size;
  };
  while (relative > tolerance) {
    if (iterations >= maxIterations) return { x, outcome: 'iteration-limit', iterations, residual: relative };
    const before = relative;
    scoped(() => {
      cycle(a, residual, x, Math.min(restartLength(a.rows), maxIterations - iterations), isDone);
      relative = norm(copyInto(residual, difference(b, a.apply(x)))) / size;
    });
    if (!(relative < 0.999 * before) && iterations < maxIterations)
      return { x, outcome: 'stagnated', iterations, residual: relative };
  }
  return { x, outcome: 'converged', iterations, residual: relative };
}
