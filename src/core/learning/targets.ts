// The matrices to learn: Learned Table 3, divided by √N so that most are about unitary.

import { cosTurns, sinTurns } from '../kernels/cone';
import { norm, scale } from '../linalg/arithmetic';
import { toArray, type Complex, type ComplexArray } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';
import { columnsOfModel } from './apply-model';
import { modelLayout, randomModel, squareShape } from './model';
import { FAMILIES, nodeAt, polynomialsAt, recurrenceOf } from './recurrence';

interface Transform {
  readonly title: string;
  /** TeX for the entry at row k and column j. */
  readonly formula: string;
  readonly create: (n: number, seed: number, recurrence: string) => ComplexArray;
}

export function tabulated(n: number, entry: (row: number, col: number) => Complex): ComplexArray {
  const data = new Float64Array(2 * n * n);
  for (let col = 0, k = 0; col < n; col++)
    for (let row = 0; row < n; row++, k += 2) [data[k], data[k + 1]] = entry(row, col);
  return { rows: n, cols: n, data };
}

function realTarget(entry: (k: number, j: number, n: number) => number): Transform['create'] {
  return (n) => tabulated(n, (k, j) => [entry(k, j, n) / Math.sqrt(n), 0]);
}

/** The entries of a random filter, or of a Toeplitz matrix's diagonals. */
export function randomTaps(count: number, n: number, seed: number): Float64Array {
  const stream = new RandomStream(seed, 'taps');
  return Float64Array.from({ length: count }, () => stream.normal() / Math.sqrt(n));
}

function hasOddBits(value: number): boolean {
  let isOdd = false;
  for (; value > 0; value &= value - 1) isOdd = !isOdd;
  return isOdd;
}

function polynomialTarget(n: number, formula: string): ComplexArray {
  const recurrence = recurrenceOf(formula, n);
  const columns = Array.from({ length: n }, (_, j) => polynomialsAt(recurrence, nodeAt(j, n)));
  return tabulated(n, (k, j) => [columns[j][k] / Math.sqrt(n), 0]);
}

function randomButterfly(n: number, seed: number): ComplexArray {
  const stream = new RandomStream(seed, 'butterfly');
  const model = randomModel(squareShape(n), false, stream);
  for (let k = 2 * modelLayout(model).twiddles; k < model.values.length; k += 2)
    model.values[k] = stream.normal();
  return scoped(() => {
    const matrix = columnsOfModel(model, true);
    return toArray(scale(matrix, Math.sqrt(n) / norm(matrix)));
  });
}

export const TRANSFORMS = {
  dft: {
    title: 'DFT',
    formula: 'e^{-2\\pi i\\, kj/N}',
    create: (n) =>
      tabulated(n, (k, j) => [
        cosTurns(((k * j) % n) / n) / Math.sqrt(n),
        -sinTurns(((k * j) % n) / n) / Math.sqrt(n),
      ]),
  },
  dct: {
    title: 'DCT',
    formula: '2\\cos(\\pi k (j + \\tfrac12)/N)',
    create: realTarget((k, j, n) => 2 * cosTurns(((k * (2 * j + 1)) % (4 * n)) / (4 * n))),
  },
  dst: {
    title: 'DST',
    formula: '2\\sin(\\pi (k + 1)(j + \\tfrac12)/N)',
    create: realTarget((k, j, n) => 2 * sinTurns((((k + 1) * (2 * j + 1)) % (4 * n)) / (4 * n))),
  },
  convolution: {
    title: 'Convolution',
    formula: 'g_{(k - j) \\bmod N}',
    create: (n, seed) => {
      const taps = randomTaps(n, n, seed);
      return tabulated(n, (k, j) => [taps[(k - j + n) % n], 0]);
    },
  },
  hadamard: {
    title: 'Hadamard',
    formula: '(-1)^{\\text{bits shared by } k,\\, j}',
    create: realTarget((k, j) => (hasOddBits(k & j) ? -1 : 1)),
  },
  hartley: {
    title: 'Hartley',
    formula: '(\\cos + \\sin)(2\\pi kj/N)',
    create: realTarget((k, j, n) => cosTurns(((k * j) % n) / n) + sinTurns(((k * j) % n) / n)),
  },
  legendre: {
    title: 'Legendre',
    formula: 'P_k(2j/N - 1)',
    create: (n) => polynomialTarget(n, FAMILIES.Legendre),
  },
  polynomials: {
    title: 'Other polynomials',
    formula: 'p_k(2j/N - 1)',
    create: (n, _, recurrence) => polynomialTarget(n, recurrence),
  },
  randn: {
    title: 'Randn',
    formula: '\\mathcal N(0, 1)',
    create: (n, seed) => {
      const taps = randomTaps(n * n, n, seed);
      return tabulated(n, (k, j) => [taps[k + j * n], 0]);
    },
  },
  toeplitz: {
    title: 'Toeplitz',
    formula: 't_{k - j}',
    create: (n, seed) => {
      const taps = randomTaps(2 * n, n, seed);
      return tabulated(n, (k, j) => [taps[(k - j + 2 * n) % (2 * n)], 0]);
    },
  },
  'random-bp': { title: 'Random BP', formula: '(BP)_{kj} \\text{, all random}', create: randomButterfly },
} as const satisfies Record<string, Transform>;

export type TransformId = keyof typeof TRANSFORMS;
export const TRANSFORM_IDS = Object.keys(TRANSFORMS) as TransformId[];
