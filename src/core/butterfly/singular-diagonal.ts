import { bisectionOf } from '../kernels/blocks';
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { norm } from '../linalg/arithmetic';
import { pivotedQrInPlace } from '../linalg/qr';
import { scoped } from '../simd/scratch';

const SIDE = 64;
const PLACES = [0.1, 0.4, 0.7];
const CUTOFF = 1e-6;

/** Whether small blocks on the diagonal have far higher ranks than those far from it, as a Green's function's do. */
export function isSingularOnDiagonal(spec: KernelSpec): boolean {
  const kernel = kernelFor(spec);
  const { count } = kernel.rows;
  if (count !== kernel.cols.count || count <= 4 * SIDE) return false;
  const { rowOrder, colOrder } = bisectionOf(kernel);
  return PLACES.every((share) =>
    scoped(() => {
      const start = SIDE * Math.floor((share * count) / SIDE);
      const [near, far] = [start, (start + Math.floor(count / 2)) % (count - SIDE)].map((first) =>
        kernel.entries(rowOrder.subarray(start, start + SIDE), colOrder.subarray(first, first + SIDE)),
      );
      const truncation = { relative: CUTOFF, absolute: (CUTOFF * norm(near)) / SIDE };
      const [nearRank, farRank] = [near, far].map((block) => pivotedQrInPlace(block, truncation).rank);
      return nearRank >= Math.max(SIDE / 2, 2 * farRank);
    }),
  );
}
