import type { BuildObserver, Link, PairRanks } from '../../butterfly/butterfly';
import { kernelFor } from '../../kernels/catalogue';
import type { PointSet } from '../../trees/points';
import { buildTree, type Tree } from '../../trees/tree';
import { fullRanks } from './rank-diagnosis';
import type { Emit, RankRange, TreeShape } from '../events';

function meanOf(values: Int32Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function rangeOf([rowTree, colTree]: Tree[], level: PairRanks): RankRange {
  const { rowLevel, ranks } = level;
  const min = ranks.reduce((a, b) => Math.min(a, b));
  const max = ranks.reduce((a, b) => Math.max(a, b));
  return { rowLevel, min, mean: meanOf(ranks), max, full: meanOf(fullRanks(rowTree, colTree, level)) };
}

function shapeOf(points: PointSet, used: Tree, levelSum: number): TreeShape {
  const { arity, depth, leafStarts } = buildTree(points, levelSum);
  return { arity, depth, leafStarts, usedDepth: used.depth };
}

/** Turns a construction's steps into events that carry only the layouts that changed. */
export function buildObserver(emit: Emit): BuildObserver {
  let before: readonly Link[] = [];
  let trees: Tree[] = [];
  // Most levels are the same from one step to the next.
  const ranges = new WeakMap<Int32Array, RankRange>();
  const rangeFor = (level: PairRanks): RankRange => {
    const range = ranges.get(level.ranks) ?? rangeOf(trees, level);
    ranges.set(level.ranks, range);
    return range;
  };
  return {
    onProgress: (stage, label, fraction) => emit({ type: 'progress', stage, label, fraction }),
    onTrees: (spec, rowTree, colTree, levelSum) => {
      const { rows, cols } = kernelFor(spec);
      before = [];
      trees = [rowTree, colTree];
      emit({
        type: 'trees',
        spec,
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
      emit({ type: 'chain', stage, label, links: sent, ranks: levels.map(rangeFor) });
      emit({ type: 'progress', stage, fraction, label });
    },
  };
}
