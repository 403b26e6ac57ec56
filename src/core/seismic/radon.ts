// The hyperbolic Radon transform by the butterfly algorithm, after Hu, Fomel, Demanet and Ying (2013). Both
// sides are grids, so a leaf is interpolated one axis at a time, and costs little however many points it has.
//
// `radonByButterfly` gives the real part of K·spectra for the kernel `hyperbolic`, with `count` lines of
// `length` times, in scratch memory. Each axis of each side is an even grid on [0, 1).
//
// Error: that of interpolation alone, as in butterfly/matrix-free.ts, so it is set by the plan's order and
// boxes. The caller measures it.
import type { Side } from '../butterfly/butterfly';
import { chebyshevNodes, lagrangeMatrix } from '../butterfly/chebyshev';
import { crossLevels } from '../butterfly/matrix-free';
import { kernelFor } from '../kernels/catalogue';
import { realScratch } from '../linalg/arithmetic';
import {
  blank,
  clear,
  colRange,
  copy,
  copyInto,
  entriesOf,
  type Matrix,
  matrixAt,
  rowRange,
} from '../linalg/matrix';
import { sumSeparable, type Terms } from '../linalg/separable';
import { alongAxis, type RealMatrix, transposed, turnEntries } from '../linalg/tensor';
import { withArena } from '../simd/arena';
import { defineLoop } from '../simd/parallel';
import { partStart } from '../trees/bisection';
import { occupiedLevels } from '../trees/occupied';
import { buildTree, leafOf } from '../trees/tree';
import { keepRealParts, lineOf, type Lines, zeroLines } from './gather';

/** The parameters of the kernel `hyperbolic`, and a butterfly for it. */
export interface RadonPlan {
  readonly params: Readonly<Record<'cycles' | 'slope' | 'delay' | 'near', number>>;
  /** There are 2 to this power boxes along each axis. */
  readonly depth: number;
  readonly order: number;
}

/** One box along an axis of the unit square, which has `count` even points. */
interface Span {
  readonly first: number;
  readonly points: Float64Array;
  readonly nodes: Float64Array;
  readonly toPoints: RealMatrix;
}

function spanOf({ depth, order }: RadonPlan, count: number, box: number): Span {
  const first = partStart(count, depth, box);
  const points = new Float64Array(partStart(count, depth, box + 1) - first).map(
    (_, k) => (first + k) / count,
  );
  const interval = { centre: (box + 0.5) / 2 ** depth, width: 1 / 2 ** depth };
  const values = lagrangeMatrix(interval, order, points, realScratch(points.length * order));
  return {
    first,
    points,
    nodes: chebyshevNodes(interval, order),
    toPoints: { values, rows: points.length, cols: order },
  };
}

/** Multiplies values on a grid by the wave that the centre of the other side's square gives them, or with sign −1 its conjugate. */
function withCarrier(
  { params }: RadonPlan,
  side: Side,
  sign: number,
  block: Matrix,
  [firsts, seconds]: Terms,
): Matrix {
  const { cycles, slope, delay, near } = params;
  const rate = side === 'row' ? cycles / 2 : sign * cycles;
  const rows =
    side === 'row' ? [firsts.map((time) => (rate * (delay + time)) ** 2), firsts.map(() => 1)] : [firsts];
  const cols =
    side === 'row'
      ? [seconds.map(() => 1), seconds.map((slowness) => (rate * slope * slowness * (near + 0.5)) ** 2)]
      : [seconds.map((offset) => rate * Math.hypot(delay + 0.5, slope * 0.5 * (near + offset)))];
  const turns = realScratch(firsts.length * seconds.length);
  sumSeparable({ terms: rows }, { terms: cols }, side === 'row' ? 2 : 0, turns);
  if (side === 'row' && sign < 0) turns.forEach((turn, k) => (turns[k] = -turn));
  return turnEntries(block, turns);
}

/** Applies `weights` along each row. */
function alongRows(weights: RealMatrix, { pointer, rows, cols }: Matrix): Matrix {
  return matrixAt(alongAxis(weights, rows, matrixAt(pointer, rows * cols, 1)).pointer, rows, weights.rows);
}

