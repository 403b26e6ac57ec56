import { blank, entriesOf } from '../linalg/matrix';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';
import { kernelFor } from './catalogue';
import { directSums } from './direct';
import type { KernelSpec } from './kernel';

/** Most complex kernels show it on the first few. */
const SAMPLED_ROWS = { first: 3, later: 64 };

/** Whether K takes a real vector to a real one: on every row of a file, and on some rows of any other kernel. */
export function hasRealEntries(spec: KernelSpec): boolean {
  const { rows, cols } = kernelFor(spec);
  const stream = new RandomStream(spec.seed, 'real');
  return scoped(() => {
    const x = whiteNoise(cols.count, 1, stream);
    const parts = entriesOf(x);
    for (let k = 1; k < parts.length; k += 2) parts[k] = 0;
    return [SAMPLED_ROWS.first, spec.own?.matrix ? rows.count : SAMPLED_ROWS.later].every((count) => {
      const drawn = stream.sample(rows.count, count);
      const sums = entriesOf(directSums(spec, false, drawn, x, blank(drawn.length, 1)));
      return sums.every((part, k) => k % 2 === 0 || part === 0);
    });
  });
}
