// What the ranks of a finished factorization say about the kernel, and about what was asked.
import type { Butterfly, PairRanks } from '../../butterfly/butterfly';
import { definitionOf, kernelFor } from '../../kernels/catalogue';
import { sidesOfFormula } from '../../kernels/formula-kernel';
import type { KernelSpec, OwnSource } from '../../kernels/kernel';
import { isFormula } from '../../kernels/rounding';
import { realScratch } from '../../linalg/arithmetic';
import { RandomStream } from '../../linalg/stream';
import { scoped } from '../../simd/scratch';
import { coordinatesOf } from '../../trees/points';
import { boxSizes, type Tree } from '../../trees/tree';

/** Smaller blocks have full rank for any kernel. */
const TELLING_SIDE = 24;
const MOST = 0.75;
const ADVICE = {
  matrix: ' If its rows and columns stand for points, list those in order along their line or curve.',
  formula:
    ' A butterfly needs a smooth phase whose mixed derivative, times the ranges of x and ξ, is at most about N. Scale the phase down, or take more points.',
};

/** The highest rank that each pair's block could have. */
export function fullRanks(
  rowTree: Omit<Tree, 'order'>,
  colTree: Omit<Tree, 'order'>,
  { rowLevel, colLevel, ranks }: PairRanks,
): Int32Array {
  const heights = boxSizes(rowTree, rowLevel);
  const widths = boxSizes(colTree, colLevel);
  return ranks.map((_, pair) =>
    Math.min(heights[Math.floor(pair / widths.length)], widths[pair % widths.length]),
  );
}

function sum(values: Int32Array): number {
  return values.reduce((total, value) => total + value, 0);
}

export function diagnose(
  { rowTree, colTree, levels }: Butterfly,
  askedRank: number | undefined,
  own?: OwnSource,
  isExplained = false,
): string[] {
  // The level with the squarest blocks leaves a rank the most room.
  const { level, full } = levels
    .map((pairs) => ({ level: pairs, full: fullRanks(rowTree, colTree, pairs) }))
    .reduce((best, next) => (sum(next.full) > sum(best.full) ? next : best));
  const largest = full.reduce((a, b) => Math.max(a, b));
  if (askedRank)
    return askedRank > largest
      ? [
          `No block can have rank ${askedRank}, as the largest has ${largest} rows or columns, so the rank was clamped to ${largest}.`,
        ]
      : [];
  const unshrunk = level.ranks.filter(
    (rank, pair) => rank >= (own ? MOST : 1) * full[pair] && rank >= TELLING_SIDE,
  ).length;
  if (unshrunk < MOST * full.length) return [];
  return [
    `This matrix does not compress: on level ${level.rowLevel} of the row tree, ${unshrunk} of its ${full.length} blocks have ${own ? 'full or nearly ' : ''}full rank, up to ${largest}. The factors are accurate, but ${own ? 'hardly' : 'no'} smaller than the dense matrix.${own && !isExplained ? ADVICE[(own.matrix ?? own.operator) ? 'matrix' : 'formula'] : ''}`,
  ];
}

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
  return scoped(() => {
    const turns = realScratch((height * across.length) / cols.dimension);
    oscillation.phase(down, across, turns);
    const mixed = turns.map((turn, k) => turn - turns[k % height] - turns[k - (k % height)] + turns[0]);
    return Math.max(...mixed) - Math.min(...mixed);
  });
}

/** Nothing, unless the user's points span more than so many of them can resolve. */
export function describeRanges(spec: KernelSpec): string | undefined {
  if (!isFormula(spec) || !(spec.own?.rowPoints ?? spec.own?.colPoints)) return undefined;
  const sides = sidesOfFormula(spec);
  const { dimension } = sides[0].points;
  const [x, xi] = sides.map(({ axes }) =>
    Math.max(
      ...axes
        .slice(0, dimension)
        .map((along) => along.reduce((a, b) => Math.max(a, b)) - along.reduce((a, b) => Math.min(a, b))),
    ),
  );
  const count = Math.round(Math.max(...sides.map(({ points }) => points.count)) ** (1 / dimension));
  if (!(Math.min(x * xi, mixedTurns(spec) ?? Infinity) > MAX_CROWDING * count)) return undefined;
  const [a, b, product] = [x, xi, x * xi].map((value) => Number(value.toPrecision(3)));
  return `The points' ranges are too wide for their number: x spans ${a} and xi spans ${b}, and the product of the ranges, ${product}, is far above the ${count} points${dimension > 1 ? ' along an axis' : ''}. A phase such as x*xi then turns many times between neighbours, and no block has low rank. Check the units, or take a narrower range or more points.`;
}
