import type { BuildObserver, Link, PairRanks } from '../../butterfly/butterfly';
import { kernelFor } from '../../kernels/catalogue';
import { maxOf, minOf, sum } from '../../numbers';
import type { PointSet } from '../../trees/points';
import { buildTree, type Tree } from '../../trees/tree';
import { tellProgress } from '../progress';
import { fullRanks } from './rank-diagnosis';
import type { Emit, RankRange, TreeShape } from '../events';

function meanOf(values: Int32Array): number {
  return sum(values) / values.length;
}

function rankRangeOf([rowTree, colTree]: Tree[], level: PairRanks): RankRange {
  const { rowLevel, ranks } = level;
  const full = meanOf(fullRanks(rowTree, colTree, level));
  return { rowLevel, min: minOf(ranks), mean: meanOf(ranks), max: maxOf(ranks), full };
}

function shapeOf(points: PointSet, levelSum: number): TreeShape {
  const { arity, depth, leafStarts } = buildTree(points, levelSum);
  return { arity, depth, leafStarts };
}

/** Turns a construction's steps into events that carry only the layouts that changed. */
export function buildObserver(emit: Emit): BuildObserver {
  let before: readonly Link[] = [];
  let trees: Tree[] = [];
  // Most levels are the same from one step to the next.
  const ranges = new WeakMap<Int32Array, RankRange>();
  const rangeFor = (level: PairRanks): RankRange => {
    const range = ranges.get(level.ranks) ?? rankRangeOf(trees, level);
    ranges.set(level.ranks, range);
    return range;
  };
  return {
    onProgress: (stage, label, fraction) => tellProgress(emit, stage, fraction, label),
    onTrees: (spec, rowTree, colTree, levelSum) => {
      const { rows, cols } = kernelFor(spec);
      before = [];
      trees = [rowTree, colTree];
      emit({
        type: 'trees',
        spec,
        rowTree: shapeOf(rows, levelSum),
        colTree: shapeOf(cols, levelSum),
      });
      tellProgress(emit, 'trees', 1, `Depths ${rowTree.depth} and ${colTree.depth}`);
    },
    onStep: ({ stage, label, fraction, links, levels }) => {
      const sent = links.map(({ symbol, level, side, adjoint, layout }) => {
        const position = before.findIndex((link) => link.layout === layout);
        return { symbol, level, side, adjoint, layout: position < 0 ? layout : position };
      });
      before = links;
      emit({ type: 'chain', stage, label, links: sent, ranks: levels.map(rangeFor) });
      tellProgress(emit, stage, fraction, label);
    },
  };
}
