// An exact BPBP factorization with both permutations bit reversals, which holds the convolutions. Such a matrix is
// L·diag(A′, A″)·R for butterfly factors L and R, so its 2×2 submatrix on rows i, i + n/2 and columns j, j + n/2 is
// Sᵢⱼ = Lᵢ·diag·Rⱼ. Then S₀₀ Sᵢ₀⁻¹ Sᵢⱼ S₀ⱼ⁻¹ has the columns of L₀ as eigenvectors, and the rest follows.

import { complexProduct, type Complex, type ComplexArray } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { mostBy } from '../numbers';
import { checkpoint } from '../simd/parallel';
import { indexRange } from '../trees/points';
import { CERTAIN, likeliestOrders, type Model, modelLayout, type ModelShape, squareShape } from './model';

/** [a b; c d], with real and imaginary parts alternating. */
type Block = number[];

const TRIES = 8;
/** What a level leaves off the diagonal must be this small, relatively. */
const EXACT = 1e-6;

function times(x: Block, y: Block): Block {
  const product: Block = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let k = 0; k < 8; k += 2) {
    const row = k & 4;
    const col = k & 2;
    product[k] =
      x[row] * y[col] - x[row + 1] * y[col + 1] + x[row + 2] * y[col + 4] - x[row + 3] * y[col + 5];
    product[k + 1] =
      x[row] * y[col + 1] + x[row + 1] * y[col] + x[row + 2] * y[col + 5] + x[row + 3] * y[col + 4];
  }
  return product;
}

const entryOf = (x: Block, k: number): Complex => [x[2 * k], x[2 * k + 1]];
const plus = ([a, b]: Complex, [c, d]: Complex, sign = 1): Complex => [a + sign * c, b + sign * d];
const transposed = (x: Block): Block => [x[0], x[1], x[4], x[5], x[2], x[3], x[6], x[7]];

function inverse(x: Block): Block {
  const [re, im] = plus(
    complexProduct(entryOf(x, 0), entryOf(x, 3)),
    complexProduct(entryOf(x, 1), entryOf(x, 2)),
    -1,
  );
  const size = re * re + im * im;
  return [3, 1, 2, 0].flatMap((k) =>
    complexProduct(entryOf(x, k), k % 3 ? [-re / size, im / size] : [re / size, -im / size]),
  );
}

/** The eigenvectors as columns, and how far apart the eigenvalues are, relatively. */
function eigenvectors(x: Block): { vectors: Block; gap: number } {
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => entryOf(x, k));
  const offset = complexProduct(plus(a, d, -1), [0.5, 0]);
  const [re, im] = plus(complexProduct(offset, offset), complexProduct(b, c));
  const length = Math.sqrt(Math.hypot(re, im));
  const angle = Math.atan2(im, re) / 2;
  const root: Complex = [length * Math.cos(angle), length * Math.sin(angle)];
  const larger = plus(offset, root, offset[0] * root[0] + offset[1] * root[1] < 0 ? -1 : 1);
  return { vectors: [...larger, ...b, ...c, -larger[0], -larger[1]], gap: length / Math.hypot(...x) || 0 };
}

/** The block whose two rows, at length 1, best fit the rows of all those given, each of which is a multiple of them. */
function commonRows(blocks: Block[]): Block {
  const square = (x: Block, row: number): number =>
    x[row] ** 2 + x[row + 1] ** 2 + x[row + 2] ** 2 + x[row + 3] ** 2;
  const guess = [0, 4].flatMap((row) => mostBy(blocks, (x) => square(x, row)).slice(row, row + 4));
  const fitted: Block = [0, 0, 0, 0, 0, 0, 0, 0];
  for (const x of blocks) {
    for (let row = 0; row < 8; row += 4) {
      const re =
        x[row] * guess[row] +
        x[row + 1] * guess[row + 1] +
        x[row + 2] * guess[row + 2] +
        x[row + 3] * guess[row + 3];
      const im =
        x[row] * guess[row + 1] -
        x[row + 1] * guess[row] +
        x[row + 2] * guess[row + 3] -
        x[row + 3] * guess[row + 2];
      for (let k = row; k < row + 4; k += 2) {
        fitted[k] += re * x[k] - im * x[k + 1];
        fitted[k + 1] += re * x[k + 1] + im * x[k];
      }
    }
  }
  return fitted.map((part, k) => part / Math.sqrt(square(fitted, k & 4)));
}

