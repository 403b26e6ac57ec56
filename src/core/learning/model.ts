// Products of butterflies and permutations, Learned section 3: the classes (BP)ᵏᵣ.

import { RandomStream } from '../linalg/stream';
import { powerAbove } from '../numbers';
import { indexRange } from '../trees/points';

export interface ModelShape {
  /** Of the matrix that it stands for, which is the top left corner of the product. */
  readonly rows: number;
  readonly cols: number;
  /** Of the factors: a power of two. */
  readonly size: number;
  /** k: how many times BP is repeated. */
  readonly depth: number;
  /** Every group of a factor has the same twiddles. */
  readonly tied: boolean;
  /** All levels of a permutation have the same three logits. */
  readonly sharedLogits: boolean;
  /** One more step of permutation comes first, as the DCT and the DST need. */
  readonly extraStep: boolean;
  /** The matrix is the real part of the product. */
  readonly realPart: boolean;
}

/** Its numbers are complex, with parts alternating: each module's twiddles from the smallest factor up, and then all logits. */
export interface Model extends ModelShape {
  readonly values: Float64Array;
}

/** One tied BP of a size, but for the changes. */
export function squareShape(size: number, changes: Partial<ModelShape> = {}): ModelShape {
  const plain = { depth: 1, tied: true, sharedLogits: false, extraStep: false, realPart: false };
  return { rows: size, cols: size, size, ...plain, ...changes };
}

/** The logit of a choice that is made for good. */
export const CERTAIN = 40;

/** Of the smallest factors that hold a matrix. */
export const sizeFor = ({ rows, cols }: Pick<ModelShape, 'rows' | 'cols'>): number =>
  powerAbove(Math.max(2, rows, cols));

/** From 2 up to Monarch's, which needs only two factors. */
export function blockSizesFor(shape: Pick<ModelShape, 'rows' | 'cols'>): number[] {
  return Array.from({ length: Math.ceil(Math.log2(sizeFor(shape)) / 2) }, (_, k) => 2 << k);
}

export interface TwiddlePlace {
  /** Entries this far apart meet. */
  readonly half: number;
  readonly start: number;
  readonly count: number;
}

/** One of the three choices of one step: separate even from odd, reverse the first half, reverse the second. */
export interface ChoicePlace {
  readonly span: number;
  readonly kind: number;
  readonly logit: number;
}

export interface ModelLayout {
  /** In the order in which they act. */
  readonly modules: readonly {
    readonly choices: readonly ChoicePlace[];
    readonly factors: readonly TwiddlePlace[];
  }[];
  readonly twiddles: number;
  readonly count: number;
}

export function modelLayout({ size, depth, tied, sharedLogits, extraStep }: ModelShape): ModelLayout {
  const halves = Array.from({ length: Math.log2(size) }, (_, level) => 2 ** level);
  let next = 0;
  const take = (count: number): number => (next += count) - count;
  const factors = Array.from({ length: depth }, () =>
    halves.map((half) => ({
      half,
      count: tied ? 4 * half : 2 * size,
      start: take(tied ? 4 * half : 2 * size),
    })),
  );
  const twiddles = next;
  const step = (span: number, first: number): ChoicePlace[] =>
    [0, 1, 2].map((kind) => ({ span, kind, logit: first + kind }));
  const modules = factors.map((places, module) => {
    const extra = extraStep && module === 0 ? step(size, take(3)) : [];
    const shared = sharedLogits ? take(3) : undefined;
    // A step on two entries would move nothing.
    return {
      factors: places,
      choices: [
        ...extra,
        ...halves
          .slice(1)
          .reverse()
          .flatMap((half) => step(2 * half, shared ?? take(3))),
      ],
    };
  });
  return { modules, twiddles, count: next };
}

/** Figure 2, within every run of `span` entries. */
export function choiceOrder(size: number, { span, kind }: Omit<ChoicePlace, 'logit'>): Int32Array {
  const half = span / 2;
  const evensFirst = (k: number): number => (k < half ? 2 * k : 2 * (k - half) + 1);
  const firstHalfReversed = (k: number): number => (k < half ? half - 1 - k : k);
  const secondHalfReversed = (k: number): number => (k < half ? k : span + half - 1 - k);
  const sourceOf = [evensFirst, firstHalfReversed, secondHalfReversed][kind];
  return indexRange(0, size).map((index) => {
    const k = index % span;
    return index - k + sourceOf(k);
  });
}

/** The permutation that makes these choices one after another. */
export function orderOfChoices(size: number, choices: readonly Omit<ChoicePlace, 'logit'>[]): Int32Array {
  return choices.reduce(
    (order, choice) => choiceOrder(size, choice).map((from) => order[from]),
    indexRange(0, size),
  );
}

/** Each module's likeliest permutation. */
export function likeliestOrders(model: Model): Int32Array[] {
  return modelLayout(model).modules.map(({ choices }) =>
    orderOfChoices(
      model.size,
      choices.filter(({ logit }) => model.values[2 * logit] > 0),
    ),
  );
}

/** Real numbers that a product needs. */
export function parameterCount(model: Model): number {
  const { twiddles } = modelLayout(model);
  return model.values.some((part, k) => k % 2 && part !== 0) ? 2 * twiddles : twiddles;
}

/** The multiplications in a product, which is the budget that the baselines get. */
export function nonzeroCount({ size, depth }: Pick<ModelShape, 'size' | 'depth'>): number {
  return depth * 2 * size * Math.log2(size);
}

/** Factors that are unitary on average, and permutations that are undecided. */
export function randomModel(shape: ModelShape, isReal: boolean, stream: RandomStream): Model {
  const { twiddles, count } = modelLayout(shape);
  const values = new Float64Array(2 * count);
  for (let k = 0; k < 2 * twiddles; k += isReal ? 2 : 1)
    values[k] = stream.normal() * (isReal ? Math.SQRT1_2 : 0.5);
  return { ...shape, values };
}

/** Of reversing the first half, and of reversing the second. Few transforms need either. */
const REVERSAL_CHANCE = 1 / 8;

/** Every block is unitary, with random phases. Each module draws its three choices for good, and makes them on every level. */
export function committedModel(shape: ModelShape, isReal: boolean, stream: RandomStream): Model {
  const { twiddles, count, modules } = modelLayout(shape);
  const values = new Float64Array(2 * count);
  const angle = (): number => Math.PI * (isReal ? Math.round(stream.uniform()) : 2 * stream.uniform());
  for (let k = 0; k < 2 * twiddles; k += 8) {
    const [a, b, c] = Array.from({ length: 3 }, angle);
    [a, b, c, b + c - a + Math.PI].forEach((phase, entry) => {
      values[k + 2 * entry] = Math.SQRT1_2 * Math.cos(phase);
      values[k + 2 * entry + 1] = isReal ? 0 : Math.SQRT1_2 * Math.sin(phase);
    });
  }
  for (const { choices } of modules) {
    const isMade = [1 / 2, REVERSAL_CHANCE, REVERSAL_CHANCE].map((chance) => stream.uniform() < chance);
    for (const { kind, logit } of choices) values[2 * logit] = isMade[kind] ? CERTAIN : -CERTAIN;
  }
  return { ...shape, values };
}

/** Multiplies the matrix by a number, in place. */
export function scaleModel(model: Model, factor: number): Model {
  const { start, count } = modelLayout(model).modules[0].factors[0];
  for (let k = 2 * start; k < 2 * (start + count); k++) model.values[k] *= factor;
  return model;
}
