// The entries of what is left of K on a piece once exp(2πi p·q) is divided out.
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { adjointTimes, multiply, realScratch, shareReals } from '../linalg/arithmetic';
import { blank, colRange, copyInto, type Matrix, rowRange, shareIndices } from '../linalg/matrix';
import { type PickedTerms, sumSeparable } from '../linalg/separable';
import { turnEntries } from '../linalg/tensor';
import { doublesAt, integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import type { Piece } from './separation';

const STRIP = 64;
const ENTRY_NANOSECONDS = 12;

/** Plain data, which crosses threads. Its columns are places among the piece's. */
export interface Remainder {
  readonly spec: KernelSpec;
  readonly rows: number;
  readonly cols: number;
  readonly columns: Pointer;
  /** The values of −p and q, axis after axis. */
  readonly p: Pointer[];
  readonly q: Pointer[];
}

/** It lasts as long as the enclosing scope. */
export function remainderOf(spec: KernelSpec, { columns, p, q }: Piece): Remainder {
  return {
    spec,
    rows: p[0].length,
    cols: columns.length,
    columns: shareIndices(columns),
    p: p.map((along) => shareReals(along.map((at) => -at)).byteOffset),
    q: q.map((along) => shareReals(along).byteOffset),
  };
}

function blockOf(remainder: Remainder, rows: Int32Array, places: Int32Array): Matrix {
  const columns = integersAt(remainder.columns, remainder.cols);
  const block = kernelFor(remainder.spec).entries(
    rows,
    places.map((place) => columns[place]),
  );
  const picked = (axes: Pointer[], count: number, indices: Int32Array): PickedTerms => ({
    terms: axes.map((pointer) => doublesAt(pointer, count)),
    indices,
  });
  const turns = realScratch(block.rows * block.cols);
  sumSeparable(
    picked(remainder.p, remainder.rows, rows),
    picked(remainder.q, remainder.cols, places),
    0,
    turns,
  );
  return turnEntries(block, turns);
}

const fillStrips = defineLoop(
  'remainder.sample',
  (args: { remainder: Remainder; rows: Pointer; cols: Pointer; target: Matrix }, strip) => {
    const { remainder, target } = args;
    const cols = integersAt(args.cols, target.cols).subarray(strip * STRIP, (strip + 1) * STRIP);
    const block = blockOf(remainder, integersAt(args.rows, target.rows), cols);
    copyInto(colRange(target, strip * STRIP, block.cols), block);
  },
);

export function entriesOn(remainder: Remainder, rows: Int32Array, cols: Int32Array): Matrix {
  const target = blank(rows.length, cols.length);
  scoped(() =>
    fillStrips(
      { remainder, target, rows: shareIndices(rows), cols: shareIndices(cols) },
      Math.ceil(cols.length / STRIP),
      ENTRY_NANOSECONDS * STRIP * rows.length,
    ),
  );
  return target;
}

/** Some columns of the remainder, or of its adjoint, and what they are multiplied by. */
export interface Mixture {
  readonly isAdjoint: boolean;
  readonly lines: Int32Array;
  readonly mix: Matrix;
}

interface MixArgs extends Omit<Mixture, 'lines'> {
  readonly remainder: Remainder;
  readonly lines: Pointer;
  readonly places: Pointer;
  readonly target: Matrix;
}

const mixStrips = defineLoop('remainder.mix', (args: MixArgs, strip) => {
  const { remainder, isAdjoint, mix, target } = args;
  const places = integersAt(args.places, target.rows).subarray(strip * STRIP, (strip + 1) * STRIP);
  const lines = integersAt(args.lines, mix.rows);
  const output = rowRange(target, strip * STRIP, places.length);
  if (isAdjoint) adjointTimes(blockOf(remainder, lines, places), mix, output);
  else multiply(blockOf(remainder, places, lines), mix, output);
});

/** The rows `places` of a mixture. */
export function mixtureOn(
  remainder: Remainder,
  { isAdjoint, lines, mix }: Mixture,
  places: Int32Array,
  target: Matrix = blank(places.length, mix.cols),
): Matrix {
  scoped(() =>
    mixStrips(
      { remainder, isAdjoint, lines: shareIndices(lines), places: shareIndices(places), mix, target },
      Math.ceil(places.length / STRIP),
      STRIP * mix.rows * (ENTRY_NANOSECONDS + mix.cols / 2),
    ),
  );
  return target;
}