interface Halved {
  readonly left: Block[];
  readonly right: Block[];
  readonly halves: ComplexArray[];
}

function halve({ rows: size, data }: ComplexArray, stream: RandomStream): Halved | undefined {
  const half = size / 2;
  const places = [...indexRange(0, half)];
  /** Sᵢⱼ */
  const sub = (i: number, j: number): Block => {
    const top = 2 * (i + j * size);
    const next = 2 * half * size;
    return [
      data[top],
      data[top + 1],
      data[top + next],
      data[top + next + 1],
      data[top + size],
      data[top + size + 1],
      data[top + size + next],
      data[top + size + next + 1],
    ];
  };
  if (half === 1) return { left: [sub(0, 0)], right: [[1, 0, 0, 0, 0, 0, 1, 0]], halves: [] };
  const drawIndex = (): number => 1 + Math.floor(stream.uniform() * (half - 1));
  const tries = Array.from({ length: TRIES }, () => {
    const i = drawIndex();
    const j = drawIndex();
    return eigenvectors(times(times(sub(0, 0), inverse(sub(i, 0))), times(sub(i, j), inverse(sub(0, j)))));
  });
  const undoFirst = inverse(mostBy(tries, ({ gap }) => gap).vectors);
  const roughRight = places.map((j) => inverse(commonRows([times(undoFirst, sub(0, j))])));
  const left = places.map((i) =>
    transposed(commonRows(places.map((j) => transposed(times(sub(i, j), roughRight[j]))))),
  );
  const undoLeft = left.map(inverse);
  const halves = [0, 1].map(() => ({ rows: half, cols: half, data: new Float64Array(2 * half * half) }));
  let kept = 0;
  let lost = 0;
  const right = places.map((j) => {
    checkpoint();
    const column = places.map((i) => times(undoLeft[i], sub(i, j)));
    const rows = commonRows(column);
    const undo = inverse(rows);
    column.forEach((block, i) => {
      const x = times(block, undo);
      halves.forEach((part, side) => part.data.set(entryOf(x, 3 * side), 2 * (i + j * half)));
      kept += x[0] ** 2 + x[1] ** 2 + x[6] ** 2 + x[7] ** 2;
      lost += x[2] ** 2 + x[3] ** 2 + x[4] ** 2 + x[5] ** 2;
    });
    return rows;
  });
  return lost <= EXACT ** 2 * kept ? { left, right, halves } : undefined;
}

/** A model whose permutations are bit reversals, with no twiddles yet. */
export function bitReversedModel(shape: Omit<ModelShape, 'sharedLogits'>): Model {
  const full = { ...shape, sharedLogits: true };
  const { modules, count } = modelLayout(full);
  const values = new Float64Array(2 * count);
  for (const { logit, kind } of modules.flatMap(({ choices }) => choices))
    values[2 * logit] = kind === 0 ? CERTAIN : -CERTAIN;
  return { ...full, values };
}

/** For a square matrix whose size is a power of two. Nothing, if it is not of that form, or is so only degenerately. */
export function recoverBpbp(target: ComplexArray): Model | undefined {
  const size = target.rows;
  const model = bitReversedModel(squareShape(size, { depth: 2, tied: false }));
  const [inner, outer] = modelLayout(model).modules.map(({ factors }) => factors);
  const reversed = likeliestOrders(model)[0];
  const stream = new RandomStream(0, 'eigenvectors');
  const descend = (matrix: ComplexArray, first: number, depth: number): boolean => {
    const parts = halve(matrix, stream);
    parts?.left.forEach((block, k) =>
      model.values.set(block, 2 * outer[outer.length - 1 - depth].start + 8 * (first / 2 + k)),
    );
    // Between two bit reversals, the factor that joins far entries becomes one that joins near ones.
    parts?.right.forEach((block, k) => {
      const { half, start } = inner[depth];
      const row = reversed[first + k];
      model.values.set(block, 2 * start + 8 * (half * Math.floor(row / (2 * half)) + (row % half)));
    });
    return parts?.halves.every((part, side) => descend(part, first + side * part.rows, depth + 1)) ?? false;
  };
  return descend(target, 0, 0) ? model : undefined;
}
