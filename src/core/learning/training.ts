// The settings of a training run, as Experiment is those of a factorization.

import { BASE_BYTES, type Cost } from '../settings/cost';
import { readParameters } from '../settings/experiment';
import {
  between,
  choice,
  defaultsOf,
  file,
  type Given,
  type Pairs,
  PARAMS,
  positive,
  readFields,
  type Reading,
  SEED,
  type SettingsOf,
  text,
  THREADS,
  toggle,
  whole,
  withDefault,
  writeFields,
} from '../settings/field';
import { MIN_SIZE } from '../settings/fields';
import { ENTRY_BYTES } from '../linalg/matrix';
import { describeMistake } from '../formula/formula';
import { LINE_KERNELS } from '../kernels/catalogue';
import { describeFile } from '../kernels/files';
import { CONSTRUCTIONS } from './constructed';
import { blockSizesFor } from './model';
import { FAMILIES, MAX_POLYNOMIAL_SIZE, mistakeInRecurrence } from './recurrence';
import { ROUTE_IDS, ROUTES } from './routes';
import { TRANSFORM_IDS, TRANSFORMS } from './targets';

const MAX_TRAINED_SIZE = 2048;

export const TRAINING_FIELDS = {
  transform: withDefault(
    choice('transform', 'the target; kernel takes it from the catalogue', [...TRANSFORM_IDS, 'kernel']),
    'dft',
  ),
  kernel: withDefault(
    choice('kernel', 'a kernel of the catalogue as the target, divided by √n', LINE_KERNELS),
    'fio',
  ),
  matrix: file('matrix', 'your own matrix as the target'),
  recurrence: withDefault(
    text(
      'recurrence',
      'for polynomials, pₖ from p1 = pₖ₋₁ and p2 = pₖ₋₂',
      'a formula in x, k, n, p1 and p2',
      (formula) => formula.trim() !== '',
    ),
    FAMILIES.Chebyshev,
  ),
  n: withDefault(whole('n', 'the size of the target', 2, MAX_TRAINED_SIZE), 64),
  noise: withDefault(between('noise', 'white noise added to the target, relative to it', 0, 1), 0),
  method: withDefault(
    choice('method', 'the route; auto tries algebraic, and then adam from the nearest butterfly', ROUTE_IDS),
    'auto',
  ),
  block: withDefault(
    whole('block', 'for nearest, the size of the blocks: a power of two, up to Monarch’s √n', 2, 64),
    2,
  ),
  depth: withDefault(whole('depth', 'for adam, k in (BP)ᵏᵣ', 1, 4), 1),
  expansion: withDefault(whole('expansion', 'for adam, r in (BP)ᵏᵣ, rounded up to a power of two', 1, 4), 1),
  numbers: withDefault(choice('numbers', 'for adam, the kind of twiddles', ['complex', 'real']), 'complex'),
  twiddles: withDefault(
    choice('twiddles', 'for adam, whether the groups of a factor share them', ['tied', 'untied']),
    'tied',
  ),
  logits: withDefault(
    choice('logits', 'for adam, whether the levels of a permutation share them', ['shared', 'separate']),
    'shared',
  ),
  rounds: whole('rounds', 'of Hyperband, each of 18 trials; by default 8, or 1 for auto', 1, 100),
  rate: positive('rate', "Adam's first rate; by default Hyperband searches it"),
  seed: SEED,
  threads: THREADS,
  tradeoffs: toggle('tradeoffs', 'compare the nearest butterfly of each block size with low rank and sparse'),
  stability: toggle(
    'stability',
    'for polynomials, measure how many digits their construction keeps at each size',
  ),
  speed: toggle('speed', 'time the butterfly beside the dense matrix, the FFT, the DCT and the DST'),
  params: PARAMS,
};

export type Training = SettingsOf<typeof TRAINING_FIELDS>;

export const USUAL_TRAINING: Training = defaultsOf(TRAINING_FIELDS);

export function readTraining(given: Given): Reading<Training> {
  const { values, assignments, problems } = readFields(TRAINING_FIELDS, given);
  const implied = values.kernel ? 'kernel' : values.recurrence ? 'polynomials' : USUAL_TRAINING.transform;
  const training = { ...USUAL_TRAINING, transform: implied, ...values };
  return {
    settings: { ...training, params: readParameters({ kernel: training.kernel }, assignments, problems) },
    problems,
  };
}

export function settingsOfTraining(training: Training): Pairs {
  return writeFields(TRAINING_FIELDS, training, ['transform', 'n', 'method']);
}

export function targetShape({ matrix, n }: Training): { rows: number; cols: number } {
  return matrix ? describeFile(matrix) : { rows: n, cols: n };
}

/** Between what `auto` took for the DFT (5 copies, 0.6 ms a row) and for a random matrix (10 and 18 ms) near n = 1024. */
const DENSE_COPIES = 8;
const SECONDS_PER_ROW = 0.005;

export function trainingCost(training: Training): Cost {
  const { rows, cols } = targetShape(training);
  const size = Math.max(rows, cols);
  return { bytes: BASE_BYTES + DENSE_COPIES * ENTRY_BYTES * size ** 2, seconds: SECONDS_PER_ROW * size };
}

export function targetTitle({ matrix, transform, kernel }: Training): string {
  return matrix ? describeFile(matrix).name : transform === 'kernel' ? kernel : TRANSFORMS[transform].title;
}

/** The formula behind a target of polynomials. */
export function recurrenceIn({ matrix, transform, recurrence }: Training): string | undefined {
  if (matrix) return undefined;
  return transform === 'legendre' ? FAMILIES.Legendre : transform === 'polynomials' ? recurrence : undefined;
}

export function obstacleToTraining(training: Training): string | undefined {
  const { matrix, transform, n, method, block } = training;
  const { rows, cols } = targetShape(training);
  if (Math.max(rows, cols) > MAX_TRAINED_SIZE)
    return `The matrix is ${rows} × ${cols}, and training takes at most ${MAX_TRAINED_SIZE} rows and columns.`;
  if (!matrix && transform !== 'kernel' && !Number.isInteger(Math.log2(n)))
    return `n must be a power of two for ${transform}, not ${n}.`;
  if (!matrix && transform === 'kernel' && n < MIN_SIZE)
    return `n must be at least ${MIN_SIZE} for a kernel, not ${n}.`;
  const blocks = blockSizesFor({ rows, cols });
  if (ROUTES[method].approximates && !blocks.includes(block))
    return `For a ${rows} × ${cols} target, block must be one of ${blocks.join(', ')}, not ${block}.`;
  const recurrence = recurrenceIn(training);
  const mistake = recurrence && mistakeInRecurrence(recurrence, n);
  if (mistake) return describeMistake('recurrence', recurrence, mistake);
  if (training.stability && !recurrence)
    return 'stability is for polynomials: the transform legendre, or a recurrence.';
  if (!ROUTES[method].isWrittenDown) return undefined;
  if (matrix || !(recurrence || transform in CONSTRUCTIONS))
    return `No factorization of ${targetTitle(training)} is known by construction. Use auto, adam, algebraic or nearest.`;
  return recurrence && n > MAX_POLYNOMIAL_SIZE
    ? `The construction for polynomials takes n up to ${MAX_POLYNOMIAL_SIZE}, not ${n}.`
    : undefined;
}
