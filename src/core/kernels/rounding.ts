// How far the computed entries of K are from the exact ones. Direct sums share this error, so no check against them sees it.

import { compileBlocks } from '../formula/blocks';
import { compileFormulas } from '../formula/formula';
import { compileRounded } from '../formula/rounding-errors';
import type { Terms } from '../linalg/separable';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';
import { coordinatesOf } from '../trees/points';
import { kernelFor } from './catalogue';
import { phasesAt } from './evaluate';
import { sidesOfFormula } from './formula-kernel';
import type { Kernel, KernelSpec } from './kernel';

const UNIT_ROUNDOFF = Number.EPSILON / 2;
const SAMPLED_POINTS = 24;
/** The few operations of a catalogue phase leave about this share of a unit roundoff in it. */
const ROUNDINGS_IN_A_PHASE = 0.7;
/** Phases that are all multiples of this come from grids of 2ᵏ points, and were not rounded. */
const EXACT_STEP = 2 ** -24;

export function isFormula({ own }: KernelSpec): boolean {
  return own !== undefined && !(own.matrix ?? own.factors ?? own.operator);
}

/** Some points of one side, each with the number of points that it stands for. */
function sampleOf(axes: Terms, side: number): { axes: Terms; weights: number[] } {
  const count = axes[0].length;
  const drawn = new RandomStream(0, 'rounding', side).sample(count, SAMPLED_POINTS);
  const weights = new Map(Array.from(drawn, (point) => [point, count / drawn.length]));
  // One stray point can have a far larger phase than all the others.
  for (const along of axes)
    weights.set(
      along.reduce((far, at, point) => (Math.abs(at) > Math.abs(along[far]) ? point : far), 0),
      1,
    );
  return {
    axes: axes.map((along) => Float64Array.from(weights.keys(), (point) => along[point])),
    weights: [...weights.values()],
  };
}

export interface FormulaRounding {
  readonly error: number;
  /** The least and the greatest phase that were met, in turns. */
  readonly turns: readonly [low: number, high: number];
}

/** Compares a formula as it is computed with the same formula in about twice the precision, on these points. */
export function formulaRounding(
  { own = {}, n, params }: KernelSpec,
  [rowAxes, colAxes]: readonly Terms[],
): FormulaRounding {
  const { graph, re, im, turns } = compileFormulas(own, { dimension: own.dim ?? 1, n, params });
  const rows = sampleOf(rowAxes, 0);
  const cols = sampleOf(colAxes, 1);
  const exactAt = compileRounded([re, im, turns]);
  const computed = scoped(() =>
    compileBlocks(graph, [re, im, turns])
      .run(rows, cols)
      .map((values) => values.slice()),
  );
  const sums = { error: 0, size: 0, phaseError: 0, weight: 0 };
  cols.weights.forEach((colWeight, j) =>
    rows.weights.forEach((rowWeight, i) => {
      const exact = exactAt(
        rows.axes.map((along) => along[i]),
        cols.axes.map((along) => along[j]),
      );
      const [offRe, offIm, offTurns] = exact.map(
        ({ value, lost }, root) => computed[root][i + j * rows.weights.length] - value - lost,
      );
      const weight = rowWeight * colWeight;
      const size = exact[0].value ** 2 + exact[1].value ** 2;
      // Two unit numbers with unrelated phases are √2 apart, and no rounding does worse.
      const phaseError = Math.min(2, (2 * Math.PI * offTurns) ** 2);
      const error = offRe ** 2 + offIm ** 2 + size * phaseError;
      if (!Number.isFinite(error)) return;
      sums.error += weight * error;
      sums.size += weight * size;
      sums.phaseError += weight * phaseError;
      sums.weight += weight;
    }),
  );
  // Where the amplitude is zero on the whole sample, the phase alone has to tell.
  const square = sums.size > 0 ? sums.error / sums.size : sums.phaseError / (sums.weight || 1);
  return {
    error: Math.hypot(UNIT_ROUNDOFF, Math.sqrt(Math.min(2, square))),
    turns: [Math.min(...computed[2]), Math.max(...computed[2])],
  };
}

/** The root mean square of a catalogue kernel's phase, in turns; 0 where the phase is exact. */
function roundedTurns({ rows, cols, oscillation, branches, typicalTurns = 0 }: Kernel): number {
  const first = oscillation ?? branches?.[0];
  if (!first) return typicalTurns;
  const [rowPoints, colPoints] = [rows, cols].map((points, side) =>
    coordinatesOf(points, new RandomStream(0, 'rounding', side).sample(points.count, SAMPLED_POINTS)),
  );
  const turns = phasesAt(first, rowPoints, colPoints);
  return turns.every((turn) => turn % EXACT_STEP === 0) ? 0 : Math.hypot(...turns) / Math.sqrt(turns.length);
}

function measureEntryError(spec: KernelSpec, kernel: Kernel): number {
  if (isFormula(spec))
    return formulaRounding(
      spec,
      sidesOfFormula(spec).map(({ axes }) => axes),
    ).error;
  if (kernel.composition) return Math.SQRT2 * entryError(kernel.composition.outer);
  return UNIT_ROUNDOFF * Math.hypot(1, 2 * Math.PI * ROUNDINGS_IN_A_PHASE * roundedTurns(kernel));
}

const known = new WeakMap<Kernel, number>();

/** The typical relative rounding error of K's entries: ‖computed K − exact K‖ over ‖K‖, in the Frobenius norm. */
export function entryError(spec: KernelSpec): number {
  const kernel = kernelFor(spec);
  const error = known.get(kernel) ?? measureEntryError(spec, kernel);
  known.set(kernel, error);
  return error;
}
