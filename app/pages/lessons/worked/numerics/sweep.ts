// Sweeping, IBF sections 4.2 and 4.3, on one block of G and the two blocks of M that feed it.

import { chebyshevNodes } from '../../../../../src/core/butterfly/chebyshev';
import { complexProduct, type ComplexArray } from '../../../../../src/core/linalg/matrix';
import type { Interval } from '../../../../../src/core/trees/tree';
import { operand, type WorkedStep } from './equation';
import {
  alongDiagonal,
  beside,
  diagonal,
  entryOf,
  productOf,
  reciprocals,
  relativeError,
  star,
  svdOf,
  tabulate,
} from './small-matrices';
import { fioTurns, polynomialsAt, positions, unitAt, waveBlock } from './waves';

const SIZE = 1024;
const ORDER = 10;
const TOLERANCE = 1e-4;
const ROW_BOX = { centre: 8.5 / 32, width: 1 / 32 };
const HALF_BOX = { centre: 8.25 / 32, width: 1 / 64 };
const PARENT_CENTRE = 224;
const COL_BOXES = [-16, 16].map((offset) => ({ centre: PARENT_CENTRE + offset, width: 32 }));
const LEAF_POINTS = 3;

const nodesIn = (box: Interval): number[] => [...chebyshevNodes(box, ORDER)];

/** From the nodes of a row box to other points in it: the oscillation is taken out, and put back. */
function interpolation(box: Interval, points: number[], frequency: number): ComplexArray {
  const nodes = nodesIn(box);
  const polynomials = polynomialsAt(box, ORDER, points);
  return tabulate(points.length, ORDER, (i, t) =>
    complexProduct(
      entryOf(polynomials, i, t),
      unitAt(fioTurns(points[i], frequency) - fioTurns(nodes[t], frequency)),
    ),
  );
}

/** a ≈ weighted·rows, where `rows` are orthonormal. */
function split(a: ComplexArray): { weighted: ComplexArray; rows: ComplexArray; values: number[] } {
  const { right, values } = svdOf(a, TOLERANCE);
  return { weighted: productOf(a, right), rows: star(right), values };
}

function chainStep(
  factors: Record<string, ComplexArray>,
  exact: ComplexArray,
  readings: WorkedStep['readings'],
): WorkedStep {
  return {
    equation: Object.entries(factors)
      .flatMap(([name, factor]) => ['×', operand(name, factor)])
      .slice(1),
    readings: { ...readings, error: relativeError(productOf(...Object.values(factors)), exact) },
  };
}

export function sweepingOneBlock(): WorkedStep[] {
  const middles = COL_BOXES.map((box) => waveBlock(fioTurns, nodesIn(ROW_BOX), nodesIn(box)));
  const middle = middles.reduce(alongDiagonal);
  const transfer = COL_BOXES.map(({ centre }) => interpolation(ROW_BOX, nodesIn(HALF_BOX), centre)).reduce(
    beside,
  );

  // C and R get the singular values whole, so that later cuts weigh each direction by its share of K.
  const parts = middles.map(split);
  const values = parts.flatMap((part) => part.values);
  const carried = parts.map(({ weighted }) => weighted).reduce(alongDiagonal);
  const shed = productOf(diagonal(values), parts.map(({ rows }) => rows).reduce(alongDiagonal));
  const rest = { M̄: reciprocals(values), 'R*': shed };
  const pushed = productOf(transfer, carried);
  const next = split(pushed);

  const atPoints = interpolation(HALF_BOX, positions(SIZE, LEAF_POINTS, SIZE / 4), PARENT_CENTRE);
  const leaf = productOf(atPoints, next.weighted);
  const inward = split(leaf);
  const exact = productOf(transfer, middle);
  const readings = {
    order: ORDER,
    tol: TOLERANCE,
    rank: parts[0].values.length,
    before: transfer.rows * transfer.cols,
    after: next.rows.rows * next.rows.cols,
    points: LEAF_POINTS,
    lost: relativeError(productOf(next.weighted, next.rows, ...Object.values(rest)), exact),
  };
  const last = chainStep({ Ū: inward.weighted, 'C″': inward.rows }, leaf, readings);
  return [
    chainStep({ G: transfer, M: middle }, exact, readings),
    chainStep({ G: transfer, C: carried, ...rest }, exact, readings),
    chainStep({ 'G C': pushed, ...rest }, exact, readings),
    chainStep({ 'C′': next.weighted, Ḡ: next.rows, ...rest }, exact, readings),
    { ...last, equation: [operand('U', atPoints), '×', operand('C′', next.weighted), '=', ...last.equation] },
  ];
}
