// Blocks of `ellipse2d`: their ranks beside those on a line, and how well polynomials fit them near ξ = 0.

import { chebyshevNodes } from '../../../../../src/core/butterfly/chebyshev';
import type { ComplexArray } from '../../../../../src/core/linalg/matrix';
import { indices, productOf, relativeError, star, svdOf, tabulate } from './small-matrices';
import {
  fioTurns,
  type Phase,
  polynomialsAt,
  positions,
  residualPhase,
  TURN,
  unitAt,
  waveBlock,
} from './waves';

type Point = readonly [number, number];

/** That of the kernel `ellipse2d`, with its usual s = 16. */
export const ellipseTurns: Phase<Point> = ([x1, x2], [xi1, xi2]) =>
  x1 * xi1 +
  x2 * xi2 +
  Math.hypot(
    (2 + Math.sin(TURN * x1) * Math.sin(TURN * x2)) * xi1,
    (2 + Math.cos(TURN * x1) * Math.cos(TURN * x2)) * xi2,
  ) /
    16;

function gridOf(first: readonly number[], second: readonly number[]): Point[] {
  return first.flatMap((a) => second.map((b): Point => [a, b]));
}

/** The singular values, over the largest, of a 64 × 64 block of each matrix with 4096 rows. */
export function lineAndPlane(): Record<'line' | 'plane', number[]> {
  const shares = (block: ComplexArray): number[] =>
    svdOf(block, 1e-11).values.map((value, _, all) => value / all[0]);
  const xs = positions(64, 8, 16);
  const xis = indices(8, 16);
  return {
    line: shares(waveBlock(fioTurns, positions(4096, 64, 1024), indices(64, 1024))),
    plane: shares(waveBlock(ellipseTurns, gridOf(xs, xs), gridOf(xis, xis))),
  };
}

/** A square of frequencies. */
export interface FrequencyBox {
  readonly corner: Point;
  readonly side: number;
  /** Of interpolation in it. A box that is stored densely has none. */
  readonly error?: number;
}

export interface TipErrors {
  /** The side of the square around ξ = 0 that the boxes fill. */
  readonly width: number;
  readonly boxes: readonly FrequencyBox[];
  /** The outer sides of the coronas in it. */
  readonly rings: readonly number[];
}

/** For a grid of 1024 × 1024, whose middle boxes have 32 points a side. Only those near the tip are measured. */
const BOX_SIDE = 32;
const WIDTH = 256;
const RINGS = [256, 128, 64];
const ROW_CENTRE: Point = [0.3, 0.1];

/** Against the four corners of a row box that pairs with it, where the error is largest. */
function measuredBox(corner: Point, side: number, order: number): FrequencyBox {
  const axes = corner.map((start) => ({ centre: start + side / 2, width: side }));
  const residual = residualPhase(ellipseTurns, ROW_CENTRE, [axes[0].centre, axes[1].centre]);
  const points = corner.map((start) => indices(side / 2, start, 2));
  const nodes = axes.map((axis) => [...chebyshevNodes(axis, order)]);
  const [down, across] = axes.map((axis, k) => polynomialsAt(axis, order, points[k]));
  const [first, second] = ROW_CENTRE.map((centre) => [centre - 0.5 / side, centre + 0.5 / side]);
  const errors = gridOf(first, second).map((x) => {
    const on = ([rows, cols]: number[][]): ComplexArray =>
      tabulate(rows.length, cols.length, (i, j) => unitAt(residual(x, [rows[i], cols[j]])));
    return relativeError(productOf(down, on(nodes), star(across)), on(points));
  });
  return { corner, side, error: Math.max(...errors) };
}

function cornersIn(width: number, side: number): Point[] {
  const starts = indices(width / side, -width / 2, side);
  return gridOf(starts, starts);
}

export function tipErrors(order: number, inCoronas: boolean): TipErrors {
  if (!inCoronas)
    return {
      width: WIDTH,
      rings: [],
      boxes: cornersIn(WIDTH, BOX_SIDE).map((corner) => measuredBox(corner, BOX_SIDE, order)),
    };
  const boxes = RINGS.flatMap((width) => {
    const side = Math.min(BOX_SIDE, width / 4);
    return cornersIn(width, side)
      .filter((corner) => corner.some((start) => start < -width / 4 || start >= width / 4))
      .map((corner) => measuredBox(corner, side, order));
  });
  const centre = Math.min(...RINGS) / 2;
  return {
    width: WIDTH,
    rings: RINGS,
    boxes: [...boxes, { corner: [-centre / 2, -centre / 2], side: centre }],
  };
}
