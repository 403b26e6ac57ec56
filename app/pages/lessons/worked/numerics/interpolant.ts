// One block of `fio`, interpolated in ξ at Chebyshev nodes.

import { chebyshevNodes } from '../../../../../src/core/butterfly/chebyshev';
import type { ComplexArray } from '../../../../../src/core/linalg/matrix';
import { operand, type WorkedStep } from './equation';
import { entryOf, indices, productOf, relativeError, star } from './small-matrices';
import { fioTurns, polynomialsAt, positions, residualPhase, waveBlock } from './waves';

const SIZE = 1024;
const SIDE = 32;
/** Where the speed changes fastest, so that this is the hardest block. */
const XS = positions(SIZE, SIDE);
const BOX = { centre: 208, width: SIDE };
const FIRST_FREQUENCY = BOX.centre - SIDE / 2;
const SAMPLES_PER_COLUMN = 8;

const residual = residualPhase(fioTurns, SIDE / 2 / SIZE, BOX.centre);

type Curve = (readonly [xi: number, realPart: number])[];

/** Along the block's first row, between its columns too. */
export function interpolatedRow(order: number): Record<'entries' | 'smooth' | 'polynomial' | 'nodes', Curve> {
  const xis = indices(SAMPLES_PER_COLUMN * SIDE + 1, FIRST_FREQUENCY, 1 / SAMPLES_PER_COLUMN);
  const nodes = [...chebyshevNodes(BOX, order)];
  const row = XS.slice(0, 1);
  const atNodes = waveBlock(residual, row, nodes);
  const curve = (values: ComplexArray, along = xis): Curve =>
    along.map((xi, k) => [xi, entryOf(values, 0, k)[0]]);
  return {
    entries: curve(waveBlock(fioTurns, row, xis)),
    smooth: curve(waveBlock(residual, row, xis)),
    polynomial: curve(productOf(atNodes, star(polynomialsAt(BOX, order, xis)))),
    nodes: curve(atNodes, nodes),
  };
}

export function interpolatedBlock(order: number): WorkedStep {
  const xis = indices(SIDE, FIRST_FREQUENCY);
  const smooth = waveBlock(residual, XS, xis);
  const atNodes = waveBlock(residual, XS, [...chebyshevNodes(BOX, order)]);
  const polynomials = star(polynomialsAt(BOX, order, xis));
  return {
    equation: [
      operand('smooth part', smooth),
      '≈',
      operand('at nodes', atNodes),
      '×',
      operand('polynomials', polynomials),
    ],
    readings: { order, error: relativeError(productOf(atNodes, polynomials), smooth) },
  };
}
