// The nearest butterfly, by rank-one splitting: Le, Zheng, Riccietti and Gribonval, Fast learning of fast transforms, with
// guarantees, with the blocks of Dao and others, Monarch (2022).

import { norm } from '../linalg/arithmetic';
import {
  adjoint,
  colRange,
  complexProduct,
  copyInto,
  entriesOf,
  entryAt,
  type Matrix,
  pickRows,
  rowRange,
  zeros,
} from '../linalg/matrix';
import { splitLowRank } from '../linalg/svd';
import { largestSize, leastBy } from '../numbers';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { type BlockFactor, factorsOfBlocks, type NamedFactor } from './listed-factors';
import {
  CERTAIN,
  type ChoicePlace,
  type Model,
  modelLayout,
  orderOfChoices,
  sizeFor,
  squareShape,
} from './model';

type Choice = Omit<ChoicePlace, 'logit'>;

/** One of the permutations that a model can make. Reversals on later levels only relabel the blocks, so they are left out. */
interface Permutation {
  /** The kinds of choice that the extra step makes. */
  readonly extra: readonly number[];
  /** The spans in which even is separated from odd. */
  readonly separated: readonly number[];
}

interface Splitting {
  readonly permutation: Permutation;
  /** From left to right. */
  readonly factors: readonly BlockFactor[];
  /** The squared distance from the target. */
  readonly dropped: number;
}

export interface Nearest {
  readonly factors: NamedFactor[];
  /** Where the blocks are 2 × 2. */
  readonly model?: Model;
  /** ‖target − product‖ */
  readonly missed: number;
}

const EXTRA_STEPS = [[], [0], [1], [0, 1]];

function choicesOf(size: number, { extra, separated }: Permutation): Choice[] {
  return [...extra.map((kind) => ({ span: size, kind })), ...separated.map((span) => ({ span, kind: 0 }))];
}

/**
 * Takes one factor off the left. Column i of `rows` is the conjugate of row i, in the diagonal block that holds it. The rows that
 * one block of the factor joins should be multiples of one row in each part, so each part gets its best rank-one fit. The
 * multiples have length 1, so what later levels drop is not magnified, and the squared errors add.
 */
function splitOnce(rows: Matrix, block: number): { factor: BlockFactor; rest: Matrix; dropped: number } {
  const gap = rows.rows / block;
  const rest = zeros(gap, rows.cols);
  const values = new Float64Array(2 * block * rows.cols);
  for (let joint = 0; joint < rows.cols / block; joint++) {
    checkpoint();
    const first = (joint % gap) + rows.rows * Math.floor(joint / gap);
    const joined = { ...colRange(rows, first, block), stride: gap * rows.stride };
    for (let part = 0; part < block; part++)
      scoped(() => {
        const { basis, weighted } = splitLowRank(rowRange(joined, part * gap, gap), {
          relative: 0,
          maxRank: 1,
        });
        if (basis.cols === 0) return;
        copyInto(colRange(rest, first + part * gap, 1), weighted);
        // The last factor takes in the 1 × 1 blocks that remain.
        const [re, im] = gap === 1 ? entryAt(weighted, 0, 0) : [1, 0];
        for (let row = 0; row < block; row++)
          values.set(
            complexProduct(entryAt(basis, row, 0), [re, -im]),
            2 * ((joint * block + row) * block + part),
          );
      });
  }
  return { factor: { block, gap, values }, rest, dropped: Math.max(0, norm(rows) ** 2 - norm(rest) ** 2) };
}

function splitAll(rows: Matrix, block: number, permutation: Permutation): Splitting {
  return scoped(() => {
    let left = pickRows(rows, orderOfChoices(rows.rows, choicesOf(rows.rows, permutation)));
    const factors: BlockFactor[] = [];
    let total = 0;
    while (left.rows > 1) {
      const { factor, rest, dropped } = splitOnce(left, Math.min(block, left.rows));
      factors.push(factor);
      total += dropped;
      left = rest;
    }
    return { permutation, factors, dropped: total };
  });
}

/** On each level it separates even from odd if that drops less. */
function greedyPermutation(rows: Matrix, extra: readonly number[]): Permutation {
  return scoped(() => {
    let left = pickRows(rows, orderOfChoices(rows.rows, choicesOf(rows.rows, { extra, separated: [] })));
    const separated: number[] = [];
    for (let span = left.rows; span > 2; span /= 2) {
      const plain = splitOnce(left, 2);
      const shuffled = splitOnce(pickRows(left, orderOfChoices(span, [{ span, kind: 0 }])), 2);
      const isBetter = shuffled.dropped < plain.dropped;
      if (isBetter) separated.push(span);
      left = (isBetter ? shuffled : plain).rest;
    }
    return { extra, separated };
  });
}

function modelOf({ rows, cols }: Matrix, size: number, { permutation, factors }: Splitting): Model {
  const extraStep = permutation.extra.length > 0;
  const shape = squareShape(size, { rows, cols, tied: false, extraStep });
  const { modules, count } = modelLayout(shape);
  const values = new Float64Array(2 * count);
  modules[0].factors.forEach(({ start }, k) => values.set(factors[factors.length - 1 - k].values, 2 * start));
  modules[0].choices.forEach(({ span, kind, logit }, k) => {
    const isMade =
      extraStep && k < 3
        ? permutation.extra.includes(kind)
        : kind === 0 && permutation.separated.includes(span);
    values[2 * logit] = isMade ? CERTAIN : -CERTAIN;
  });
  return { ...shape, values };
}

/**
 * For each block size, a product of butterfly factors with dense blocks of that size, and a permutation, that is near the
 * target in the Frobenius norm. The target is padded with zeros to a power of two. For its permutation, a product of two
 * factors is the nearest of all. With more, each level is the best given those before it. The permutation is the best
 * of no permutation, bit reversal and a greedy search among those that a model can make. It never fails.
 */
export function nearestButterflies(target: Matrix, blocks: readonly number[]): Nearest[] {
  return scoped(() => {
    const size = sizeFor(target);
    const rows = zeros(size, size);
    adjoint(target, rowRange(colRange(rows, 0, target.rows), 0, target.cols));
    // Squares of the entries must neither vanish nor overflow.
    const unit = largestSize(entriesOf(rows)) || 1;
    entriesOf(rows).forEach((part, k, parts) => (parts[k] = part / unit));
    const leastOf = (splittings: Splitting[]): Splitting => leastBy(splittings, ({ dropped }) => dropped);
    const found = leastOf(EXTRA_STEPS.map((extra) => splitAll(rows, 2, greedyPermutation(rows, extra))));
    const spans = Array.from({ length: Math.log2(size) - 1 }, (_, level) => size >> level);
    const candidates = [
      { extra: [], separated: [] },
      { extra: [], separated: spans },
      found.permutation,
    ].filter((one, k, all) => all.findIndex((other) => JSON.stringify(other) === JSON.stringify(one)) === k);
    return blocks.map((block) => {
      const best = leastOf(candidates.map((permutation) => splitAll(rows, block, permutation)));
      best.factors[best.factors.length - 1].values.forEach((part, k, parts) => (parts[k] = part * unit));
      const order = orderOfChoices(size, choicesOf(size, best.permutation));
      return {
        factors: factorsOfBlocks(target, [{ order, factors: best.factors.toReversed() }]),
        model: block === 2 ? modelOf(target, size, best) : undefined,
        missed: unit * Math.sqrt(best.dropped),
      };
    });
  });
}
