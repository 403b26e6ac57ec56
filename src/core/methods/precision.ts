// When float32 is enough, and the dense matrix that a factorization is fairly compared with.
import type { Extent } from '../butterfly/shapes';
import { ROUNDED_BYTES } from '../linalg/factor';
import { ENTRY_BYTES } from '../linalg/matrix';
import type { Target } from './method';

/** `float32` is of the stored factors alone, and `single` is of the arithmetic too. */
export type UsedPrecision = 'double' | 'float32' | 'single';

/** Rounding the factors adds about 10⁻⁷ to the error, and errors add in squares. */
const LEAST_ROUNDED_TOLERANCE = 4e-7;
/** A matrix this small has no memory worth saving, and its factors are often exact. */
const MAX_SMALL_ENTRIES = 512 ** 2;
/** A product in singles is good to about this. */
const ERROR_OF_SINGLES = 4e-7;
/** A product with K̇*K̇ in singles is about as good as factors of this tolerance. */
export const LEAST_TOLERANCE_IN_SINGLES = 1e-6;

/** A rank or an order asks for no accuracy, so it is given all that there is. */
export function roundsFactors({ precision, tol, rank, order }: Target, { rows, cols }: Extent): boolean {
  if (precision !== 'auto') return precision === 'single';
  return !(rank ?? order) && tol >= LEAST_ROUNDED_TOLERANCE && rows * cols > MAX_SMALL_ENTRIES;
}

/** Then no other build would do better. */
export function isLimitedBySingles(precision: string, tol: number, error: number): boolean {
  return precision === 'single' && tol < ERROR_OF_SINGLES && error < 2 * ERROR_OF_SINGLES;
}

export function entryBytesOf(precision: UsedPrecision): number {
  return precision === 'double' ? ENTRY_BYTES : ROUNDED_BYTES;
}

/** The memory of the factors over that of the dense matrix in the same precision, and in real numbers if it is real. */
export function shareOfDense(built: {
  bytes: number;
  rows: number;
  cols: number;
  precision: UsedPrecision;
  isReal?: boolean;
}): number {
  const entryBytes = entryBytesOf(built.precision) / (built.isReal ? 2 : 1);
  return built.bytes / (entryBytes * built.rows * built.cols);
}
