// How far K's singular values spread, from products alone.
import { addScaled, difference, multiply, norm } from '../linalg/arithmetic';
import { estimateNorm } from '../linalg/krylov';
import { colRange, copy, copyInto, type Matrix, sideBySide, zeros } from '../linalg/matrix';
import { type LinearOperator, normalOf } from '../linalg/operator';
import { orthonormalFactor, pivotedQr } from '../linalg/qr';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { rowSpace } from '../linalg/svd';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { conjugateGradients, ritzValuesOf } from './cg';
import { tallOf } from './least-squares';
import type { CgStep } from './solver';

/** What stands for K in a solve. */
export interface LinearSystem {
  readonly operator: LinearOperator;
  /** The operator's relative error against K. */
  readonly error: number;
  /** About the inverse of the normal matrix of `tallOf(operator)`. */
  readonly preconditioner?: LinearOperator;
  /** The operator's last rows are this times the identity, so no singular value is less. */
  readonly damp?: number;
}

export interface Conditioning {
  /**
   * `full`: no singular value is zero. `deficient`: some are, to working precision, and the rest stand clear of them.
   * `blurred`: the smallest are lost in the operator's error. `unknown`: the iterations did not reach them.
   */
  readonly rank: 'full' | 'deficient' | 'blurred' | 'unknown';
  /** ‖K‖₂, from below. */
  readonly largest: number;
  /** The least singular value, from above. Where the rank is deficient, the least that is not zero. */
  readonly smallest: number;
  /** Where `smallest` is just the damping, a bound from below: the least singular value that was met. */
  readonly leastMet?: number;
}

export function conditionNumber({ largest, smallest, leastMet = smallest }: Conditioning): number {
  return Math.max(1, largest / Math.max(leastMet, Number.EPSILON * largest));
}

export function isResolved({ rank }: Conditioning): boolean {
  return rank === 'full' || rank === 'deficient';
}

/** A planted Gaussian has a part this short along a given direction once in 10,000 draws. */
const RECOVERED = 0.01;
const ROUNDING = 1e-14;
/** A singular value counts where it is this many times the operator's error. */
const CLEARANCE = 10;
/** Only an operator this accurate can tell a singular value of zero from a small one. */
const NULL_SPACE_ERROR = 1e-10;
/** The normal equations square the condition number, so past this their rounding hides a singular value. */
export const MAX_CONDITION = 1e7;
const ITERATIONS_BETWEEN_CHECKS = 8;
/** An estimate of a singular value is final when a step changes it by less than this share. */
const SETTLED = 0.02;
const ROUGHLY = 0.2;
/** Damping of this share of ‖K‖ bounds the singular values well enough, so they are not searched for long. */
const WELL_DAMPED = 3e-3;
const FEW_ITERATIONS = 15;
const MAX_DESCENT_STEPS = 100;
const MAX_RITZ_STEPS = 3000;

/** Below this share of its norm, an operator with this error cannot tell a singular value from zero. */
export function nullLevel(error: number): number {
  return CLEARANCE * Math.max(error, ROUNDING);
}

function gainOf(a: LinearOperator, x: Matrix): number {
  return scoped(() => norm(a.apply(x)) / norm(x));
}

/** The least singular value of a tall a, by preconditioned descent from `start` (Knyazev's LOBPCG, with one vector). */
function descendToSmallest(
  a: LinearOperator,
  preconditioner: LinearOperator,
  start: Matrix,
  minSteps: number,
): number {
  const x = copy(start);
  const earlier = zeros(x.rows, 1);
  const image = a.apply(x);
  let smallest = norm(image) / norm(x);
  const descend = (): number => {
    const downhill = preconditioner.apply(addScaled(a.applyAdjoint(image), -(smallest ** 2), x));
    const directions = [x, downhill, earlier].filter((vector) => norm(vector) > 0);
    const units = directions.map((vector) => addScaled(zeros(x.rows, 1), 1 / norm(vector), vector));
    const basis = orthonormalFactor(pivotedQr(sideBySide(units), { relative: ROUNDING }));
    const images = a.apply(basis);
    const { basis: mixes, values } = rowSpace(images, { relative: 0 });
    if (values.length < basis.cols) return 0;
    const mix = colRange(mixes, basis.cols - 1, 1);
    copyInto(earlier, x);
    multiply(basis, mix, x);
    multiply(images, mix, image);
    return values[basis.cols - 1];
  };
  for (let step = 1; step <= MAX_DESCENT_STEPS && smallest > 0; step++) {
    checkpoint();
    const before = smallest;
    smallest = Math.min(before, scoped(descend));
    if (step >= minSteps && smallest > (1 - SETTLED) * before) break;
  }
  return smallest;
}

