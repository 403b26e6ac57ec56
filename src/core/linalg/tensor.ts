// Values on a grid of nodes are stored with the first axis fastest, and one grid a column.
import { machine, type Pointer } from '../simd/machine';
import { scoped } from '../simd/scratch';
import { realScratch, unitNumbers } from './arithmetic';
import { blank, colRange, copyInto, entriesOf, type Matrix } from './matrix';
import { hermitianOperator, type LinearOperator } from './operator';

/** A real, column-major matrix in the shared memory. */
export interface RealMatrix {
  readonly values: Float64Array;
  readonly rows: number;
  readonly cols: number;
}

export function transposed({ values, rows, cols }: RealMatrix): RealMatrix {
  const result = realScratch(rows * cols);
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) result[j + i * cols] = values[i + j * rows];
  return { values: result, rows: cols, cols: rows };
}

/** Applies `weights` along the axis whose neighbours lie `inner` entries apart. With a target, adds to it. */
export function alongAxis(weights: RealMatrix, inner: number, x: Matrix, target?: Matrix): Matrix {
  const y = target ?? blank((x.rows / weights.cols) * weights.rows, x.cols);
  const outer = (x.rows * x.cols) / (inner * weights.cols);
  machine().loops.contractAxis(
    inner,
    weights.rows,
    weights.cols,
    outer,
    weights.values.byteOffset,
    x.pointer,
    y.pointer,
    Number(target !== undefined),
  );
  return y;
}

export interface Modulation {
  /** One column for each slab of `width` neighbouring columns. */
  readonly waves: Matrix;
  readonly width: number;
  readonly conjugated: boolean;
}

function modulateSlabs(
  { waves, width, conjugated }: Modulation,
  x: Matrix,
  sources: Pointer,
  y: Matrix,
  targets: Pointer,
): Matrix {
  machine().loops.modulateSlabs(
    waves.rows,
    width,
    waves.cols,
    waves.pointer,
    waves.stride,
    Number(conjugated),
    x.pointer,
    sources,
    y.pointer,
    targets,
    Number(targets !== 0),
  );
  return y;
}

/** Slab g of the result is slab sources[g] of x, by default slab g, times wave g. */
export function modulated(
  modulation: Modulation,
  x: Matrix,
  sources: Pointer = 0,
  y: Matrix = blank(x.rows, modulation.width * modulation.waves.cols),
): Matrix {
  return modulateSlabs(modulation, x, sources, y, 0);
}

/** Adds slab g of x, times wave g, to slab targets[g] of y. */
export function addModulated(modulation: Modulation, x: Matrix, y: Matrix, targets: Pointer): Matrix {
  return modulateSlabs(modulation, x, 0, y, targets);
}

/** Multiplies each entry of a tightly packed block by exp(2πi t), for turns from `realScratch`. */
export function turnEntries(block: Matrix, turns: Float64Array): Matrix {
  const waves = unitNumbers(turns, block.rows, block.cols);
  return modulated({ waves, width: 1, conjugated: false }, block, 0, block);
}

/** Complex numbers, column by column, each a slow part times exp(2πi·turns). */
export interface Waves {
  readonly slow: Float64Array;
  readonly turns: Float64Array;
}

/** A block of those that `write` gives. The inner loops take the exponentials. */
export function blockOfWaves(rows: number, cols: number, write: (waves: Waves) => void): Matrix {
  const block = blank(rows, cols);
  return scoped(() => {
    const turns = realScratch(rows * cols);
    write({ slow: entriesOf(block), turns });
    return turnEntries(block, turns);
  });
}

/** The matrix with a real vector on its diagonal. The vector is asked for anew each time, as a file may move. */
export function diagonalOperator(diagonal: () => Matrix): LinearOperator {
  return hermitianOperator(diagonal().rows, (x, y) => {
    for (let col = 0; col < x.cols; col++) {
      const vector = copyInto(colRange(y, col, 1), colRange(x, col, 1));
      modulated({ waves: diagonal(), width: 1, conjugated: false }, vector, 0, vector);
    }
  });
}
