import { allocateFactor, blockAt, type Factor } from '../linalg/factor';
import { layoutOf, stripSizes } from '../linalg/layout';
import { colRange, copyInto } from '../linalg/matrix';
import { Arena } from '../simd/arena';
import type { Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { forStrips } from '../simd/strips';
import { indexRange } from '../trees/points';
import { kernelFor } from './catalogue';
import type { KernelSpec } from './kernel';

const fillStrips = defineLoop(
  'direct.fill',
  ({ spec, table, height }: { spec: KernelSpec; table: Pointer; height: number }, strip) => {
    const block = blockAt(table, strip);
    const rows = indexRange(strip * height, block.rows);
    forStrips(block.cols, 1024, (cols, first) =>
      copyInto(colRange(block, first, cols.length), kernelFor(spec).entries(rows, cols)),
    );
  },
);

/** The first rows of K as a factor, in strips of `height` rows. Threads share a product by its groups of strips. */
export function denseRows(
  arena: Arena,
  spec: KernelSpec,
  count: number,
  height: number,
  groupSize: number,
): Factor {
  const cols = kernelFor(spec).cols.count;
  const heights = stripSizes(count, height);
  const layout = layoutOf(heights, [cols], groupSize, (strip) => [strip, 0, 1]);
  const factor = allocateFactor(arena, layout);
  fillStrips({ spec, table: factor.table, height }, heights.length, 5 * height * cols);
  return factor;
}
