// exp(2πi p·q) for any two sets of points p and q, as: spread onto a grid, one FFT, gather from the grid.
//
// `layOutGrid` chooses the grid for a tolerance and allocates nothing, so that a caller can refuse one that is
// too large. `planNufft` then prepares it.
//
// Error: rounding alone if both sets lie on the grid. Otherwise that of the window, which gains about a digit
// for each cell of its width (window.ts), and is made wide enough for the tolerance, up to 16 cells.
import { realScratch } from '../linalg/arithmetic';
import { twiddlesOf } from '../linalg/fft';
import type { GriddedPoints } from '../linalg/gridding';
import type { Terms } from '../linalg/separable';
import type { Arena } from '../simd/arena';
import { doublesAt, integersAt, type Pointer } from '../simd/machine';
import { widthFor, windowAt, windowTransform } from './window';

/** Where one side's points lie on the grid, in cells, and whether that is between its nodes. */
interface Placement {
  readonly positions: Terms;
  readonly isSpread: boolean;
  /** Where the other side is spread: the frequencies at which its window damps these points, in turns a cell. */
  readonly frequencies?: Terms;
}

export interface GridLayout {
  /** Along each axis; a power of two. */
  readonly cells: number;
  readonly width: number;
  /** The points, moved to lie around 0. The transform is exp(2πi p·q) for these. */
  readonly p: Terms;
  readonly q: Terms;
  readonly rows: Placement;
  readonly cols: Placement;
}

interface Axis {
  readonly centred: Float64Array;
  readonly reach: number;
  /** Where every point is a whole multiple of it. */
  readonly spacing?: number;
}

/** Points count as a grid if they are this near to one, in spacings, and fill this share of it. */
const ON_GRID = 1e-9;
const LEAST_FILLED = 0.25;
/** Closer values than this share of their range are one value, rounded in two ways. */
const SAME_VALUE = 1e-11;

function axisOf(values: Float64Array): Axis {
  const sorted = values.slice().sort();
  const low = sorted[0];
  const range = sorted[sorted.length - 1] - low;
  let gap = range;
  let distinct = 1;
  for (let k = 1; k < sorted.length; k++) {
    const step = sorted[k] - sorted[k - 1];
    if (step <= SAME_VALUE * range) continue;
    distinct++;
    gap = Math.min(gap, step);
  }
  const steps = Math.round(range / gap);
  const spacing = range / steps;
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < ON_GRID;
  const isGrid =
    range > 0 &&
    LEAST_FILLED * steps <= distinct &&
    values.every((value) => isWhole((value - low) / spacing));
  const centre = low + (isGrid ? spacing * Math.ceil(steps / 2) : range / 2);
  return {
    centred: values.map((value) => value - centre),
    reach: centre - low,
    spacing: isGrid ? spacing : undefined,
  };
}

const cellsFor = (count: number): number => 2 ** Math.ceil(Math.log2(Math.max(1, count)) - 1e-9);
const spacingsOf = (axes: Axis[]): number[] | undefined =>
  axes.every(({ spacing }) => spacing) ? axes.map(({ spacing = 0 }) => spacing) : undefined;
const scaledBy = (axes: Axis[], factorOf: (axis: number) => number): Terms =>
  axes.map(({ centred }, axis) => {
    const factor = factorOf(axis);
    return centred.map((value) => value * factor);
  });

/** One side has whole multiples of `spacings` as its frequencies, or is first spread onto those. The other is gathered. */
function oversampled(
  modes: Axis[],
  spacings: number[],
  isSpread: boolean,
  points: Axis[],
  width: number,
): { cells: number; modes: Placement; points: Placement } {
  const highest =
    Math.max(...modes.map(({ reach }, axis) => reach / spacings[axis])) + (isSpread ? width / 2 : 0);
  const cells = cellsFor(Math.max(4 * highest, 2 * width));
  return {
    cells,
    modes: {
      positions: scaledBy(modes, (axis) => 1 / spacings[axis]),
      isSpread,
      frequencies: isSpread ? undefined : scaledBy(modes, (axis) => 1 / (spacings[axis] * cells)),
    },
    points: {
      positions: scaledBy(points, (axis) => spacings[axis] * cells),
      isSpread: true,
      frequencies: isSpread ? scaledBy(points, (axis) => spacings[axis]) : undefined,
    },
  };
}

/** The cheapest that the points allow: a plain FFT, or a nonuniform one of type 2, 1 or 3. It allocates no grid. */
export function layOutGrid(rowPoints: Terms, colPoints: Terms, tolerance: number): GridLayout {
  const rows = rowPoints.map(axisOf);
  const cols = colPoints.map(axisOf);
  const rowSpacings = spacingsOf(rows);
  const colSpacings = spacingsOf(cols);
  const width = widthFor(tolerance);
  const common = { width, p: rows.map(({ centred }) => centred), q: cols.map(({ centred }) => centred) };
  if (rowSpacings && colSpacings) {
    const periods = rowSpacings.map((spacing, axis) => 1 / (spacing * colSpacings[axis]));
    const cells = cellsFor(periods[0]);
    const isFilled = cells ** rows.length <= 4 * Math.max(rowPoints[0].length, colPoints[0].length);
    const onGrid = (axes: Axis[], spacings: number[]): Placement => ({
      positions: scaledBy(axes, (axis) => 1 / spacings[axis]),
      isSpread: false,
    });
    if (isFilled && periods.every((period) => Math.abs(period - cells) < ON_GRID))
      return { ...common, cells, rows: onGrid(rows, rowSpacings), cols: onGrid(cols, colSpacings) };
  }
  if (rowSpacings && !colSpacings) {
    const { cells, modes, points } = oversampled(rows, rowSpacings, false, cols, width);
    return { ...common, cells, rows: modes, cols: points };
  }
  // The rows' frequencies must stay within a quarter of a turn a cell.
  const spacings =
    colSpacings ?? rows.map(({ reach }, axis) => (reach > 0 ? 1 / (4 * reach) : cols[axis].reach || 1));
  const { cells, modes, points } = oversampled(cols, spacings, !colSpacings, rows, width);
  return { ...common, cells, rows: points, cols: modes };
}

