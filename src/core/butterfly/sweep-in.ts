// Sweeping compression from the leaves inwards: IBF section 4.3. It finds the ranks that the actual points
// allow, which are lower than those of the Chebyshev nodes wherever a box holds few points.
//
// `sweepIn` turns a chain whose leaf factors hold the singular values, as `sweepOut` leaves it, into IBF (46),
// where M holds them. It works in place, and no rank grows. It throws if a factor is not stored. If it is
// stopped or runs out of memory, the chain is left unusable.
//
// Error: each pair's columns are cut at about `truncation.relative` of their own norm, on every level. The cuts
// add to the error that the chain already has.
import { adjointTimes, multiply, timesAdjoint } from '../linalg/arithmetic';
import { blockAt } from '../linalg/factor';
import { offsetsOf } from '../linalg/layout';
import {
  adjoint,
  colRange,
  type Matrix,
  rowRange,
  shareIndices,
  sideBySide,
  stacked,
} from '../linalg/matrix';
import { itemAt, type MatrixList, reserveItem, sizesOf, storeItem } from '../linalg/matrix-list';
import type { Truncation } from '../linalg/qr';
import { rowSpace } from '../linalg/svd';
import { sum } from '../numbers';
import { integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import {
  type Chain,
  farBoxCount,
  type Half,
  lastStep,
  mirroredPair,
  pairCount,
  type Part,
  writtenPair,
} from './half';
import {
  createWorking,
  replacePart,
  showCarried,
  storeMiddle,
  svdNanoseconds,
  type SweepObserver,
  type Working,
} from './sweep';

interface SplitArgs {
  /** Where the columns of each pair start in the factor. */
  offsets: Pointer;
  truncation: Truncation;
  nextCarry: MatrixList;
}

/**
 * Splits the columns of each pair, from `firstPair` on, into an orthonormal basis times a weighted block.
 * The weighted blocks are carried on; the bases are returned side by side.
 */
function splitByPair(
  panel: Matrix,
  firstPair: number,
  pairs: number,
  { offsets, truncation, nextCarry }: SplitArgs,
): Matrix {
  const starts = integersAt(offsets + 4 * firstPair, pairs + 1);
  const bases: Matrix[] = [];
  for (let k = 0; k < pairs; k++) {
    const columns = colRange(panel, starts[k] - starts[0], starts[k + 1] - starts[k]);
    const { basis } = rowSpace(adjoint(columns), truncation);
    adjointTimes(basis, columns, reserveItem(nextCarry, firstPair + k, basis.cols, columns.cols));
    bases.push(basis);
  }
  return sideBySide(bases);
}

interface LeafArgs extends SplitArgs {
  table: Pointer;
  farBoxes: number;
  blocks: MatrixList;
}

/** Ū ≈ U̇·C */
const splitLeaves = defineLoop('sweep-in.leaves', (args: LeafArgs, leaf) => {
  storeItem(
    args.blocks,
    leaf,
    splitByPair(blockAt(args.table, leaf), leaf * args.farBoxes, args.farBoxes, args),
  );
});

interface TransferArgs extends LeafArgs {
  arity: number;
  carry: MatrixList;
}

/** C·Ḡ ≈ Ġ·C′ */
const pushInwards = defineLoop('sweep-in.transfer', (args: TransferArgs, group) => {
  const { arity, table, carry, farBoxes, blocks } = args;
  const first = arity * group;
  const products: Matrix[] = [];
  for (let block = first; block < first + arity; block++) {
    products.push(multiply(itemAt(carry, writtenPair(block, arity, farBoxes)), blockAt(table, block)));
  }
  const bases = splitByPair(stacked(products), first, arity, args);
  let start = 0;
  products.forEach(
    ({ rows }, member) => (start += storeItem(blocks, first + member, rowRange(bases, start, rows)).rows),
  );
});

interface MiddleArgs {
  table: Pointer;
  colBoxes: number;
  rowCarry: MatrixList;
  colCarry: MatrixList;
  blocks: MatrixList;
}

/** Ṁ = C·M̄·R* */
const mergeMiddle = defineLoop(
  'sweep-in.middle',
  ({ table, colBoxes, rowCarry, colCarry, blocks }: MiddleArgs, pair) => {
    const right = itemAt(colCarry, mirroredPair(pair, blocks.length / colBoxes, colBoxes));
    storeItem(blocks, pair, timesAdjoint(multiply(itemAt(rowCarry, pair), blockAt(table, pair)), right));
  },
);

function tableOf({ factor }: Part): Pointer {
  if (!factor) throw new Error('Sweeping in needs stored factors.');
  return factor.table;
}

function pairCost(ranks: Int32Array): number {
  return svdNanoseconds(sum(ranks) / ranks.length);
}

/** Compresses parts[step], absorbing `carry` from the step before unless this is the leaf factor. */
function compressPart(
  chain: Chain,
  half: Half,
  step: number,
  carry: Working | undefined,
  truncation: Truncation,
): Working {
  const { arity } = half.tree;
  const pairs = pairCount(half);
  const nextCarry = createWorking(chain, pairs);
  const blocks = createWorking(chain, carry ? pairs : pairs / farBoxCount(half, step));
  const cost = pairCost(half.ranks[step]);
  const args = {
    table: tableOf(half.parts[step]),
    offsets: shareIndices(offsetsOf(half.ranks[step])),
    farBoxes: farBoxCount(half, carry ? step + 1 : step),
    nextCarry: nextCarry.list,
    blocks: blocks.list,
    truncation,
  };
  if (carry) pushInwards({ ...args, arity, carry: carry.list }, pairs / arity, arity * cost);
  else splitLeaves(args, blocks.list.length, args.farBoxes * cost);
  carry?.arena.release();
  half.ranks[step] = sizesOf(nextCarry.list, 'rows');
  replacePart(chain, half, step, blocks);
  showCarried(half, step, nextCarry);
  return nextCarry;
}

function absorbInMiddle(chain: Chain, [rowCarry, colCarry]: Working[]): void {
  const [row] = chain.halves;
  const blocks = createWorking(chain, pairCount(row));
  const lists = { rowCarry: rowCarry.list, colCarry: colCarry.list, blocks: blocks.list };
  mergeMiddle(
    { table: tableOf(chain.middle), colBoxes: farBoxCount(row, 0), ...lists },
    pairCount(row),
    pairCost(row.ranks[0]) / 4,
  );
  for (const { arena } of [rowCarry, colCarry, chain.middle]) arena?.release();
  storeMiddle(chain, blocks.list);
  blocks.arena.release();
  for (const half of chain.halves) half.carried = undefined;
}

export function sweepIn(chain: Chain, truncation: Truncation, onStep: SweepObserver): void {
  const transfers = Math.max(...chain.halves.map(lastStep));
  const carries = chain.halves.map((half) =>
    compressPart(chain, half, lastStep(half), undefined, truncation),
  );
  onStep('U and V shed new C and R', 1 / (transfers + 2));
  for (let done = 1; done <= transfers; done++) {
    const step = transfers - done;
    chain.halves.forEach((half, side) => {
      if (step < lastStep(half)) carries[side] = compressPart(chain, half, step, carries[side], truncation);
    });
    onStep(`C and R move in: step ${done} of ${transfers}`, (done + 1) / (transfers + 2));
  }
  absorbInMiddle(chain, carries);
  onStep('M absorbs C and R', 1);
}
