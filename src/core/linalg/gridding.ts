// Moves values between points and a periodic grid, in the inner loops.
import { machine, type Pointer } from '../simd/machine';
import type { Matrix } from './matrix';

/** Points on a grid with `cells` cells along each axis, which is a power of two. It is plain data, and crosses threads. */
export interface GriddedPoints {
  readonly count: number;
  readonly dimension: number;
  readonly cells: number;
  /** The cells that a point touches along an axis. Points that lie on the grid have 1, and no weights. */
  readonly width: number;
  /** For each point and axis: its first cell, and the weights of its cells. With a width of 1, just each point's cell. */
  readonly starts: Pointer;
  readonly weights: Pointer;
}

/** `spreadPoints` adds diagonal·values to the grid, and `gatherPoints` adds diagonal·(the grid at the points) to the values. */
export function moveValues(
  direction: 'spreadPoints' | 'gatherPoints',
  { count, dimension, cells, width, starts, weights }: GriddedPoints,
  diagonal: Matrix,
  isConjugated: boolean,
  values: Matrix,
  grid: Matrix,
): void {
  machine().loops[direction](
    count,
    dimension,
    cells,
    width,
    starts,
    weights,
    diagonal.pointer,
    Number(isConjugated),
    values.pointer,
    grid.pointer,
  );
}