function coefficientsOf(plan: RadonPlan, all: Matrix, first: number, second: number): Matrix {
  const leaf = leafOf(
    { dimension: 2, count: 1, coordinates: Float64Array.of(first, second), low: 0, width: 2 ** plan.depth },
    0,
    plan.depth,
  );
  return matrixAt(colRange(all, leaf, 1).pointer, plan.order, plan.order);
}

/** From the spectra of one box of traces to equivalent sources at the nodes of its leaves. */
const enterLeaves = defineLoop(
  'seismic.enter',
  ({ plan, spectra, coefficients }: { plan: RadonPlan; spectra: Matrix; coefficients: Matrix }, box) => {
    const offsets = spanOf(plan, spectra.cols, box);
    if (offsets.points.length === 0) return;
    const frequencies = new Float64Array(spectra.rows).map((_, k) => k / spectra.rows);
    const traces = copy(colRange(spectra, offsets.first, offsets.points.length));
    const waves = withCarrier(plan, 'col', 1, traces, [frequencies, offsets.points]);
    const strip = alongRows(transposed(offsets.toPoints), waves);
    for (let other = 0; other < 2 ** plan.depth; other++) {
      const { first, points, nodes, toPoints } = spanOf(plan, spectra.rows, other);
      if (points.length === 0) continue;
      const sources = alongAxis(transposed(toPoints), 1, copy(rowRange(strip, first, points.length)));
      copyInto(
        coefficientsOf(plan, coefficients, other, box),
        withCarrier(plan, 'col', -1, sources, [nodes, offsets.nodes]),
      );
    }
  },
);

/** From the values at the nodes of one box of slownesses to its lines of the panel. */
const leaveLeaves = defineLoop(
  'seismic.leave',
  ({ plan, panel, coefficients }: { plan: RadonPlan; panel: Lines; coefficients: Matrix }, box) => {
    const slownesses = spanOf(plan, panel.count, box);
    if (slownesses.points.length === 0) return;
    const strip = blank(panel.length, plan.order);
    for (let other = 0; other < 2 ** plan.depth; other++) {
      const { first, points, nodes, toPoints } = spanOf(plan, panel.length, other);
      const atNodes = copy(coefficientsOf(plan, coefficients, other, box));
      const smooth = withCarrier(plan, 'row', -1, atNodes, [nodes, slownesses.nodes]);
      if (points.length > 0) copyInto(rowRange(strip, first, points.length), alongAxis(toPoints, 1, smooth));
    }
    const times = new Float64Array(panel.length).map((_, k) => k / panel.length);
    const values = alongRows(slownesses.toPoints, strip);
    const parts = entriesOf(withCarrier(plan, 'row', 1, values, [times, slownesses.points]));
    for (let line = 0; line < values.cols; line++)
      keepRealParts(parts.subarray(2 * line * panel.length), lineOf(panel, slownesses.first + line));
  },
);

export function radonByButterfly(plan: RadonPlan, spectra: Matrix, length: number, count: number): Lines {
  const panel = zeroLines(length, count);
  const boxes = 2 ** plan.depth;
  const spec = { id: 'hyperbolic', n: boxes, params: plan.params, seed: 0 };
  withArena((arena) => {
    const { rows } = kernelFor(spec);
    const levels = occupiedLevels(arena, rows, buildTree(rows, plan.depth));
    const middle = plan.depth >> 1;
    crossLevels(
      { spec, grid: { dimension: 2, order: plan.order }, interpolated: 'both' },
      { side: 'col', levels, middle },
      { side: 'row', levels, middle: plan.depth - middle },
      1,
      ({ inner: coefficients, outwards }) => {
        if (outwards) return leaveLeaves({ plan, panel, coefficients }, boxes, (15 * length * count) / boxes);
        clear(coefficients);
        enterLeaves({ plan, spectra, coefficients }, boxes, (15 * spectra.rows * spectra.cols) / boxes);
      },
    );
  });
  return panel;
}
