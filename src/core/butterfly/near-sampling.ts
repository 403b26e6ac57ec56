// The rows that stand for a block where its two boxes may touch.
import type { BoxPair, Kernel } from '../kernels/kernel';
import { realScratch, scaleEntries } from '../linalg/arithmetic';
import type { Matrix } from '../linalg/matrix';

/** One row on each piece near the columns, for every so many in the even sample. */
const SAMPLES_A_NEAR_ROW = 10;

/**
 * K on a sample and on the rows that are near the columns. Those are large and crowded, so each row is weighted by
 * the rows that it stands for. Columns then have about the lengths that they have in the whole block.
 */
export function sampledEntries(
  { entries, nearRows }: Kernel,
  pair: BoxPair,
  sample: Int32Array,
  cols: ArrayLike<number>,
): Matrix {
  if (!nearRows) return entries(sample, cols);
  const near = nearRows(pair, Math.max(2, Math.round(sample.length / SAMPLES_A_NEAR_ROW)));
  const rows = Int32Array.from(new Set([...sample, ...near])).sort();
  const weights = Float64Array.from(rows, (row, k) =>
    Math.sqrt(((rows[k + 1] ?? row + 1) - (rows[k - 1] ?? row - 1)) / 2),
  );
  const factors = realScratch(rows.length * cols.length);
  for (let col = 0; col < cols.length; col++) factors.set(weights, col * rows.length);
  return scaleEntries(entries(rows, cols), factors);
}