/** For the rows −count/2 … count/2 − 1, where `count` is a power of two, and any columns, which stay where they are. */
export function layOutWaves(turns: Float64Array, count: number, tolerance: number): GridLayout {
  const width = widthFor(tolerance);
  const waves = new Float64Array(count).map((_, k) => k - count / 2);
  const { cells, modes, points } = oversampled(
    [{ centred: waves, reach: count / 2 }],
    [1],
    false,
    [{ centred: turns, reach: 1 }],
    width,
  );
  return { width, cells, p: [waves], q: [turns], rows: modes, cols: points };
}

/** About what one transform takes: the FFT, and a visit to each cell that a point touches. */
export function nanosecondsOf({ cells, width, rows, cols }: GridLayout): number {
  const dimension = rows.positions.length;
  const visits = ({ positions, isSpread }: Placement): number =>
    positions[0].length * (isSpread ? 8 + 0.6 * width ** dimension : 2);
  return 0.7 * cells ** dimension * Math.log2(cells ** dimension) + visits(rows) + visits(cols);
}

/** Plain data, which crosses threads. */
export interface Nufft {
  readonly rows: GriddedPoints;
  readonly cols: GriddedPoints;
  readonly twiddles: Pointer;
  /** Where both sides are spread: a real factor for each cell of the columns' grid, which undoes the rows' window. */
  readonly undamping?: Pointer;
  readonly bytes: number;
  readonly nanoseconds: number;
}

function griddedPoints(
  arena: Arena,
  { positions, isSpread }: Placement,
  { cells, width }: GridLayout,
): GriddedPoints {
  const dimension = positions.length;
  const count = positions[0].length;
  const wrapped = (cell: number): number => cell - cells * Math.floor(cell / cells);
  if (!isSpread) {
    const cellOfPoint = positions[0].map((_, k) =>
      positions.reduce((cell, along) => cell * cells + wrapped(Math.round(along[k])), 0),
    );
    return { count, dimension, cells, width: 1, starts: arena.storeIntegers(cellOfPoint), weights: 0 };
  }
  const starts = arena.allocate(4 * count * dimension);
  const weights = arena.allocate(8 * count * dimension * width);
  const firstCells = integersAt(starts, count * dimension);
  const windows = doublesAt(weights, count * dimension * width);
  for (let k = 0; k < count * dimension; k++) {
    const position = positions[k % dimension][Math.floor(k / dimension)];
    const first = Math.ceil(position - width / 2);
    firstCells[k] = wrapped(first);
    for (let j = 0; j < width; j++) windows[k * width + j] = windowAt(width, first + j - position);
  }
  return { count, dimension, cells, width, starts, weights };
}

function undampingOf({ cells, width, p }: GridLayout): Float64Array {
  const transform = windowTransform(width);
  const along = Float64Array.from({ length: cells }, (_, cell) => {
    const frequency = Math.min(cell, cells - cell) / cells;
    return frequency <= 0.25 ? 1 / transform(frequency) : 0;
  });
  return new Float64Array(cells ** p.length).map((_, cell) =>
    p.reduce((product, __, axis) => product * along[Math.floor(cell / cells ** axis) % cells], 1),
  );
}

export function planNufft(arena: Arena, layout: GridLayout): Nufft {
  const rows = griddedPoints(arena, layout.rows, layout);
  const cols = griddedPoints(arena, layout.cols, layout);
  const undamping = layout.rows.isSpread && layout.cols.isSpread ? undampingOf(layout) : undefined;
  const bytesOf = ({ count, dimension, width }: GriddedPoints): number =>
    count * (width > 1 ? dimension * (4 + 8 * width) : 4);
  return {
    rows,
    cols,
    twiddles: arena.storeDoubles(twiddlesOf(layout.cells)),
    undamping: undamping && arena.storeDoubles(undamping),
    bytes: bytesOf(rows) + bytesOf(cols) + 16 * layout.cells + (undamping?.byteLength ?? 0),
    nanoseconds: nanosecondsOf(layout),
  };
}

/** What one side's values must be multiplied by to undo the other's window, from `realScratch`. */
export function correctionsOf({ positions, frequencies = [] }: Placement, width: number): Float64Array {
  const transform = windowTransform(width);
  const corrections = realScratch(positions[0].length).fill(1);
  for (const along of frequencies)
    for (let k = 0; k < along.length; k++) corrections[k] /= transform(along[k]);
  return corrections;
}
