// Between points and a periodic grid, with `cells` a power of two along each axis. For each axis a point has the first
// of its `width` cells in `starts`, and their weights in `weights`. With a width of 1, a point has only its one cell in the whole grid.
import { at, imaginary, madd, pair, real, swap } from './complex';

function startAt(starts: usize, axis: i32): i32 {
  return load<i32>(starts + ((<usize>axis) << 2));
}

function weightAt(weights: usize, k: i32): v128 {
  return v128.load64_splat(weights + ((<usize>k) << 3));
}

/** The entry at `factor` times z. `cross` is (−1, 1), or (1, −1) for the entry's conjugate. */
function timesEntry(factor: usize, cross: v128, z: v128): v128 {
  return madd(f64x2.mul(swap(z), cross), imaginary(factor), f64x2.mul(z, real(factor)));
}

function gatherLine(cells: i32, width: i32, start: i32, weights: usize, line: usize): v128 {
  let even = f64x2.splat(0);
  let odd = even;
  let k = 0;
  if (start + width <= cells) {
    for (let cell = at(line, start); k + 1 < width; k += 2, cell += 32) {
      even = madd(v128.load(cell), weightAt(weights, k), even);
      odd = madd(v128.load(cell, 16), weightAt(weights, k + 1), odd);
    }
  }
  for (; k < width; k++)
    even = madd(v128.load(at(line, (start + k) & (cells - 1))), weightAt(weights, k), even);
  return f64x2.add(even, odd);
}

/** Two lines at a time, which share the loads of their weights. It does not wrap around along a line. */
function gatherSquare(cells: i32, width: i32, starts: usize, weights: usize, grid: usize): v128 {
  const across = weights + ((<usize>width) << 3);
  const first = startAt(starts, 0);
  const corner = at(grid, startAt(starts, 1));
  let sum = f64x2.splat(0);
  for (let k = 0; k < width; k += 2) {
    let upper = at(corner, ((first + k) & (cells - 1)) * cells);
    let lower = at(corner, ((first + k + 1) & (cells - 1)) * cells);
    let byUpper = f64x2.splat(0);
    let byLower = byUpper;
    for (let j = 0; j < width; j++, upper += 16, lower += 16) {
      const weight = weightAt(across, j);
      byUpper = madd(v128.load(upper), weight, byUpper);
      byLower = madd(v128.load(lower), weight, byLower);
    }
    sum = madd(byUpper, weightAt(weights, k), sum);
    if (k + 1 < width) sum = madd(byLower, weightAt(weights, k + 1), sum);
  }
  return sum;
}

/** The adjoint of `gatherSquare`. */
function spreadSquare(cells: i32, width: i32, starts: usize, weights: usize, grid: usize, value: v128): void {
  const across = weights + ((<usize>width) << 3);
  const first = startAt(starts, 0);
  const corner = at(grid, startAt(starts, 1));
  for (let k = 0; k < width; k += 2) {
    let upper = at(corner, ((first + k) & (cells - 1)) * cells);
    let lower = at(corner, ((first + k + 1) & (cells - 1)) * cells);
    const byUpper = f64x2.mul(value, weightAt(weights, k));
    const byLower = k + 1 < width ? f64x2.mul(value, weightAt(weights, k + 1)) : f64x2.splat(0);
    for (let j = 0; j < width; j++, upper += 16, lower += 16) {
      const weight = weightAt(across, j);
      v128.store(upper, madd(byUpper, weight, v128.load(upper)));
      v128.store(lower, madd(byLower, weight, v128.load(lower)));
    }
  }
}

function isSquare(dimension: i32, cells: i32, width: i32, starts: usize): bool {
  return dimension == 2 && startAt(starts, 1) + width <= cells;
}

