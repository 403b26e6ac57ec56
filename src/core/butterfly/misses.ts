// Where a factorization is wrong: the rows and columns that hold far more than their share of its error.
import { mixLines } from '../kernels/direct';
import type { KernelSpec } from '../kernels/kernel';
import { addScaled } from '../linalg/arithmetic';
import { blank, placeRows, zeros } from '../linalg/matrix';
import { type LinearOperator, productWith } from '../linalg/operator';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';
import type { Comparison, Lines, Measurement } from './accuracy';
import { rowEnergies } from './heavy-lines';

/** A line fails with this many times the error that it would have if all just kept the tolerance. */
const FAILING = 3;
const MAX_FOLLOWED = 32;

/** The worst first. */
function failingIn({ compared, shares }: Comparison, tol: number): number[] {
  return [...shares.keys()]
    .filter((k) => shares[k] > (FAILING * tol) ** 2 / compared.length)
    .sort((a, b) => shares[b] - shares[a] || a - b)
    .map((k) => compared[k]);
}

/** The rows on which some columns are wrong, or for the adjoint the columns on which some rows are. */
function crossing(
  spec: KernelSpec,
  approximation: LinearOperator,
  adjoint: boolean,
  failing: readonly number[],
  allowed: number,
): number[] {
  const followed = failing.slice(0, MAX_FOLLOWED);
  if (followed.length === 0) return [];

  return scoped(() => {
    const weights = whiteNoise(followed.length, 1, new RandomStream(spec.seed, 'misses', Number(adjoint)));
    const x = placeRows(zeros(adjoint ? approximation.rows : approximation.cols, 1), followed, weights);
    const product = productWith(approximation, adjoint, x);
    const exact = mixLines(spec, adjoint, followed, weights, blank(product.rows, 1));
    const energies = rowEnergies(addScaled(product, -1, exact));
    return [...energies.keys()].filter((line) => energies[line] > allowed * followed.length);
  });
}

export function joinedLines(a: Lines, b: Lines): Lines {
  return { rows: [...new Set([...a.rows, ...b.rows])], cols: [...new Set([...a.cols, ...b.cols])] };
}

export function failingLines(
  spec: KernelSpec,
  approximation: LinearOperator,
  { check, forward, adjoint }: Measurement,
  tol: number,
): Lines {
  const seen = {
    rows: failingIn(forward, tol),
    cols: failingIn(adjoint, tol),
  };
  if (check === 'full') return seen;
  // A wrong row that was not drawn still shows in the columns that were, and they lead back to it.
  const allowed =
    ((FAILING * tol) ** 2 * Math.max(forward.energy, adjoint.energy)) /
    (approximation.rows * approximation.cols);
  return joinedLines(seen, {
    rows: crossing(spec, approximation, false, seen.cols, allowed),
    cols: crossing(spec, approximation, true, seen.rows, allowed),
  });
}

/** The error that would be left if some rows of the product were right. */
export function errorWithout({ compared, shares }: Comparison, rows: readonly number[]): number {
  const mended = new Set(rows);
  return Math.sqrt(shares.reduce((sum, share, k) => (mended.has(compared[k]) ? sum : sum + share), 0));
}
