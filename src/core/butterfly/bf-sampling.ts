// The middle level of bf.ts from entries of K: BF section 3.1, second case, and Algorithm 2.2.
//
// `buildBySampling` builds K̇ in `arena`, with a randomized SVD of each middle block from some of its rows and
// columns. The same seed gives the same factors. The blocks that a `missed` row or column passes through are
// read whole, as are all those of a rough kernel.
//
// Error: as in bf.ts, if the samples span each block. The paper has no bound for Algorithm 2.2, and says so. A
// feature that no sample meets is lost silently, so the caller checks the result.
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { multiply } from '../linalg/arithmetic';
import { createIndexList, type IndexList, indicesAt, storeIndices } from '../linalg/index-list';
import { basisOfRows, svdBySampling } from '../linalg/low-rank';
import { createList, itemAt, type MatrixList, reserveItem, storeItem } from '../linalg/matrix-list';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import type { Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { markedAmong, shareMarks } from '../trees/sampling';
import { boxCount, pointsIn, viewTree } from '../trees/tree';
import type { Lines } from './accuracy';
import { BATCH, type BfPlan, boxesInBatch, buildBf, type MiddleLevel, type PanelSource } from './bf';
import type { BuildObserver, Butterfly } from './butterfly';
import { mirroredPair } from './half';
import { storeInverseValues } from './sweep';

interface SamplingArgs extends MiddleLevel {
  spec: KernelSpec;
  rankGuess: number;
  missedRows?: Pointer;
  missedCols?: Pointer;
  /** What the pass over the rows leaves for the pass over the columns: enough to rebuild V·Σ, in O(rank²) a pair. */
  importantRows: IndexList;
  rowWeights: MatrixList;
  firstBox: number;
  panels: MatrixList;
}

const sampleBlocks = defineLoop('bf.sample', (args: SamplingArgs, index) => {
  const { spec, levels } = args;
  const colBoxes = boxCount(args.colTree, levels[1]);
  const pair = args.firstBox * colBoxes + index;
  const rows = pointsIn(viewTree(args.rowTree), levels[0], Math.floor(pair / colBoxes));
  const cols = pointsIn(viewTree(args.colTree), levels[1], pair % colBoxes);
  if (rows.length * cols.length === 0) return void reserveItem(args.panels, index, rows.length, 0);
  const { entries, rough } = kernelFor(spec);
  const wasMissed =
    markedAmong(rows, args.missedRows, args.rowTree.count).length > 0 ||
    markedAmong(cols, args.missedCols, args.colTree.count).length > 0;
  const rankGuess = rough || wasMissed ? Math.max(rows.length, cols.length) : args.rankGuess;
  const svd = svdBySampling(
    entries,
    [rows, cols],
    rankGuess,
    args.truncation,
    new RandomStream(spec.seed, 'sampling', pair),
  );
  storeItem(args.panels, index, svd.left);
  storeInverseValues(args.inverseValues, pair, svd.values);
  storeIndices(args.importantRows, pair, svd.importantRows);
  storeItem(args.rowWeights, pair, svd.rowWeights);
});

const rebuildRightFactors = defineLoop('bf.rebuild', (args: SamplingArgs, index) => {
  const { levels } = args;
  const rowBoxes = boxCount(args.rowTree, levels[0]);
  const colBoxes = boxCount(args.colTree, levels[1]);
  const pair = mirroredPair(args.firstBox * rowBoxes + index, colBoxes, rowBoxes);
  const cols = pointsIn(viewTree(args.colTree), levels[1], pair % colBoxes);
  if (indicesAt(args.importantRows, pair).length === 0)
    return void reserveItem(args.panels, index, cols.length, 0);
  const basis = basisOfRows(kernelFor(args.spec).entries(indicesAt(args.importantRows, pair), cols));
  storeItem(args.panels, index, multiply(basis, itemAt(args.rowWeights, pair)));
});

export function buildBySampling(
  arena: Arena,
  spec: KernelSpec,
  plan: BfPlan,
  missed: Lines,
  observer: BuildObserver,
): Butterfly {
  const sourceFor = (middle: MiddleLevel, working: Arena): PanelSource => {
    const pairs = middle.inverseValues.length;
    const common = {
      ...middle,
      spec,
      rankGuess: plan.rank,
      missedRows: shareMarks(middle.rowTree.count, missed.rows),
      missedCols: shareMarks(middle.colTree.count, missed.cols),
      importantRows: createIndexList(working, pairs),
      rowWeights: createList(working, pairs),
    };
    return (side, batch, batchArena) => {
      const tree = middle[`${side}Tree`];
      const nearBoxes = boxCount(tree, middle.levels[side === 'row' ? 0 : 1]);
      const panels = createList(batchArena, (boxesInBatch(nearBoxes, batch) * pairs) / nearBoxes);
      const cost = (40 * plan.rank ** 2 * tree.count) / nearBoxes;
      (side === 'row' ? sampleBlocks : rebuildRightFactors)(
        { ...common, firstBox: batch * BATCH, panels },
        panels.length,
        cost,
      );
      return panels;
    };
  };
  return buildBf(arena, spec, plan, sourceFor, observer);
}
