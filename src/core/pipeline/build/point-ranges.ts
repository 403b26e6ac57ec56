// Whether the user's points span more than so many of them can resolve.
import { definitionOf, kernelFor } from '../../kernels/catalogue';
import { phasesAt } from '../../kernels/evaluate';
import { sidesOfFormula } from '../../kernels/formula-kernel';
import type { KernelSpec } from '../../kernels/kernel';
import { isFormula } from '../../kernels/rounding';
import { RandomStream } from '../../linalg/stream';
import { maxOf, rangeOf } from '../../numbers';
import { coordinatesOf } from '../../trees/points';

/** Up to this many turns for each point, a butterfly still saves much. */
const MAX_CROWDING = 2;

const SAMPLED_POINTS = 24;

/** The turns of the phase that no function of the row or of the column alone accounts for. Nothing, if there is no phase. */
function mixedTurns(spec: KernelSpec): number | undefined {
  const { rows, cols, oscillation } = kernelFor(spec);
  if (definitionOf({ kernel: spec.id, ...spec.own }).access !== 'phase' || !oscillation) return undefined;
  const [down, across] = [rows, cols].map((points) =>
    coordinatesOf(points, new RandomStream(0, 'ranges').sample(points.count, SAMPLED_POINTS)),
  );
  const height = down.length / rows.dimension;
  const turns = phasesAt(oscillation, down, across);
  return rangeOf(turns.map((turn, k) => turn - turns[k % height] - turns[k - (k % height)] + turns[0]));
}

/** Nothing, unless the user's points span more than so many of them can resolve. */
export function describeRanges(spec: KernelSpec): string | undefined {
  if (!isFormula(spec) || !(spec.own?.rowPoints ?? spec.own?.colPoints)) return undefined;
  const sides = sidesOfFormula(spec);
  const { dimension } = sides[0].points;
  const [x, xi] = sides.map(({ axes }) => maxOf(axes.slice(0, dimension).map(rangeOf)));
  const count = Math.round(Math.max(...sides.map(({ points }) => points.count)) ** (1 / dimension));
  if (!(Math.min(x * xi, mixedTurns(spec) ?? Infinity) > MAX_CROWDING * count)) return undefined;
  const [a, b, product] = [x, xi, x * xi].map((value) => Number(value.toPrecision(3)));
  return `The points' ranges are too wide for their number: x spans ${a} and xi spans ${b}, and the product of the ranges, ${product}, is far above the ${count} points${dimension > 1 ? ' along an axis' : ''}. A phase such as x*xi then turns many times between neighbours, and no block has low rank. Check the units, or take a narrower range or more points.`;
}
