// Where a typed formula is not smooth: the blocks in which one of its abs, min, floor and the like changes branch.

import { extentOf, middleLevels, tunedArea } from '../../butterfly/shapes';
import { kernelFor } from '../../kernels/catalogue';
import { pointText, sidesOfFormula } from '../../kernels/formula-kernel';
import type { KernelSpec } from '../../kernels/kernel';
import { scoped } from '../../simd/scratch';
import { indexRange } from '../../trees/points';
import { boxCount, buildTree, pointsIn, type Tree } from '../../trees/tree';

const SAMPLES_PER_BOX = 4;
const MAX_BOXES = 64;

/** The first point of each box, its last, and a few between. */
function samplesOf(tree: Tree, level: number): Int32Array[] {
  return Array.from(indexRange(0, boxCount(tree, level)), (box) => pointsIn(tree, level, box))
    .filter(({ length }) => length > 0)
    .map((members) =>
      indexRange(0, SAMPLES_PER_BOX).map(
        (k) => members[Math.round((k * (members.length - 1)) / (SAMPLES_PER_BOX - 1))],
      ),
    );
}

function changesBranch(values: Float64Array, height: number, rowBox: number, colBox: number): boolean {
  const seen = new Set<number>();
  for (let j = colBox * SAMPLES_PER_BOX; j < (colBox + 1) * SAMPLES_PER_BOX; j++)
    for (let i = rowBox * SAMPLES_PER_BOX; i < (rowBox + 1) * SAMPLES_PER_BOX; i++)
      seen.add(values[i + j * height] || 0);
  seen.delete(0);
  return seen.size > 1;
}

/** Nothing, if every block is smooth. */
export function describeKinks(spec: KernelSpec): string | undefined {
  const kernel = kernelFor(spec);
  const { switches } = kernel;
  if (!switches) return undefined;
  const extent = extentOf(kernel);
  const levels = middleLevels(extent, tunedArea(extent)).map((level) =>
    Math.min(level, Math.log2(MAX_BOXES) / extent.dimension),
  );
  const boxes = [kernel.rows, kernel.cols].map((points, side) =>
    samplesOf(buildTree(points, levels[side]), levels[side]),
  );
  const [rows, cols] = boxes.map((ofSide) => ofSide.flatMap((samples) => [...samples]));
  const kinked = scoped(() => {
    const all = switches(rows, cols);
    const pairs = boxes[0].flatMap((_, rowBox) => boxes[1].map((__, colBox) => [rowBox, colBox]));
    return pairs.filter(([rowBox, colBox]) =>
      all.some((values) => changesBranch(values, rows.length, rowBox, colBox)),
    );
  });
  if (kinked.length === 0) return undefined;

  const first = kinked[0];
  const last = kinked[kinked.length - 1];
  const points = sidesOfFormula(spec);
  const span = (side: number, box: number): string =>
    `${side ? 'ξ' : 'x'} from ${pointText(points[side], boxes[side][box][0])} to ${pointText(points[side], boxes[side][box][SAMPLES_PER_BOX - 1])}`;
  const shared = [0, 1].find((side) => kinked.every((pair) => pair[side] === first[side]));
  const where =
    shared === undefined
      ? `The first has ${span(0, first[0])} and ${span(1, first[1])}; the last, ${span(0, last[0])} and ${span(1, last[1])}`
      : `They have ${span(shared, first[shared])}`;
  return `The formula has a kink or a jump inside ${kinked.length} of the ${boxes[0].length * boxes[1].length} blocks on level ${levels[0]}. ${where}.`;
}