/**
 * Plants a random solution and solves for it. If all of it comes back, no singular value is zero. What does not come
 * back lies along the smallest ones, and measures them (after Avron, Druinsky and Toledo, 2019).
 * It takes a few solves' worth of products, and never fails: what it could not find out, `rank` says.
 */
export function estimateConditioning(
  { operator, error, preconditioner, damp = 0 }: LinearSystem,
  givenIterations: number,
  seed: number,
): Conditioning {
  return scoped(() => {
    const a = tallOf(operator);
    const normal = normalOf(a);
    // Plain iterations find the largest singular value on their way.
    let largest = estimateNorm(a, preconditioner ? SETTLED / 2 : ROUGHLY, new RandomStream(seed, 'largest'));
    const negligible = nullLevel(error) * largest;
    const maxIterations =
      damp > WELL_DAMPED * largest ? Math.min(givenIterations, FEW_ITERATIONS) : givenIterations;
    const missing = whiteNoise(a.cols, 1, new RandomStream(seed, 'planted'));
    const isRecovered = (miss: Matrix): boolean => norm(miss) < RECOVERED;
    const isLost = (miss: Matrix): boolean => gainOf(a, miss) <= negligible;
    let iterations = 0;
    let leastRitzValue = Infinity;

    // A second pass starts from the first one's miss, and so gets below its rounding.
    for (let pass = 0; pass < 2 && iterations < maxIterations; pass++) {
      const steps: CgStep[] = [];
      const isEnough = (x: Matrix): boolean => {
        const miss = difference(missing, x);
        return isRecovered(miss) || (steps.length % ITERATIONS_BETWEEN_CHECKS === 0 && isLost(miss));
      };
      const { x } = conjugateGradients(normal, normal.apply(missing), {
        tolerance: ROUNDING,
        maxIterations: maxIterations - iterations,
        preconditioner,
        onIteration: ({ step }) => step && steps.push(step),
        isEnough,
      });
      addScaled(missing, -1, x);
      iterations += steps.length;
      if (!preconditioner && steps.length > 0) {
        const values = ritzValuesOf(steps.slice(0, MAX_RITZ_STEPS));
        leastRitzValue = Math.min(leastRitzValue, values[0]);
        largest = Math.max(largest, Math.sqrt(values[values.length - 1]));
      }
      if (isRecovered(missing) || isLost(missing)) break;
    }

    const start = norm(missing) > 0 ? missing : whiteNoise(a.cols, 1, new RandomStream(seed, 'descent'));
    const found = preconditioner
      ? descendToSmallest(a, preconditioner, start, isRecovered(missing) ? iterations + 1 : 0)
      : Math.sqrt(Math.max(0, leastRitzValue));
    const isWithinReach = found > Math.max(negligible, largest / MAX_CONDITION);
    if (isWithinReach && isRecovered(missing)) return { rank: 'full', largest, smallest: found };
    // Unpreconditioned steps never leave the row space, so their Ritz values are those of the rest.
    if (isWithinReach && !preconditioner && error <= NULL_SPACE_ERROR && isLost(missing))
      return { rank: 'deficient', largest, smallest: found };
    const smallest = Math.min(found, gainOf(a, start));
    if (damp > Math.max(negligible, largest / MAX_CONDITION))
      return { rank: 'full', largest, smallest: damp, leastMet: Math.max(damp, smallest) };
    return { rank: smallest > negligible ? 'unknown' : 'blurred', largest, smallest };
  });
}
