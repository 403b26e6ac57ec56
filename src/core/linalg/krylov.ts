// What a few products reveal about an operator that is too large to form.
import { scoped } from '../simd/scratch';
import { addScaled, adjointTimes, norm, scale, subtractProduct } from './arithmetic';
import { eigenvalues } from './eigenvalues';
import { colRange, type Complex, copyInto, type Matrix, rowRange, setEntry, zeros } from './matrix';
import { type LinearOperator, normalOf } from './operator';
import { whiteNoise } from './random';
import type { RandomStream } from './stream';
import { singularValues } from './svd';

/** A new direction this much shorter than the product it came from is rounding error. */
const BREAKDOWN = 1e-13;

/**
 * Arnoldi's method, orthogonalizing twice. After each step `isEnough` sees the projected matrix, and the
 * last one is returned.
 */
function arnoldi(
  a: LinearOperator,
  maxSteps: number,
  stream: RandomStream,
  isEnough: (projected: Matrix) => boolean,
): Matrix {
  const limit = Math.min(maxSteps, a.rows);
  const basis = zeros(a.rows, limit + 1);
  const hessenberg = zeros(limit + 1, limit);
  const leading = (size: number): Matrix => rowRange(colRange(hessenberg, 0, size), 0, size);
  const start = whiteNoise(a.rows, 1, stream);
  copyInto(colRange(basis, 0, 1), scale(start, 1 / norm(start)));

  for (let steps = 1; ; steps++) {
    const done = scoped(() => {
      const known = colRange(basis, 0, steps);
      const next = a.apply(colRange(basis, steps - 1, 1));
      const size = norm(next);
      for (let pass = 0; pass < 2; pass++) {
        const overlaps = adjointTimes(known, next);
        subtractProduct(next, known, overlaps);
        addScaled(colRange(leading(steps), steps - 1, 1), 1, overlaps);
      }
      const length = norm(next);
      if (steps === limit || !(length > BREAKDOWN * size) || isEnough(leading(steps))) return true;
      setEntry(hessenberg, steps, steps - 1, [length, 0]);
      copyInto(colRange(basis, steps, 1), scale(next, 1 / length));
      return false;
    });
    if (done) return leading(steps);
  }
}

/** Arnoldi's estimates of the outer eigenvalues. For a Hermitian operator they are the Lanczos values. */
export function ritzValues(a: LinearOperator, steps: number, stream: RandomStream): Complex[] {
  return scoped(() => eigenvalues(arnoldi(a, steps, stream, () => false)));
}

/** ‖a‖₂ from below, by Lanczos on a*·a, stopping when a step adds less than the fraction `precision`. */
export function estimateNorm(a: LinearOperator, precision: number, stream: RandomStream): number {
  const maxSteps = 20;
  const largest = (projected: Matrix): number => Math.sqrt(singularValues(projected)[0] ?? 0);
  let previous = 0;
  const hasSettled = (projected: Matrix): boolean => {
    const gain = largest(projected) - previous;
    previous += gain;
    return gain <= precision * previous;
  };
  return scoped(() => largest(arnoldi(normalOf(a), maxSteps, stream, hasSettled)));
}
