import { realScratch, scaleEntries, unitNumbers } from '../linalg/arithmetic';
import { adjoint, type Matrix } from '../linalg/matrix';
import { sumSeparable, type Terms } from '../linalg/separable';
import { scoped } from '../simd/scratch';
import { byAxis, coordinatesOf, type PointSet } from '../trees/points';
import type { Amplitude, BlockFunction, Kernel, Oscillation, Separable } from './kernel';

/** exp(2πi Φ) at any points. */
export function wavesAt(
  { dimension, phase }: Oscillation,
  rowPoints: Float64Array,
  colPoints: Float64Array,
): Matrix {
  const rows = rowPoints.length / dimension;
  const cols = colPoints.length / dimension;
  const turns = realScratch(rows * cols);
  phase(rowPoints, colPoints, turns);
  return unitNumbers(turns, rows, cols);
}

/** Φ at any points, column by column. */
export function phasesAt(
  { phase, dimension }: Oscillation,
  rowPoints: Float64Array,
  colPoints: Float64Array,
): Float64Array {
  return scoped(() => {
    const turns = realScratch((rowPoints.length * colPoints.length) / dimension ** 2);
    phase(rowPoints, colPoints, turns);
    return turns.slice();
  });
}

/** a·exp(2πi Φ) at any points. */
export function evaluate(oscillation: Oscillation, rowPoints: Float64Array, colPoints: Float64Array): Matrix {
  const block = wavesAt(oscillation, rowPoints, colPoints);
  oscillation.amplitude?.(rowPoints, colPoints, block);
  return block;
}

function realAmplitude(amplitude: BlockFunction): Amplitude {
  return (rowPoints, colPoints, block) => {
    const values = realScratch(block.rows * block.cols);
    amplitude(rowPoints, colPoints, values);
    scaleEntries(block, values);
  };
}

export function blockFunctionOf(
  { rowTerms, colTerms, rooted = 0 }: Separable,
  dimension: number,
): BlockFunction {
  const [ofRows, ofCols] = [rowTerms, colTerms].map((terms) =>
    hoisted((points) => ({ terms: terms(byAxis(points, dimension)) })),
  );
  return (rowPoints, colPoints, out) => sumSeparable(ofRows(rowPoints), ofCols(colPoints), rooted, out);
}

/** Its values on some rows and columns, from terms that are worked out once for all of them. */
function tabulatedOn(
  rows: PointSet,
  cols: PointSet,
  { rowTerms, colTerms, rooted = 0 }: Separable,
): (rowIndices: ArrayLike<number>, colIndices: ArrayLike<number>) => Float64Array {
  let tables: Terms[] | undefined;
  return (rowIndices, colIndices) => {
    tables ??= [
      rowTerms(byAxis(rows.coordinates, rows.dimension)),
      colTerms(byAxis(cols.coordinates, cols.dimension)),
    ];
    const values = realScratch(rowIndices.length * colIndices.length);
    sumSeparable(
      { terms: tables[0], indices: rowIndices },
      { terms: tables[1], indices: colIndices },
      rooted,
      values,
    );
    return values;
  };
}

/** With a real amplitude, if it has one. */
export function separableKernel(
  rows: PointSet,
  cols: PointSet,
  phase: Separable,
  amplitude?: Separable,
): Kernel {
  const { dimension } = rows;
  const turnsOn = tabulatedOn(rows, cols, phase);
  const sizesOn = amplitude && tabulatedOn(rows, cols, amplitude);
  return {
    rows,
    cols,
    entries: (rowIndices, colIndices) => {
      const block = unitNumbers(turnsOn(rowIndices, colIndices), rowIndices.length, colIndices.length);
      return sizesOn ? scaleEntries(block, sizesOn(rowIndices, colIndices)) : block;
    },
    oscillation: {
      dimension,
      phase: blockFunctionOf(phase, dimension),
      amplitude: amplitude && realAmplitude(blockFunctionOf(amplitude, dimension)),
    },
  };
}

export function oscillatoryKernel(
  rows: PointSet,
  cols: PointSet,
  given: Omit<Oscillation, 'dimension'>,
): Kernel {
  const oscillation = { ...given, dimension: rows.dimension };
  return {
    rows,
    cols,
    oscillation,
    entries: (rowIndices, colIndices) =>
      evaluate(oscillation, coordinatesOf(rows, rowIndices), coordinatesOf(cols, colIndices)),
  };
}

/** A function of each point, from its coordinates. Those that it lacks are 0. */
export function atEach(
  [first, second, third]: Terms,
  value: (x1: number, x2: number, x3: number) => number,
): Float64Array {
  const values = new Float64Array(first.length);
  for (let k = 0; k < values.length; k++)
    values[k] = value(first[k], second ? second[k] : 0, third ? third[k] : 0);
  return values;
}

/** Remembers the result for the last array that was given, as one side's points often serve for many blocks in a row. */
export function hoisted<Result>(compute: (points: Float64Array) => Result): (points: Float64Array) => Result {
  let latest: { points: Float64Array; result: Result } | undefined;
  return (points) =>
    (latest?.points === points ? latest : (latest = { points, result: compute(points) })).result;
}

export function oscillationOf({ oscillation }: Kernel): Oscillation {
  if (!oscillation) throw new Error('The kernel has no phase function.');
  return oscillation;
}

/** exp(2πi Φ) with a row for each point of one side. Seen from the columns it is conjugated. */
export function wavesSeenFrom(
  kernel: Kernel,
  side: 'row' | 'col',
  near: Float64Array,
  far: Float64Array,
): Matrix {
  return side === 'row'
    ? wavesAt(oscillationOf(kernel), near, far)
    : adjoint(wavesAt(oscillationOf(kernel), far, near));
}
