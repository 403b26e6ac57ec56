// The butterfly factorization of Li, Yang, Martin, Ho and Ying: BF section 3.
//
// `buildBf` takes an SVD of every middle block from `sourceFor`, and splits U and V recursively down to the
// leaves. Each block row is split as soon as it is known, so U and V of (8) are never whole. The factors live
// in `arena`.
//
// Error: that of the middle blocks, plus a cut at `plan.truncation` in every splitting. For a tolerance, each
// block is cut at 2.8·tol/√log₂N of its largest singular value, on the premise that the levels' errors add in
// squares. That is no bound, and the paper proves none, so the caller measures. With a fixed rank, whatever
// lies past it is dropped, however large.
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { multiply } from '../linalg/arithmetic';
import { blockDiagonal } from '../linalg/layout';
import { adjoint, blank, colRange, type Matrix, rowRange, sideBySide } from '../linalg/matrix';
import { createList, itemAt, type MatrixList, reserveItem, sizesOf, storeItem } from '../linalg/matrix-list';
import type { Truncation } from '../linalg/qr';
import { rowSpace } from '../linalg/svd';
import { sumBy } from '../numbers';
import { Arena, withArena } from '../simd/arena';
import { checkpoint, defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import {
  boxCount,
  boxStart,
  pointsIn,
  pruned,
  type SharedTree,
  shareTree,
  type Tree,
  viewTree,
} from '../trees/tree';
import { type BuildObserver, type Butterfly, plantTrees, type Side } from './butterfly';
import {
  type Chain,
  emptyHalf,
  farBoxCount,
  finish,
  type Half,
  lastStep,
  leafLayout,
  linksOf,
  mirrored,
  pairCount,
  writtenPair,
} from './half';
import {
  bfShape,
  type Depths,
  depthsFor,
  extentOf,
  type MiddleLevels,
  sharePerLevel,
  usualRank,
  wavesInBlock,
} from './shapes';
import { createWorking, replacePart, storeMiddle } from './sweep';

export interface BfPlan {
  readonly depths: Depths;
  readonly truncation: Truncation;
  /** The fixed rank, or a first guess at the ranks that the truncation will leave. */
  readonly rank: number;
}

export function bfPlanForRank(spec: KernelSpec, rank: number, pairs?: number): BfPlan {
  const extent = extentOf(kernelFor(spec), pairs);
  return {
    depths: depthsFor(extent, bfShape(extent, rank)),
    truncation: { relative: 1e-14, maxRank: rank },
    rank,
  };
}

/** `effort` multiplies the samples or probes, for a kernel whose features they missed. */
export function bfPlanForTolerance(spec: KernelSpec, tolerance: number, effort = 1, pairs?: number): BfPlan {
  const extent = extentOf(kernelFor(spec), pairs);
  return {
    depths: depthsFor(extent, bfShape(extent, undefined)),
    truncation: { relative: 2.8 * sharePerLevel(tolerance, extent.bandwidth) },
    rank: Math.ceil(effort * (usualRank(extent, tolerance) + wavesInBlock(extent))),
  };
}

/** Middle boxes whose block rows, or block columns, are held at once. */
export const BATCH = 8;

/** What the two ways of finding the middle level have in common. */
export interface MiddleLevel {
  readonly rowTree: SharedTree;
  readonly colTree: SharedTree;
  readonly levels: MiddleLevels;
  readonly truncation: Truncation;
  /** The blocks of M, by row box. The pass over the block rows fills them. */
  readonly inverseValues: MatrixList;
}

/**
 * Gives U·Σ, or V·Σ, of every pair of a batch of boxes on one side, near box by near box. Its memory, which may be
 * `arena`, is freed when the next batch is asked for. All batches of rows come before any of columns.
 */
export type PanelSource = (side: Side, batch: number, arena: Arena) => MatrixList;

export function boxesInBatch(boxes: number, batch: number): number {
  return Math.min(BATCH, boxes - batch * BATCH);
}

interface SplitArgs {
  tree: SharedTree;
  nearLevel: number;
  farBoxes: number;
  firstBox: number;
  panels: MatrixList;
  truncation: Truncation;
  /** The blocks of each transfer factor, and last those of the leaf factor. */
  blocks: MatrixList[];
}

/** Uˡ ≈ Uˡ⁺¹·Gˡ, (16), for one box and then for each of its descendants. */
function splitBox(args: SplitArgs, tree: Tree, step: number, box: number, panels: Matrix[]): void {
  const { arity } = tree;
  const level = args.nearLevel + step;
  if (level === tree.depth) return void storeItem(args.blocks[step], box, sideBySide(panels));
  for (let member = 0; member < arity; member++) {
    const child = arity * box + member;
    const start = boxStart(tree, level + 1, child) - boxStart(tree, level, box);
    const rows = pointsIn(tree, level + 1, child).length;
    scoped(() => {
      const childPanels: Matrix[] = [];
      for (let first = 0; first < panels.length; first += arity) {
        const siblings = panels.slice(first, first + arity);
        const width = sumBy(siblings, ({ cols }) => cols);
        const weighted = blank(rows, width);
        const rank = scoped(() => {
          const joined = sideBySide(siblings.map((panel) => rowRange(panel, start, rows)));
          const { basis } = rowSpace(joined, args.truncation);
          adjoint(
            basis,
            reserveItem(args.blocks[step], box * panels.length + first + member, basis.cols, basis.rows),
          );
          return multiply(joined, basis, colRange(weighted, 0, basis.cols)).cols;
        });
        childPanels.push(colRange(weighted, 0, rank));
      }
      checkpoint();
      splitBox(args, tree, step + 1, child, childPanels);
    });
  }
}

const splitBoxes = defineLoop('bf.split', (args: SplitArgs, index) => {
  const panels = Array.from({ length: args.farBoxes }, (_, far) =>
    itemAt(args.panels, index * args.farBoxes + far),
  );
  splitBox(args, viewTree(args.tree), 0, args.firstBox + index, panels);
});

/** The half as it stands after `steps` splittings. */
function partlySplit(half: Half, steps: number): Half {
  if (steps === lastStep(half) && half.parts.length > 0) return half;
  const tree = pruned(half.tree, half.nearLevel + steps);
  const parts = [...half.parts.slice(0, steps), { layout: leafLayout(tree, half.ranks[steps]) }];
  return { ...half, tree, ranks: half.ranks.slice(0, steps + 1), parts };
}

const STAGES = { row: 'block-rows', col: 'block-columns' } as const;

/** Runs through one side's batches and stores its factors. Its ranks at the middle come from M. */
function buildHalf(
  chain: Chain,
  half: Half,
  middle: MiddleLevel,
  source: PanelSource,
  observer: BuildObserver,
): void {
  const { side, tree, nearLevel } = half;
  const nearBoxes = boxCount(tree, nearLevel);
  const farBoxes = farBoxCount(half, 0);
  const steps = lastStep(half);
  const blocks = Array.from({ length: steps + 1 }, (_, step) =>
    createWorking(chain, step < steps ? pairCount(half) : boxCount(tree, tree.depth)),
  );
  const common = {
    tree: middle[`${side}Tree`],
    nearLevel,
    farBoxes,
    truncation: middle.truncation,
    blocks: blocks.map(({ list }) => list),
  };
  for (let batch = 0; batch * BATCH < nearBoxes; batch++) {
    observer.onProgress(
      STAGES[side],
      `Block ${side === 'row' ? 'row' : 'column'} ${batch * BATCH + 1} of ${nearBoxes}`,
      (batch * BATCH) / nearBoxes,
    );
    withArena((arena) =>
      splitBoxes(
        { ...common, firstBox: batch * BATCH, panels: scoped(() => source(side, batch, arena)) },
        boxesInBatch(nearBoxes, batch),
        1e6,
      ),
    );
  }

  const [row, col] = chain.halves;
  if (side === 'row') {
    row.ranks[0] = sizesOf(middle.inverseValues, 'rows');
    col.ranks[0] = mirrored(row.ranks[0], farBoxes);
    storeMiddle(chain, middle.inverseValues);
  }
  blocks.forEach((working, step) => {
    if (step < steps) {
      const ranks = (half.ranks[step + 1] = new Int32Array(pairCount(half)));
      sizesOf(working.list, 'rows').forEach(
        (rank, block) => (ranks[writtenPair(block, tree.arity, farBoxCount(half, step + 1))] = rank),
      );
    }
    replacePart(chain, half, step, working);
  });
}

export function buildBf(
  arena: Arena,
  spec: KernelSpec,
  plan: BfPlan,
  sourceFor: (middle: MiddleLevel, arena: Arena) => PanelSource,
  observer: BuildObserver,
): Butterfly {
  const [rowTree, colTree] = plantTrees(spec, plan.depths, observer);
  const levels = plan.depths.middle;
  const row = emptyHalf('row', rowTree, levels);
  const col = emptyHalf('col', colTree, levels.toReversed());
  const chain: Chain = { halves: [row, col], middle: { layout: blockDiagonal([], []) }, arena };
  const show = (side: Side, label: string, halves: Chain['halves']): void => {
    observer.onStep({ stage: STAGES[side], label, fraction: 1, links: linksOf({ ...chain, halves }) });
  };

  withArena((working) =>
    scoped(() => {
      const inverseValues = createList(working, pairCount(row));
      const middle = {
        rowTree: shareTree(rowTree),
        colTree: shareTree(colTree),
        levels,
        truncation: plan.truncation,
        inverseValues,
      };
      const source = sourceFor(middle, working);
      buildHalf(chain, row, middle, source, observer);
      const wholeV = partlySplit(col, 0);
      for (let step = 0; step <= lastStep(row); step++)
        show('row', step ? `U splits: step ${step} of ${lastStep(row)}` : 'An SVD of every middle block', [
          partlySplit(row, step),
          wholeV,
        ]);
      buildHalf(chain, col, middle, source, observer);
      for (let step = 1; step <= lastStep(col); step++)
        show('col', `V splits: step ${step} of ${lastStep(col)}`, [row, partlySplit(col, step)]);
    }),
  );
  return finish(chain);
}
