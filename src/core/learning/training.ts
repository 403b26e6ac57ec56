// The settings of a training run, as Experiment is those of a factorization.

import * as v from 'valibot';
import { readParameters, type Experiment } from '../settings/experiment';
import {
  between,
  choice,
  FIELDS,
  file,
  MIN_SIZE,
  numeric,
  readFields,
  text,
  whole,
  writeFields,
  type Field,
  type Settings,
  type ValuesOf,
} from '../settings/fields';
import { describeMistake } from '../formula/formula';
import { LINE_KERNELS } from '../kernels/catalogue';
import { describeFile } from '../kernels/files';
import { CONSTRUCTIONS } from './constructed';
import { blockSizesFor } from './model';
import { FAMILIES, MAX_POLYNOMIAL_SIZE, mistakeInRecurrence } from './recurrence';
import { TRANSFORM_IDS, TRANSFORMS } from './targets';

const MAX_TRAINED_SIZE = 2048;

export const TRAINING_FIELDS = {
  transform: choice('transform', 'the target; kernel takes it from the catalogue', [
    ...TRANSFORM_IDS,
    'kernel',
  ]),
  kernel: choice('kernel', 'a kernel of the catalogue as the target, divided by √n', LINE_KERNELS),
  matrix: file('matrix', 'your own matrix as the target'),
  recurrence: text(
    'recurrence',
    'for polynomials, pₖ from p1 = pₖ₋₁ and p2 = pₖ₋₂',
    'a formula in x, k, n, p1 and p2',
    (formula) => formula.trim() !== '',
  ),
  n: whole('n', 'the size of the target', 2, MAX_TRAINED_SIZE),
  noise: between('noise', 'white noise added to the target, relative to it', 0, 1),
  method: choice('method', 'the route; auto tries algebraic, and then adam from the nearest butterfly', [
    'auto',
    'adam',
    'algebraic',
    'nearest',
    'constructed',
  ]),
  block: whole('block', 'for nearest, the size of the blocks: a power of two, up to Monarch’s √n', 2, 64),
  depth: whole('depth', 'for adam, k in (BP)ᵏᵣ', 1, 4),
  expansion: whole('expansion', 'for adam, r in (BP)ᵏᵣ, rounded up to a power of two', 1, 4),
  numbers: choice('numbers', 'for adam, the kind of twiddles', ['complex', 'real']),
  twiddles: choice('twiddles', 'for adam, whether the groups of a factor share them', ['tied', 'untied']),
  logits: choice('logits', 'for adam, whether the levels of a permutation share them', [
    'shared',
    'separate',
  ]),
  rounds: whole('rounds', 'of Hyperband, each of 18 trials; by default 8, or 1 for auto', 1, 100),
  rate: {
    flag: 'rate',
    help: "Adam's first rate; by default Hyperband searches it",
    allowed: 'a number above 0',
    schema: v.pipe(numeric, v.gtValue(0)),
  } as Field<number>,
  seed: FIELDS.seed,
  threads: FIELDS.threads,
} as const;

type Values = ValuesOf<typeof TRAINING_FIELDS>;
type Unset = 'matrix' | 'rounds' | 'rate' | 'threads';

export interface Training
  extends Omit<Values, Unset>, Partial<Pick<Values, Unset>>, Pick<Experiment, 'params'> {}

export const USUAL_TRAINING: Training = {
  transform: 'dft',
  kernel: 'fio',
  params: {},
  recurrence: FAMILIES.Chebyshev,
  n: 64,
  noise: 0,
  method: 'auto',
  block: 2,
  depth: 1,
  expansion: 1,
  numbers: 'complex',
  twiddles: 'tied',
  logits: 'shared',
  seed: 0,
};

export function readTraining(
  settings: Settings,
  defaults: Training = USUAL_TRAINING,
): { training: Training; problems: string[] } {
  const { values, assignments, problems } = readFields(TRAINING_FIELDS, settings);
  const implied = values.kernel ? 'kernel' : values.recurrence ? 'polynomials' : defaults.transform;
  const training = { ...defaults, transform: implied, ...values };
  return {
    training: { ...training, params: readParameters({ kernel: training.kernel }, assignments, problems) },
    problems,
  };
}

export function settingsOfTraining(training: Training): [name: string, value: string][] {
  return writeFields(TRAINING_FIELDS, training, USUAL_TRAINING, ['transform', 'n', 'method']);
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
  const { rows, cols } = matrix ? describeFile(matrix) : { rows: n, cols: n };
  if (Math.max(rows, cols) > MAX_TRAINED_SIZE)
    return `The matrix is ${rows} × ${cols}, and training takes at most ${MAX_TRAINED_SIZE} rows and columns.`;
  if (!matrix && transform !== 'kernel' && !Number.isInteger(Math.log2(n)))
    return `n must be a power of two for ${transform}, not ${n}.`;
  if (!matrix && transform === 'kernel' && n < MIN_SIZE)
    return `n must be at least ${MIN_SIZE} for a kernel, not ${n}.`;
  const blocks = blockSizesFor({ rows, cols });
  if (method === 'nearest' && !blocks.includes(block))
    return `For a ${rows} × ${cols} target, block must be one of ${blocks.join(', ')}, not ${block}.`;
  const recurrence = recurrenceIn(training);
  const mistake = recurrence && mistakeInRecurrence(recurrence, n);
  if (mistake) return describeMistake('recurrence', recurrence, mistake);
  if (method !== 'constructed') return undefined;
  if (matrix || !(recurrence || transform in CONSTRUCTIONS))
    return `No factorization of ${targetTitle(training)} is known by construction. Use auto, adam, algebraic or nearest.`;
  return recurrence && n > MAX_POLYNOMIAL_SIZE
    ? `The construction for polynomials takes n up to ${MAX_POLYNOMIAL_SIZE}, not ${n}.`
    : undefined;
}
