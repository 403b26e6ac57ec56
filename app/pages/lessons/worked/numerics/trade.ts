// One step of the butterfly algorithm for one pair: half of the rows are traded for twice the columns.

import { operand, type WorkedStep } from './equation';
import { RANK_TOLERANCE } from './block-ranks';
import {
  alongDiagonal,
  beside,
  indices,
  productOf,
  relativeError,
  star,
  svdOf,
  withBlock,
} from './small-matrices';
import { fioTurns, positions, randomMatrix, smoothBlock, waveBlock } from './waves';

const SIZE = 1024;
/** The new block is a square of this side. */
const SIDE = 32;
const HALF = SIDE / 2;

export function tradingRowsForColumns(): WorkedStep[] {
  const xs = positions(SIZE, 2 * SIDE, 7 * SIDE);
  const xis = indices(SIDE, 6 * SIDE);
  const children = [xis.slice(0, HALF), xis.slice(HALF)];
  const halves = [xs.slice(0, SIDE), xs.slice(SIDE)];
  // A pair's coefficients are the input's components along the right singular vectors of its block.
  const [first, second] = children.map(
    (child) => svdOf(waveBlock(fioTurns, xs, child), RANK_TOLERANCE).right,
  );
  const block = waveBlock(fioTurns, halves[0], xis);
  const basis = svdOf(block, RANK_TOLERANCE).right;
  const bases = alongDiagonal(first, second);
  const transfer = productOf(star(basis), bases);
  const input = randomMatrix(SIDE, 1, 'trade');
  const known = productOf(star(bases), input);
  const found = productOf(transfer, known);
  const readings = {
    old: known.rows,
    new: found.rows,
    error: relativeError(productOf(block, basis, found), productOf(block, input)),
  };

  const room = { height: 2 * SIDE, width: 2 * SIDE };
  const tall = beside(smoothBlock(fioTurns, xs, children[0]), smoothBlock(fioTurns, xs, children[1]));
  const before = operand('this level', tall, {
    ...room,
    note: `two of ${2 * SIDE} × ${HALF}`,
    rowSpans: [{ first: 0, count: 2 * SIDE, label: 'A' }],
    colSpans: ['B₁', 'B₂'].map((label, k) => ({ first: k * HALF, count: HALF, label })),
    marks: [first, second].map(({ cols: rank }, k) => ({
      row: 0,
      col: k * HALF,
      rows: 2 * SIDE,
      cols: HALF,
      label: `rank ${rank}`,
      part: 'reads',
    })),
  });
  const square = halves.reduce(
    (all, half, k) =>
      withBlock(all, indices(SIDE, k * SIDE), indices(SIDE), smoothBlock(fioTurns, half, xis)),
    tall,
  );
  const after = operand('next level', square, {
    ...room,
    note: `two of ${SIDE} × ${SIDE}`,
    rowSpans: ['A′', 'A″'].map((label, k) => ({ first: k * SIDE, count: SIDE, label })),
    colSpans: [{ first: 0, count: SIDE, label: 'B′' }],
    marks: [{ row: 0, col: 0, rows: SIDE, cols: SIDE, label: `rank ${basis.cols}`, part: 'writes' }],
  });
  return [
    [before],
    [before, '→', after],
    [
      operand('(A′, B′)', found, { note: `${found.rows} new` }),
      '=',
      operand('small matrix', transfer),
      '×',
      operand('(A, B₁), (A, B₂)', known, {
        note: `${known.rows} old`,
        marks: [first, second].map(({ cols: rows }, k) => ({ row: k * first.cols, col: 0, rows, cols: 1 })),
      }),
    ],
  ].map((equation) => ({ equation, readings }));
}