function gatherBox(
  dimension: i32,
  cells: i32,
  width: i32,
  starts: usize,
  weights: usize,
  grid: usize,
  slab: i32,
): v128 {
  const start = startAt(starts, 0);
  if (dimension == 1) return inline.always(gatherLine(cells, width, start, weights, grid));
  if (isSquare(dimension, cells, width, starts))
    return inline.always(gatherSquare(cells, width, starts, weights, grid));
  let sum = f64x2.splat(0);
  for (let k = 0; k < width; k++) {
    const inner = at(grid, ((start + k) & (cells - 1)) * slab);
    const part = gatherBox(
      dimension - 1,
      cells,
      width,
      starts + 4,
      weights + ((<usize>width) << 3),
      inner,
      slab / cells,
    );
    sum = madd(part, weightAt(weights, k), sum);
  }
  return sum;
}

function spreadLine(cells: i32, width: i32, start: i32, weights: usize, line: usize, value: v128): void {
  for (let k = 0; k < width; k++) {
    const cell = at(line, (start + k) & (cells - 1));
    v128.store(cell, madd(value, weightAt(weights, k), v128.load(cell)));
  }
}

function spreadBox(
  dimension: i32,
  cells: i32,
  width: i32,
  starts: usize,
  weights: usize,
  grid: usize,
  slab: i32,
  value: v128,
): void {
  const start = startAt(starts, 0);
  if (dimension == 1) return inline.always(spreadLine(cells, width, start, weights, grid, value));
  if (isSquare(dimension, cells, width, starts))
    return inline.always(spreadSquare(cells, width, starts, weights, grid, value));
  for (let k = 0; k < width; k++) {
    const inner = at(grid, ((start + k) & (cells - 1)) * slab);
    const part = f64x2.mul(value, weightAt(weights, k));
    spreadBox(
      dimension - 1,
      cells,
      width,
      starts + 4,
      weights + ((<usize>width) << 3),
      inner,
      slab / cells,
      part,
    );
  }
}

function slabOf(dimension: i32, cells: i32): i32 {
  return dimension == 1 ? 1 : dimension == 2 ? cells : cells * cells;
}

/** Adds diagonal·values onto the grid. With `conjugated`, the diagonal is. */
export function spreadPoints(
  count: i32,
  dimension: i32,
  cells: i32,
  width: i32,
  starts: usize,
  weights: usize,
  diagonal: usize,
  conjugated: bool,
  values: usize,
  grid: usize,
): void {
  const cross = conjugated ? pair(1, -1) : pair(-1, 1);
  if (width == 1) {
    for (; count > 0; count--, starts += 4, diagonal += 16, values += 16) {
      const cell = at(grid, load<i32>(starts));
      v128.store(
        cell,
        f64x2.add(v128.load(cell), inline.always(timesEntry(diagonal, cross, v128.load(values)))),
      );
    }
    return;
  }
  for (let j = 0; j < count; j++, starts += dimension << 2, weights += (dimension * width) << 3) {
    const value = inline.always(timesEntry(at(diagonal, j), cross, v128.load(at(values, j))));
    if (dimension == 1) inline.always(spreadLine(cells, width, startAt(starts, 0), weights, grid, value));
    else spreadBox(dimension, cells, width, starts, weights, grid, slabOf(dimension, cells), value);
  }
}

/** The adjoint's counterpart: adds diagonal·(the grid at each point) to the values. */
export function gatherPoints(
  count: i32,
  dimension: i32,
  cells: i32,
  width: i32,
  starts: usize,
  weights: usize,
  diagonal: usize,
  conjugated: bool,
  values: usize,
  grid: usize,
): void {
  const cross = conjugated ? pair(1, -1) : pair(-1, 1);
  if (width == 1) {
    for (; count > 0; count--, starts += 4, diagonal += 16, values += 16) {
      const value = inline.always(timesEntry(diagonal, cross, v128.load(at(grid, load<i32>(starts)))));
      v128.store(values, f64x2.add(v128.load(values), value));
    }
    return;
  }
  for (let j = 0; j < count; j++, starts += dimension << 2, weights += (dimension * width) << 3) {
    let sum: v128;
    if (dimension == 1) sum = inline.always(gatherLine(cells, width, startAt(starts, 0), weights, grid));
    else sum = gatherBox(dimension, cells, width, starts, weights, grid, slabOf(dimension, cells));
    const value = inline.always(timesEntry(at(diagonal, j), cross, sum));
    v128.store(at(values, j), f64x2.add(v128.load(at(values, j)), value));
  }
}
