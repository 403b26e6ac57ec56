import { machine, type Pointer } from '../simd/machine';
import { scratch } from '../simd/scratch';

/** The values of a few functions at some points: one array for each function. */
export type Terms = readonly Float64Array[];

/** Terms, at the points with these indices or else at all of theirs. */
export interface PickedTerms {
  readonly terms: Terms;
  readonly indices?: ArrayLike<number>;
}

function gather(
  { terms, indices }: PickedTerms,
  count: number,
  pointStep: number,
  termStep: number,
  room: number,
): Pointer {
  const pointer = scratch(8 * room);
  const { doubles } = machine();
  for (let k = 0; k < terms.length; k++) {
    const values = terms[k];
    for (let i = 0, to = (pointer >>> 3) + k * termStep; i < count; i++, to += pointStep)
      doubles[to] = values[indices ? indices[i] : i];
  }
  return pointer;
}

/** Fills `out`, from `realScratch`, with the sum of row terms times column terms. The first `rooted` lie under a square root. */
export function sumSeparable(rows: PickedTerms, cols: PickedTerms, rooted: number, out: Float64Array): void {
  const height = (rows.indices ?? rows.terms[0]).length;
  const width = (cols.indices ?? cols.terms[0]).length;
  const padded = (height + 7) & ~7;
  const count = rows.terms.length;
  machine().loops.sumSeparable(
    height,
    width,
    count,
    rooted,
    gather(rows, height, 1, padded, padded * count),
    gather(cols, width, count, 1, width * count),
    out.byteOffset,
  );
}
