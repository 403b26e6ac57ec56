// Real float32 matrices, for networks. They are stored row by row with no gaps, and their width is a multiple of 4.
import type { Arena } from '../simd/arena';
import { integersAt, machine, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped, scratch } from '../simd/scratch';
import { realScratch } from './arithmetic';

const BYTES = 4;
const PANEL_BYTES = 8192;
/** A block of rows of this height stays in the second cache. */
const BLOCK_ROWS = 128;
const PRODUCTS_PER_NANOSECOND = 20;

export interface Singles {
  readonly pointer: Pointer;
  readonly rows: number;
  readonly cols: number;
}

export function numbersOf({ pointer, rows, cols }: Singles): Float32Array {
  return new Float32Array(machine().doubles.buffer, pointer, rows * cols);
}

/** In scratch memory, with any contents. */
export function blankSingles(rows: number, cols: number): Singles {
  return { pointer: scratch(BYTES * rows * cols), rows, cols };
}

export function zeroSingles(rows: number, cols: number, arena?: Arena): Singles {
  const a = arena ? { pointer: arena.allocate(BYTES * rows * cols), rows, cols } : blankSingles(rows, cols);
  numbersOf(a).fill(0);
  return a;
}

/** The numbers from place `start` on, in another shape. */
export function partOf({ pointer }: Singles, start: number, rows: number, cols: number): Singles {
  return { pointer: pointer + BYTES * start, rows, cols };
}

/** A table of distances in bytes. */
export interface Offsets {
  readonly pointer: Pointer;
  readonly count: number;
}

/** A count of places, and the numbers between neighbours. With a negative step it runs back to 0. */
export type Axis = readonly [count: number, step: number];

/** Every sum of one place on each axis, the last axis fastest. */
export function offsets(...axes: Axis[]): Offsets {
  const count = axes.reduce((product, [places]) => product * places, 1);
  const pointer = scratch(BYTES * count);
  const table = integersAt(pointer, count);
  table[0] = axes.reduce((start, [places, step]) => start + BYTES * (places - 1) * Math.max(0, -step), 0);
  let filled = 1;
  for (const [places, step] of axes.toReversed()) {
    for (let k = filled; k < places * filled; k++) table[k] = table[k - filled] + BYTES * step;
    filled *= places;
  }
  return { pointer, count };
}

/** A matrix whose entry (i, j) lies rows[i] + cols[j] after the pointer, such as the overlapping patches of an image. */
export interface Gathered {
  readonly pointer: Pointer;
  readonly rows: Offsets;
  readonly cols: Offsets;
}

/** `stride` is the numbers from one row to the next. */
export function gathered({ pointer, rows, cols }: Singles, stride: number = cols): Gathered {
  return { pointer, rows: offsets([rows, stride]), cols: offsets([cols, 1]) };
}

export function flipped({ pointer, rows, cols }: Gathered): Gathered {
  return { pointer, rows: cols, cols: rows };
}

const multiplyBlocks = defineLoop(
  'singles.multiply',
  ({ a, b, y, height }: { a: Gathered; b: Gathered; y: Singles; height: number }, block) =>
    machine().loops.multiplyGathered(
      Math.min(height, y.rows - block * height),
      y.cols,
      a.cols.count,
      a.pointer,
      a.rows.pointer + BYTES * block * height,
      a.cols.pointer,
      b.pointer,
      b.rows.pointer,
      b.cols.pointer,
      scratch(PANEL_BYTES),
      y.pointer + BYTES * block * height * y.cols,
    ),
);

/** y = a·b, where b has a multiple of 8 columns. Each entry is summed in the same order on any number of threads. */
export function multiplyGathered(
  a: Gathered,
  b: Gathered,
  y: Singles = blankSingles(a.rows.count, b.cols.count),
): Singles {
  const isLong = a.cols.count > y.cols;
  const height = Math.min(BLOCK_ROWS, isLong ? 4 * Math.ceil(y.rows / 8) : y.rows);
  const cost = (height * y.cols * a.cols.count) / PRODUCTS_PER_NANOSECOND;
  multiplyBlocks({ a, b, y, height }, Math.ceil(y.rows / height), cost);
  return y;
}

/** Σ a and Σ a·b down each column, in scratch memory. */
export function sumColumns(a: Singles, b: Singles): { sums: Float64Array; products: Float64Array } {
  const sums = realScratch(a.cols).fill(0);
  const products = realScratch(a.cols).fill(0);
  machine().loops.sumColumns(a.rows, a.cols, a.pointer, b.pointer, sums.byteOffset, products.byteOffset);
  return { sums, products };
}

export type Combination = (col: number) => readonly [timesA: number, timesB: number, plus: number];

/** y = max(floor, α·a + β·b + γ), with α, β and γ chosen by column. y may be a or b. */
export function combineColumns(
  y: Singles,
  a: Singles,
  b: Singles,
  combination: Combination,
  floor = -Infinity,
): Singles {
  scoped(() => {
    const factors = blankSingles(3, y.cols);
    const numbers = numbersOf(factors);
    for (let col = 0; col < y.cols; col++)
      combination(col).forEach((factor, row) => (numbers[row * y.cols + col] = factor));
    machine().loops.combineColumns(y.rows, y.cols, a.pointer, b.pointer, factors.pointer, floor, y.pointer);
  });
  return y;
}

export function keepWherePositive(a: Singles, gate: Singles): void {
  machine().loops.keepWherePositive(a.rows * a.cols, a.pointer, gate.pointer);
}

/** y += a·b, entry by entry. */
export function addEntryProducts(y: Singles, a: Singles, b: Singles): void {
  machine().loops.addEntryProducts(y.rows * y.cols, a.pointer, b.pointer, y.pointer);
}
