// The error of a product with K̇, against direct sums: on all rows, which reads every entry of K, or on some.
import { kernelFor } from '../kernels/catalogue';
import { directSums, directSumsBothWays } from '../kernels/direct';
import type { KernelSpec } from '../kernels/kernel';
import { difference, norm } from '../linalg/arithmetic';
import { blank, type Matrix, pickRows } from '../linalg/matrix';
import { type LinearOperator, productWith } from '../linalg/operator';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { sum } from '../numbers';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { heavyAmong, rowEnergies } from './heavy-lines';
import { NO_SPREAD, type Spread, spreadOf } from './spread';

export const SAMPLED_ROWS = 256;
/** Of a full check, and of those that follow while it is not settled. */
const FULL_VECTORS = [4, 32, 256];
const BATCH = 32;
/** A figure is far from sure if its bounds differ by this factor, and matters from this share of the tolerance. */
const UNSURE = 3;
const NEAR = 0.5;

export type Check = 'full' | 'sampled';

export interface Accuracy {
  readonly error: number;
  readonly adjointError: number;
  /** Whether the errors were measured on all rows and columns, or on some. */
  readonly check: Check;
  /** Of all checks. `buildSeconds` also counts those that a rebuild followed. */
  readonly checkSeconds: number;
}

/** Some rows and some columns of K. */
export interface Lines {
  readonly rows: readonly number[];
  readonly cols: readonly number[];
}

export const NO_LINES: Lines = { rows: [], cols: [] };

/** What one product, with K or with K*, was found to be. */
export interface Comparison {
  readonly error: number;
  /** The rows of the product that were compared, and what each adds to the square of the error. */
  readonly compared: Int32Array;
  readonly shares: Float64Array;
  /** An estimate of ‖K‖², in the Frobenius norm. */
  readonly energy: number;
  /** Where all rows were compared, so that only the draw of the vectors is left to chance. */
  readonly spread?: Spread;
}

export interface Measurement {
  readonly check: Check;
  readonly forward: Comparison;
  readonly adjoint: Comparison;
  /** K and K̇ were zero on the whole sample, which says nothing of the rest. */
  readonly isBlind: boolean;
}

export interface CheckPlan {
  readonly check: Check;
  /** From 0. Each has rows and vectors of its own, so that no rebuild is fitted to its test. */
  readonly retry: number;
  readonly isMatrixFree: boolean;
  /** Lines that failed before. A sample takes them too, or a lucky draw would pass what is known to be wrong. */
  readonly suspects: Lines;
  /** For a full check, in place of the usual few. */
  readonly vectors?: number;
}

const FIRST_SAMPLE: CheckPlan = { check: 'sampled', retry: 0, isMatrixFree: false, suspects: NO_LINES };

/** Several vectors steady the estimate and share the cost of the entries, until products cost more than those. */
function vectorsFor({ rows }: LinearOperator, isMatrixFree: boolean): number {
  return rows > 2 ** (isMatrixFree ? 13 : 17) ? 1 : 4;
}

interface Probe {
  readonly x: Matrix;
  readonly product: Matrix;
  readonly stream: RandomStream;
}

function probeOf(spec: KernelSpec, approximation: LinearOperator, adjoint: boolean, plan: CheckPlan): Probe {
  const stream = new RandomStream(spec.seed, 'error', 2 * plan.retry + Number(adjoint));
  const x = whiteNoise(
    adjoint ? approximation.rows : approximation.cols,
    vectorsFor(approximation, plan.isMatrixFree),
    stream,
  );
  return { x, stream, product: productWith(approximation, adjoint, x) };
}

/** Takes the rows as they come, which is right for a sample of rows that are much alike. */
function comparePlainly(product: Matrix, compared: Int32Array, exact: Matrix): Comparison {
  const residual = difference(pickRows(product, compared), exact);
  const size = norm(exact);
  const error = norm(residual);
  return {
    error: error === 0 ? 0 : error / size,
    compared,
    shares: rowEnergies(residual).map((energy) => energy && energy / size ** 2),
    energy: (size ** 2 * product.rows) / (compared.length * product.cols),
  };
}

/**
 * For rows of any sizes. Heavy and suspect rows count once each, and the drawn ones stand for all the others. The
 * norm comes from the whole product, corrected where it was compared, so it does not hang on which rows were drawn.
 */
function compareByWeight(
  product: Matrix,
  drawn: Int32Array,
  suspects: readonly number[],
  exactOn: (rows: Int32Array) => Matrix,
): Comparison {
  const energies = rowEnergies(product);
  const certain = new Set([...heavyAmong(energies), ...suspects]);
  const others = drawn.filter((row) => !certain.has(row));
  const compared = Int32Array.from([...certain, ...others]);
  const exact = exactOn(compared);
  const residuals = rowEnergies(difference(pickRows(product, compared), exact));
  const weight = (product.rows - certain.size) / others.length;
  const weighted = residuals.map((residual, k) => (k < certain.size ? 1 : weight) * residual);
  // What the drawn rows lack, the rows that they stand for lack too.
  rowEnergies(exact).forEach(
    (energy, k) =>
      (energies[compared[k]] =
        energy + Math.min(1, energy / residuals[k] || 0) * (weighted[k] - residuals[k])),
  );
  const total = sum(energies);
  const shares = weighted.map((residual) => residual && residual / total);
  return { error: Math.sqrt(sum(shares)), compared, shares, energy: total / product.cols };
}

