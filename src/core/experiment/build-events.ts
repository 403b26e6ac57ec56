import type { BuildObserver, Link, PairRanks } from '../butterfly/butterfly';
import type { Kernel } from '../kernels/kernel';
import type { PointSet } from '../trees/points';
import { buildTree, type Tree } from '../trees/tree';
import type { Emit, RankRange, TreeShape } from './events';

function rangeOf({ rowLevel, ranks }: PairRanks): RankRange {
  let [min, sum, max] = [Infinity, 0, 0];
  for (const rank of ranks) {
    min = Math.min(min, rank);
    max = Math.max(max, rank);
    sum += rank;
  }
  return { rowLevel, min, mean: sum / ranks.length, max };
}

function shapeOf(points: PointSet, used: Tree, levelSum: number): TreeShape {
  const { arity, depth, leafStarts } = buildTree(points, levelSum);
  return { arity, depth, leafStarts, usedDepth: used.depth };
}

/** Turns a construction's steps into events that carry only the layouts that changed. */
export function buildObserver({ rows, cols }: Kernel, emit: Emit): BuildObserver {
  let before: readonly Link[] = [];
  return {
    onTrees: (rowTree, colTree, levelSum) => {
      before = [];
      emit({
        type: 'trees',
        rowTree: shapeOf(rows, rowTree, levelSum),
        colTree: shapeOf(cols, colTree, levelSum),
      });
      emit({
        type: 'progress',
        stage: 'trees',
        fraction: 1,
        label: `Depths ${rowTree.depth} and ${colTree.depth}`,
      });
    },
    onStep: ({ stage, label, fraction, links, levels }) => {
      const sent = links.map(({ symbol, level, side, adjoint, layout }) => {
        const position = before.findIndex((link) => link.layout === layout);
        return { symbol, level, side, adjoint, layout: position < 0 ? layout : position };
      });
      before = links;
      emit({ type: 'chain', stage, label, links: sent, ranks: levels.map(rangeOf) });
      emit({ type: 'progress', stage, fraction, label });
    },
  };
}
