// Sweeping compression from the middle outwards: IBF section 4.2.
//
// `sweepOut` turns a preliminary chain into IBF (45), in place. The chain needs only its layouts, as each block
// is made from `interpolant` when it is reached. No rank grows, and the leaf factors end up holding the
// singular values. If it is stopped or runs out of memory, the chain is left unusable.
//
// Error: each middle and transfer block is cut at about `truncation.relative` of its own norm. The cuts of all
// levels add up, and none repairs an error of interpolation.
import { multiply, scaleColumns } from '../linalg/arithmetic';
import { adjoint, blank, colRange, type Matrix, shareIndices } from '../linalg/matrix';
import { itemAt, type MatrixList, reserveItem, sizesOf, storeItem } from '../linalg/matrix-list';
import type { Truncation } from '../linalg/qr';
import { rowSpace, splitLowRank } from '../linalg/svd';
import { sumBy } from '../numbers';
import { integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { type Chain, type Half, lastStep, mirroredPair, pairCount, writtenPair } from './half';
import {
  gridOf,
  type Interpolant,
  leafBlock,
  middleBlock,
  type SharedLeaves,
  type Station,
  transferBlocks,
} from './ibf-blocks';
import { shareLeaves, stationAt } from './ibf-preliminary';
import {
  createWorking,
  replacePart,
  showCarried,
  storeInverseValues,
  storeMiddle,
  svdNanoseconds,
  type SweepObserver,
  type Working,
} from './sweep';

function boxesOn(interpolant: Interpolant, level: number): number {
  return 2 ** (gridOf(interpolant).dimension * level);
}

function nodeCount(interpolant: Interpolant): number {
  return interpolant.order ** gridOf(interpolant).dimension;
}

function isPruned(ranks: Pointer, pair: number): boolean {
  return integersAt(ranks + 4 * pair, 1)[0] === 0;
}

interface MiddleArgs {
  /** The preliminary ranks of the pairs that are written. Those of 0 are pruned. */
  ranks: Pointer;
  station: Station;
  truncation: Truncation;
  rowCarry: MatrixList;
  colCarry: MatrixList;
  blocks: MatrixList;
}

/**
 * M ≈ C·M̄·R*, (36). The paper gives C and R the square roots of the singular values. Here each gets them whole
 * and M̄ their inverses, so that every later truncation weighs a direction by its true share of K.
 */
const splitMiddle = defineLoop(
  'sweep-out.middle',
  ({ station, ranks, truncation, rowCarry, colCarry, blocks }: MiddleArgs, pair) => {
    if (isPruned(ranks, pair)) return;
    const colBoxes = boxesOn(station, station.farLevel);
    const { weighted, basis, values } = splitLowRank(middleBlock(station, pair), truncation);
    storeItem(rowCarry, pair, weighted);
    storeItem(colCarry, mirroredPair(pair, blocks.length / colBoxes, colBoxes), scaleColumns(basis, values));
    storeInverseValues(blocks, pair, values);
  },
);

/** block·diag(carry[first], carry[first + 1], …) */
function timesCarried(block: Matrix, carry: MatrixList, first: number, nodes: number): Matrix {
  const carried: Matrix[] = [];
  for (let k = 0; k < block.cols / nodes; k++) carried.push(itemAt(carry, first + k));
  const width = sumBy(carried, ({ cols }) => cols);
  const product = blank(block.rows, width);
  let start = 0;
  carried.forEach((factor, k) => {
    start += multiply(colRange(block, k * nodes, nodes), factor, colRange(product, start, factor.cols)).cols;
  });
  return product;
}

interface TransferArgs {
  ranks: Pointer;
  station: Station;
  truncation: Truncation;
  carry: MatrixList;
  nextCarry: MatrixList;
  blocks: MatrixList;
}

/** G·C ≈ C′·Ḡ, (41) and (43). */
const pushOutwards = defineLoop(
  'sweep-out.transfer',
  ({ station, ranks, truncation, carry, nextCarry, blocks }: TransferArgs, group) => {
    const arity = boxesOn(station, 1);
    const farBoxes = boxesOn(station, station.farLevel - 1);
    let transfers: Matrix[] | undefined;
    for (let block = arity * group; block < arity * (group + 1); block++) {
      const pair = writtenPair(block, arity, farBoxes);
      if (isPruned(ranks, pair)) continue;
      transfers ??= transferBlocks(station, group);
      const product = timesCarried(transfers[block % arity], carry, arity * group, nodeCount(station));
      const { basis } = rowSpace(product, truncation);
      multiply(product, basis, reserveItem(nextCarry, pair, product.rows, basis.cols));
      adjoint(basis, reserveItem(blocks, block, basis.cols, basis.rows));
    }
  },
);

interface LeafArgs {
  station: Station;
  leaves: SharedLeaves;
  carry: MatrixList;
  blocks: MatrixList;
}

/** Ū = U·C and V̄ = V·R, (44). */
const absorbAtLeaves = defineLoop(
  'sweep-out.leaves',
  ({ station, leaves, carry, blocks }: LeafArgs, leaf) => {
    const [start, end] = integersAt(leaves.starts + 4 * leaf, 2);
    if (end === start) return;
    const first = leaf * boxesOn(station, station.farLevel);
    storeItem(blocks, leaf, timesCarried(leafBlock(station, leaves, leaf), carry, first, nodeCount(station)));
  },
);

function compressMiddle(chain: Chain, interpolant: Interpolant, truncation: Truncation): Working[] {
  const pairs = pairCount(chain.halves[0]);
  const rowCarry = createWorking(chain, pairs);
  const colCarry = createWorking(chain, pairs);
  const blocks = createWorking(chain, pairs);
  const station = stationAt(interpolant, chain.halves[0], 0);
  const lists = { rowCarry: rowCarry.list, colCarry: colCarry.list, blocks: blocks.list };
  splitMiddle(
    { station, ranks: shareIndices(chain.halves[0].ranks[0]), truncation, ...lists },
    pairs,
    svdNanoseconds(nodeCount(interpolant)),
  );
  const carries = [rowCarry, colCarry];
  chain.halves.forEach((half, side) => {
    half.ranks[0] = sizesOf(carries[side].list, 'cols');
    showCarried(half, 0, carries[side]);
  });
  storeMiddle(chain, blocks.list);
  blocks.arena.release();
  return carries;
}

function compressTransfer(
  chain: Chain,
  half: Half,
  step: number,
  carry: Working,
  interpolant: Interpolant,
  truncation: Truncation,
): Working {
  const pairs = pairCount(half);
  const nextCarry = createWorking(chain, pairs);
  const blocks = createWorking(chain, pairs);
  const lists = { carry: carry.list, nextCarry: nextCarry.list, blocks: blocks.list };
  const station = stationAt(interpolant, half, step);
  const { arity } = half.tree;
  const args = { station, ranks: shareIndices(half.ranks[step + 1]), truncation, ...lists };
  pushOutwards(args, pairs / arity, arity * svdNanoseconds(nodeCount(interpolant)));
  carry.arena.release();
  half.ranks[step + 1] = sizesOf(nextCarry.list, 'cols');
  replacePart(chain, half, step, blocks);
  showCarried(half, step + 1, nextCarry);
  return nextCarry;
}

function absorbCarried(chain: Chain, half: Half, carry: Working, interpolant: Interpolant): void {
  const station = stationAt(interpolant, half, lastStep(half));
  const blocks = createWorking(chain, boxesOn(station, station.nearLevel));
  const cost = svdNanoseconds(nodeCount(interpolant)) * (boxesOn(station, station.farLevel) / 4);
  absorbAtLeaves(
    { station, leaves: shareLeaves(interpolant, half), carry: carry.list, blocks: blocks.list },
    blocks.list.length,
    cost,
  );
  carry.arena.release();
  replacePart(chain, half, lastStep(half), blocks);
  half.carried = undefined;
}

export function sweepOut(
  chain: Chain,
  interpolant: Interpolant,
  truncation: Truncation,
  onStep: SweepObserver,
): void {
  const transfers = Math.max(...chain.halves.map(lastStep));
  const carries = compressMiddle(chain, interpolant, truncation);
  onStep('M is split into C M̄ R*', 1 / (transfers + 2));
  for (let step = 0; step < transfers; step++) {
    chain.halves.forEach((half, side) => {
      if (step < lastStep(half))
        carries[side] = compressTransfer(chain, half, step, carries[side], interpolant, truncation);
    });
    onStep(`C and R move out: step ${step + 1} of ${transfers}`, (step + 2) / (transfers + 2));
  }
  chain.halves.forEach((half, side) => absorbCarried(chain, half, carries[side], interpolant));
  onStep('U and V absorb C and R', 1);
}
