// A block of `fio` found without its formula: from some of its columns, or from products with random vectors.

import type { ComplexArray } from '../../../../../src/core/linalg/matrix';
import { type Equation, type Mark, operand, type Span, type WorkedStep } from './equation';
import {
  leastSquares,
  identityOf,
  indices,
  pivotsOf,
  productOf,
  relativeError,
  star,
  submatrix,
  svdOf,
  withBlock,
  zerosOf,
} from './small-matrices';
import { fioTurns, positions, randomMatrix, smoothBlock, wholeMatrix } from './waves';

/** K(A, B) ≈ K(A, S)·T, with the first few pivots as S. */
export function skeletonColumns(count: number): WorkedStep {
  const block = smoothBlock(fioTurns, positions(1024, 32), indices(32, 192));
  const skeleton = pivotsOf(block, 0)
    .slice(0, count)
    .sort((a, b) => a - b);
  const columns = submatrix(block, undefined, skeleton);
  const weights = withBlock(leastSquares(columns, block), indices(count), skeleton, identityOf(count));
  const marksIn = ({ rows }: ComplexArray): Mark[] =>
    skeleton.map((col) => ({ row: 0, col, rows, cols: 1, part: 'marks' }));
  return {
    equation: [
      operand('K(A, B)', block, { marks: marksIn(block) }),
      '≈',
      operand('K(A, S)', columns),
      '×',
      operand('T', weights, { marks: marksIn(weights) }),
    ],
    readings: { count, cols: block.cols, error: relativeError(productOf(columns, weights), block) },
  };
}

const SIZE = 128;
const SIDE = 16;
const PROBES = 10;
const TOLERANCE = 1e-3;
const ROW_BOX: Span = { first: 2 * SIDE, count: SIDE, label: 'A', side: 'row' };
const COL_BOX: Span = { first: 5 * SIDE, count: SIDE, label: 'B', side: 'col' };

interface Probing {
  readonly equation: Equation;
  /** On the box that they do not vanish in. */
  readonly probes: ComplexArray;
  /** The result, on the other box. */
  readonly sample: ComplexArray;
}

function probe(name: string, a: ComplexArray, read: Span, probed: Span): Probing {
  const probes = randomMatrix(SIDE, PROBES, name);
  const padded = withBlock(zerosOf(SIZE, PROBES), indices(SIDE, probed.first), indices(PROBES), probes);
  const result = productOf(a, padded);
  const stretched = { width: 3 * PROBES };
  const mark = { row: read.first, col: 0, rows: SIDE, cols: PROBES };
  return {
    probes,
    sample: submatrix(result, indices(SIDE, read.first)),
    equation: [
      operand(name, a, {
        rowSpans: [read],
        colSpans: [probed],
        marks: [{ ...mark, col: probed.first, cols: SIDE }],
      }),
      '×',
      operand('probes', padded, stretched),
      '=',
      operand('result', result, { ...stretched, marks: [mark] }),
    ],
  };
}

/** BF Algorithm 2.1, with the core fitted to the probes already taken. */
export function probingOneBlock(): WorkedStep[] {
  const kernel = wholeMatrix(fioTurns, SIZE);
  const forward = probe('K', kernel, ROW_BOX, COL_BOX);
  const backward = probe('K*', star(kernel), COL_BOX, ROW_BOX);
  const left = svdOf(forward.sample, TOLERANCE).left;
  const right = svdOf(backward.sample, TOLERANCE).left;
  const mixtures = productOf(star(left), forward.sample);
  const core = star(leastSquares(productOf(star(forward.probes), right), star(mixtures)));
  const block = submatrix(kernel, indices(SIDE, ROW_BOX.first), indices(SIDE, COL_BOX.first));
  const readings = {
    probes: PROBES,
    rank: left.cols,
    blocks: SIZE / SIDE,
    error: relativeError(productOf(left, core, star(right)), block),
  };
  return [
    forward.equation,
    [operand('result in A', forward.sample), '≈', operand('U', left), '×', operand('weights', mixtures)],
    backward.equation,
    [
      operand('K(A, B)', block),
      '≈',
      operand('U', left),
      '×',
      operand('M', core),
      '×',
      operand('V*', star(right)),
    ],
  ].map((equation) => ({ equation, readings }));
}
