import { norm, scale } from '../linalg/arithmetic';
import { copy, toArray, type Complex, type ComplexArray, type Matrix } from '../linalg/matrix';
import { largestSize } from '../numbers';
import { scoped } from '../simd/scratch';
import { measureModelError } from './apply-model';
import { scaleModel, type Model } from './model';
import { recoverBp } from './recover-bp';
import { recoverBpbp } from './recover-bpbp';
import { randomTaps, tabulated } from './targets';

/** What the algebraic route may leave, relatively. */
const ACCEPTED = 1e-5;

function padded({ rows, cols, data }: ComplexArray, size: number): ComplexArray {
  return rows === size && cols === size
    ? { rows, cols, data }
    : tabulated(size, (i, j) =>
        i < rows && j < cols ? [data[2 * (i + j * rows)], data[2 * (i + j * rows) + 1]] : [0, 0],
      );
}

/** A circulant that has the matrix as its corner, if its diagonals are constant: Learned A.5. The free entries are random. */
function enclosingCirculant({ rows, cols, data }: ComplexArray, size: number): ComplexArray | undefined {
  const largest = largestSize(data);
  for (let j = 1; j < cols; j++)
    for (let k = 2 * (1 + j * rows); k < 2 * (j + 1) * rows; k++)
      if (Math.abs(data[k] - data[k - 2 * (rows + 1)]) > 1e-12 * largest) return undefined;
  const entry = (i: number, j: number): Complex => [data[2 * (i + j * rows)], data[2 * (i + j * rows) + 1]];
  const filler = randomTaps(size, 1, 0);
  return tabulated(size, (i, j) => {
    const lag = (i - j + size) % size;
    if (lag < rows) return entry(lag, 0);
    if (size - lag < cols) return entry(0, size - lag);
    return [largest * filler[lag], 0];
  });
}

/**
 * Finds an exact model from the target's entries alone, with no training. `size` is a power of two that holds
 * the target, which is padded with zeros. It tries BP, then BPBP, then for a Toeplitz matrix a BPBP of twice
 * the size (Learned A.5), and returns the first whose relative error over all entries is below ACCEPTED. It
 * returns nothing if none is. That does not prove that no such form exists: the searches are bounded, and
 * noise or degenerate blocks defeat them.
 */
export function recoverExactly(target: Matrix, size: number): Model | undefined {
  const unit = norm(target) / Math.sqrt(size) || 1;
  const array = scoped(() => toArray(scale(copy(target), 1 / unit)));
  const attempts = [
    (): Model | undefined => recoverBp(padded(array, size)),
    (): Model | undefined => recoverBpbp(padded(array, size)),
    (): Model | undefined => {
      const circulant = enclosingCirculant(array, 2 * size);
      return circulant && recoverBpbp(circulant);
    },
  ];
  for (const attempt of attempts) {
    const found = attempt();
    const model = found && scaleModel({ ...found, rows: target.rows, cols: target.cols }, unit);
    if (model && measureModelError(model, target).relativeError < ACCEPTED) return model;
  }
  return undefined;
}
