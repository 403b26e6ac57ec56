// K as a short sum of FFTs between diagonal matrices.
import { InputError } from '../errors';
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { addScaled, scaleEntries } from '../linalg/arithmetic';
import { transformCube } from '../linalg/fft';
import { moveValues } from '../linalg/gridding';
import { inPasses } from '../linalg/interleave';
import { blank, colRange, clear, ENTRY_BYTES, type Matrix } from '../linalg/matrix';
import { compose, type LinearOperator, operatorOf, selection, sumOf } from '../linalg/operator';
import type { Arena } from '../simd/arena';
import { doublesAt } from '../simd/machine';
import { checkpoint, defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { correctionsOf, layOutGrid, type Nufft, planNufft } from './nufft';
import { type RemainderPlan, splitRemainder } from './remainder';
import { remainderOf } from './remainder-entries';
import { type Piece, separatePhase } from './separation';

/** Σₜ diag(leftₜ)·nufft·diag(rightₜ)* */
interface Terms {
  readonly nufft: Nufft;
  readonly left: Matrix;
  readonly right: Matrix;
}

interface SumArgs extends Terms {
  readonly isAdjoint: boolean;
  readonly groups: number;
  readonly x: Matrix;
  /** A column for each vector and each group of terms. */
  readonly sums: Matrix;
}

const sumGroups = defineLoop(
  'fourier.sum',
  ({ nufft, left, right, isAdjoint, groups, x, sums }: SumArgs, index) => {
    const { cells, dimension } = nufft.rows;
    const grid = blank(cells ** dimension, 1);
    const input = colRange(x, Math.floor(index / groups), 1);
    const output = colRange(sums, index, 1);
    const undamp = (): unknown =>
      nufft.undamping && scaleEntries(grid, doublesAt(nufft.undamping, grid.rows));
    clear(output);
    for (let term = index % groups; term < left.cols; term += groups) {
      checkpoint();
      clear(grid);
      moveValues(
        'spreadPoints',
        isAdjoint ? nufft.rows : nufft.cols,
        colRange(isAdjoint ? left : right, term, 1),
        true,
        input,
        grid,
      );
      if (!isAdjoint) undamp();
      transformCube(grid, cells, dimension, isAdjoint ? -1 : 1, nufft.twiddles);
      if (isAdjoint) undamp();
      moveValues(
        'gatherPoints',
        isAdjoint ? nufft.cols : nufft.rows,
        colRange(isAdjoint ? right : left, term, 1),
        false,
        output,
        grid,
      );
    }
  },
);

/** Threads share the terms of a lone vector too. The groups do not follow their number, so neither does the rounding. */
const TERM_GROUPS = 4;

function operatorFor(terms: Terms): LinearOperator {
  const { nufft, left, right } = terms;
  const groups = left.cols >= 2 * TERM_GROUPS ? TERM_GROUPS : 1;
  const nanoseconds = (20 * nufft.rows.cells ** nufft.rows.dimension * left.cols) / groups;
  const product =
    (isAdjoint: boolean) =>
    (x: Matrix, y: Matrix): void =>
      inPasses(x, y, (inputs, outputs) =>
        scoped(() => {
          const sums = groups > 1 ? blank(y.rows, groups * inputs.cols) : outputs;
          sumGroups({ ...terms, isAdjoint, groups, x: inputs, sums }, sums.cols, nanoseconds);
          if (groups === 1) return;
          clear(outputs);
          for (let k = 0; k < sums.cols; k++)
            addScaled(colRange(outputs, Math.floor(k / groups), 1), 1, colRange(sums, k, 1));
        }),
      );
  return operatorOf(left.rows, right.rows, product(false), product(true));
}

/** The grid may have this many cells for each point of K's longer side, along each axis. */
const MAX_CELLS_PER_POINT = 16;
const MIN_CELLS_ALLOWED = 2 ** 16;

function decline(reason: string): never {
  throw new InputError(`FFTs do not apply this kernel: ${reason}`);
}

function termsOn(
  arena: Arena,
  spec: KernelSpec,
  piece: Piece,
  tolerance: number,
  plan: RemainderPlan,
): Terms {
  const { rows, cols } = kernelFor(spec);
  if (![...piece.p, ...piece.q].every((along) => along.every(Number.isFinite)))
    decline('its phase is not defined on the whole box around its points.');
  const layout = layOutGrid(piece.p, piece.q, tolerance);
  const cells = layout.cells ** rows.dimension;
  if (
    cells >
    Math.max(MIN_CELLS_ALLOWED, MAX_CELLS_PER_POINT * 2 ** rows.dimension * Math.max(rows.count, cols.count))
  )
    decline(`its phase turns so fast that the FFT's grid would have ${cells.toExponential(0)} cells.`);
  return scoped(() => {
    const remainder = splitRemainder(arena, remainderOf(spec, { ...piece, p: layout.p, q: layout.q }), plan);
    if (!remainder)
      decline(
        `its phase is not p(x)·q(ξ), and what remains beside the nearest such phase has a rank above ${plan.limit}.`,
      );
    const corrected = (diagonals: Matrix, corrections: Float64Array): Matrix => {
      for (let term = 0; term < diagonals.cols; term++)
        scaleEntries(colRange(diagonals, term, 1), corrections);
      return diagonals;
    };
    return {
      nufft: planNufft(arena, layout),
      left: corrected(remainder.left, correctionsOf(layout.rows, layout.width)),
      right: corrected(remainder.right, correctionsOf(layout.cols, layout.width)),
    };
  });
}

export interface FourierSum {
  readonly operator: LinearOperator;
  /** How many FFTs a product takes, and whether any is nonuniform. */
  readonly transforms: number;
  readonly isNonuniform: boolean;
  /** In the diagonal matrices. */
  readonly entries: number;
  readonly bytes: number;
}

/**
 * Takes a kernel with a phase, and uses only its values and its entries. It splits the columns at the phase's kinks,
 * divides out exp(2πi p(x)·q(ξ)) on each piece, and takes what remains as low rank. The FFTs are good to `tolerance`;
 * the rank comes from sampled rows, so the caller must check the error. It throws an `InputError` with the reason
 * where the sum would not be short.
 */
export function buildFourierSum(
  arena: Arena,
  spec: KernelSpec,
  tolerance: number,
  plan: RemainderPlan,
): FourierSum {
  const kernel = kernelFor(spec);
  const oscillation = kernel.oscillation ?? kernel.branches?.[0] ?? decline('it has no phase.');
  const pieces = separatePhase(kernel, oscillation);
  const parts = pieces.map((piece) => termsOn(arena, spec, piece, tolerance, plan));
  const total = (measure: (terms: Terms) => number): number =>
    parts.reduce((sum, terms) => sum + measure(terms), 0);
  const entries = total(({ left, right }) => left.cols * (left.rows + right.rows));
  return {
    operator: sumOf(
      parts.map((terms, k) => compose(operatorFor(terms), selection(pieces[k].columns, kernel.cols.count))),
    ),
    transforms: total(({ left }) => left.cols),
    isNonuniform: parts.some(({ nufft }) => nufft.rows.width > 1 || nufft.cols.width > 1),
    entries,
    bytes: ENTRY_BYTES * entries + total(({ nufft }) => nufft.bytes) + 4 * kernel.cols.count,
  };
}