function compareSample(
  spec: KernelSpec,
  approximation: LinearOperator,
  adjoint: boolean,
  plan: CheckPlan,
): Comparison {
  return scoped(() => {
    const { x, product, stream } = probeOf(spec, approximation, adjoint, plan);
    const drawn = stream.sample(product.rows, SAMPLED_ROWS);
    const exactOn = (rows: Int32Array): Matrix =>
      directSums(spec, adjoint, rows, x, blank(rows.length, x.cols));
    const comparison = spec.own
      ? compareByWeight(product, drawn, plan.suspects[adjoint ? 'cols' : 'rows'], exactOn)
      : comparePlainly(product, drawn, exactOn(drawn));
    // A K̇ of zero is wholly wrong, unless K is zero on the rows that were not drawn too.
    return comparison.energy === 0 && comparison.error === 0 ? { ...comparison, error: 1 } : comparison;
  });
}

/** The vectors come in batches, so that more of them take no more memory. */
function compareAll(spec: KernelSpec, approximation: LinearOperator, plan: CheckPlan): Comparison[] {
  const { vectors = FULL_VECTORS[0] } = plan;
  const sides = [approximation.rows, approximation.cols].map((count, side) => ({
    stream: new RandomStream(spec.seed, 'error', 2 * plan.retry + side, ...(plan.vectors ? [vectors] : [])),
    residuals: new Float64Array(count),
    energy: 0,
    spread: NO_SPREAD,
  }));
  for (let done = 0; done < vectors; done += BATCH)
    scoped(() => {
      const count = Math.min(BATCH, vectors - done);
      const x = whiteNoise(approximation.cols, count, sides[0].stream);
      const y = whiteNoise(approximation.rows, count, sides[1].stream);
      const products = [approximation.apply(x), approximation.applyAdjoint(y)];
      directSumsBothWays(spec, x, y).forEach((exact, k) => {
        const side = sides[k];
        const residual = difference(products[k], exact);
        rowEnergies(residual).forEach((energy, row) => (side.residuals[row] += energy));
        side.energy += norm(exact) ** 2;
        if (done === 0) side.spread = spreadOf(residual, exact, vectors);
      });
    });
  return sides.map(({ residuals, energy, spread }) => {
    const shares = residuals.map((residual) => residual && residual / energy);
    const compared = indexRange(0, residuals.length);
    return { error: Math.sqrt(sum(shares)), compared, shares, energy: energy / vectors, spread };
  });
}

export function sampledError(spec: KernelSpec, approximation: LinearOperator, adjoint: boolean): number {
  return compareSample(spec, approximation, adjoint, FIRST_SAMPLE).error;
}

/** Whether a sample would cost as much as all rows, so that there is no point in one. */
export function isSampleWhole(rows: number, cols: number): boolean {
  return Math.min(rows, cols) <= SAMPLED_ROWS;
}

/**
 * Measures ‖K̇g − Kg‖/‖Kg‖ for white noise g, IBF (50), and the same for K*, where `approximation` applies
 * K̇. It compares all rows if the plan asks for that, the kernel has its own product, or a side is no longer
 * than a sample. Otherwise it draws SAMPLED_ROWS rows, and can miss an error that lies in a few others. The
 * result says which check was made, and `isBlind` if the sample held only zeros. It estimates the error in
 * the Frobenius norm, and is no bound for any one vector.
 */
export function measureAccuracy(
  spec: KernelSpec,
  approximation: LinearOperator,
  plan: CheckPlan,
): Measurement {
  if (
    plan.check === 'full' ||
    kernelFor(spec).product ||
    isSampleWhole(approximation.rows, approximation.cols)
  ) {
    const [forward, adjoint] = compareAll(spec, approximation, plan);
    return { check: 'full', forward, adjoint, isBlind: false };
  }
  const [forward, adjoint] = [false, true].map((side) => compareSample(spec, approximation, side, plan));
  return { check: 'sampled', forward, adjoint, isBlind: forward.energy + adjoint.energy === 0 };
}

/**
 * The number of vectors for a further full check, if the last one may be on the wrong side of the tolerance, or has
 * a figure that matters and is far from sure. Fresh vectors are not biased by having been lucky once.
 */
export function vectorsToSettle(
  { forward, adjoint }: Measurement,
  tol: number,
  vectors = 0,
): number | undefined {
  const boundOf = (end: keyof Spread): number =>
    Math.max(...[forward, adjoint].map(({ error, spread = NO_SPREAD }) => error * spread[end]));
  const least = boundOf('least');
  const most = boundOf('most');
  const isUnsettled = (least < tol && most > tol) || (most > UNSURE * least && most > NEAR * tol);
  return isUnsettled ? FULL_VECTORS.find((count) => count > Math.max(vectors, FULL_VECTORS[0])) : undefined;
}
