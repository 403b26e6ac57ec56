import { entriesOf } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { kernelFor } from './catalogue';
import type { KernelSpec } from './kernel';

const SAMPLED_COLUMNS = 64;

/** Whether no entry has an imaginary part: in every column of a file, and in some columns of any other kernel. */
export function hasRealEntries(spec: KernelSpec): boolean {
  const { rows, cols, entries } = kernelFor(spec);
  const all = indexRange(0, rows.count);
  const taken = spec.own?.matrix ? cols.count : SAMPLED_COLUMNS;
  return new RandomStream(spec.seed, 'real').sample(cols.count, taken).every((col) => {
    checkpoint();
    return scoped(() => entriesOf(entries(all, [col])).every((part, k) => k % 2 === 0 || part === 0));
  });
}
