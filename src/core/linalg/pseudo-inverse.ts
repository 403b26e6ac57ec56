// The pseudo-inverse of a dense matrix, by the complete orthogonal decomposition: two pivoted QRs.
import type { Arena } from '../simd/arena';
import { machine } from '../simd/machine';
import { scoped } from '../simd/scratch';
import { innerProduct } from './arithmetic';
import {
  colRange,
  complexProduct,
  copy,
  copyInto,
  ENTRY_BYTES,
  entryAt,
  type Matrix,
  rowRange,
  setEntry,
  storedIn,
} from './matrix';
import { adjointOf, compose, type LinearOperator, operatorOf, permutation } from './operator';
import { type PivotedQr, pivotedQrInPlace, solveWithR, timesQ, triangularFactorAdjoint } from './qr';

function diagonalOf({ rank, diagonal }: PivotedQr): Matrix {
  return { pointer: diagonal, rows: rank, cols: 1, stride: rank };
}

/** The pivoted QR of a copy of `a`, which lasts as long as the arena. */
export function storedQr(arena: Arena, a: Matrix, relative: number): PivotedQr {
  return scoped(() => {
    const qr = pivotedQrInPlace(storedIn(arena, a), { relative });
    return { ...qr, pivots: qr.pivots.slice(), diagonal: storedIn(arena, diagonalOf(qr)).pointer };
  });
}

/** Q, without forming it. */
function orthonormalOperator(qr: PivotedQr): LinearOperator {
  const { rank, packed } = qr;
  const reflectForwards = (x: Matrix, y: Matrix): void => {
    const reflected = copy(x);
    for (let k = 0; k < rank; k++) {
      const reflector = packed.pointer + k * (packed.stride + 1) * ENTRY_BYTES;
      const rest = rowRange(reflected, k);
      machine().loops.applyReflectors(rest.rows, 1, reflector, packed.stride, x.cols, rest.pointer, x.rows);
    }
    copyInto(y, rowRange(reflected, 0, rank));
  };
  return operatorOf(packed.rows, rank, (x, y) => copyInto(y, timesQ(qr, x)), reflectForwards);
}

/** The inverse of R's leading square. */
function triangularInverse(qr: PivotedQr): LinearOperator {
  const { rank, packed } = qr;
  const substituteForwards = (x: Matrix, y: Matrix): void => {
    for (let col = 0; col < x.cols; col++) {
      for (let k = 0; k < rank; k++) {
        const known = innerProduct(
          rowRange(colRange(packed, k, 1), 0, k),
          rowRange(colRange(y, col, 1), 0, k),
        );
        const given = entryAt(x, k, col);
        const [re, im] = entryAt(diagonalOf(qr), k, 0);
        const square = re * re + im * im;
        const rest = [given[0] - known[0], given[1] - known[1]] as const;
        setEntry(y, k, col, complexProduct(rest, [re / square, im / square]));
      }
    }
  };
  return operatorOf(rank, rank, (x, y) => solveWithR(qr, copyInto(y, x)), substituteForwards);
}

/**
 * a†, for the matrix that a QR stands for: it takes b to the shortest x that brings a·x nearest to b.
 * Whatever the QR dropped counts as zero. The result lasts as long as the arena and the QR.
 */
export function pseudoInverse(arena: Arena, qr: PivotedQr): LinearOperator {
  const toRange = adjointOf(orthonormalOperator(qr));
  if (qr.rank === qr.packed.cols)
    return compose(adjointOf(permutation(qr.pivots)), triangularInverse(qr), toRange);
  const rowSpace = scoped(() => storedQr(arena, triangularFactorAdjoint(qr), 0));
  return compose(
    orthonormalOperator(rowSpace),
    adjointOf(triangularInverse(rowSpace)),
    permutation(rowSpace.pivots),
    toRange,
  );
}
