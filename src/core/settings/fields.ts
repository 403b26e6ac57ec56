// Every setting of an experiment, once: its name in the URL and on the command line, its values and its help.
import * as v from 'valibot';
import { MAX_ORDER, MAX_RANK, MIN_ORDER } from '../butterfly/shapes';
import { InputError } from '../errors';
import { KERNELS } from '../kernels/catalogue';
import { type FileReference, isReference } from '../kernels/files';
import { isCurveList, NAMED_CURVES } from '../kernels/named-curves';
import { OWN_KERNELS } from '../kernels/own-kernels';
import { METHOD_CHOICES } from '../methods/registry';
import { isRace } from '../preconditioners/contenders';
import { PRECONDITIONER_IDS } from '../preconditioners/registry';
import { PHANTOMS } from '../signals/images';
import { SIGNALS } from '../signals/signals';
import { shortened } from '../user-text';

export interface Field<Value> {
  readonly flag: string;
  readonly help: string;
  /** Completes "must be …". */
  readonly allowed: string;
  /** On the command line it takes a path. */
  readonly isFile?: boolean;
  /** It names files as NAME=FILE, and its flag may be repeated. */
  readonly isFileList?: boolean;
  /** Text that is a value as it stands, though the field takes a path too. */
  readonly isLiteral?: (text: string) => boolean;
  /** Takes text, as in a URL, or the value itself, as in a saved file. */
  readonly schema: v.GenericSchema<unknown, Value>;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export const numeric = v.pipe(
  v.union([v.number(), v.pipe(v.string(), v.trim(), v.regex(DECIMAL), v.transform(Number))]),
  v.finite(),
);

export function choice<const Option extends string>(
  flag: string,
  help: string,
  options: readonly Option[],
): Field<Option> {
  return { flag, help, allowed: `one of ${options.join(', ')}`, schema: v.picklist(options) };
}

export function whole(flag: string, help: string, min: number, max: number): Field<number> {
  return {
    flag,
    help,
    allowed: `a whole number from ${min} to ${max}`,
    schema: v.pipe(numeric, v.integer(), v.minValue(min), v.maxValue(max)),
  };
}

export function between(flag: string, help: string, min: number, max: number): Field<number> {
  return {
    flag,
    help,
    allowed: `a number from ${min} to ${max}`,
    schema: v.pipe(numeric, v.minValue(min), v.maxValue(max)),
  };
}

/** A fixed count of numbers, written with commas between them. */
export function numbers(
  flag: string,
  help: string,
  count: number,
  min: number,
  max: number,
): Field<readonly number[]> {
  const list = v.union([
    v.array(v.unknown()),
    v.pipe(
      v.string(),
      v.transform((text): unknown[] => text.split(',')),
    ),
  ]);
  return {
    flag,
    help,
    allowed: `${count} numbers from ${min} to ${max}, with commas between them`,
    schema: v.pipe(list, v.array(v.pipe(numeric, v.minValue(min), v.maxValue(max))), v.length(count)),
  };
}

export function text(
  flag: string,
  help: string,
  allowed: string,
  isAllowed: (value: string) => boolean,
): Field<string> {
  return { flag, help, allowed, schema: v.pipe(v.string(), v.check(isAllowed)) };
}

export function file(flag: string, help: string): Field<FileReference> {
  return { ...text(flag, help, 'a file that was loaded here', isReference), isFile: true };
}

const CURVE_NAMES = Object.keys(NAMED_CURVES).join(', ');

export const CURVE: Field<string> = {
  ...text(
    'curve',
    `what scatters: a file of vertices x, y, or one of ${CURVE_NAMES}`,
    `a file of vertices, or one of ${CURVE_NAMES}`,
    isCurveList,
  ),
  isFile: true,
  isLiteral: isCurveList,
};

function pointData(flag: string, help: string): Field<string> {
  const isItem = (item: string): boolean =>
    /^[a-z]\w*=/i.test(item) && isReference(item.slice(item.indexOf('=') + 1));
  return { ...text(flag, help, 'NAME=FILE', (list) => list.split(',').every(isItem)), isFileList: true };
}

/** It is read later, once its dimension is known. */
function formula(flag: string, help: string): Field<string> {
  return {
    flag,
    help,
    allowed: 'a formula in x, xi and n',
    schema: v.union([v.string(), v.pipe(v.number(), v.transform(String))]),
  };
}

export function tolerance(flag: string, help: string): Field<number> {
  return {
    flag,
    help,
    allowed: 'a number above 0 and below 1, such as 1e-6',
    schema: v.pipe(numeric, v.gtValue(0), v.ltValue(1)),
  };
}

export function quoted(value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return `"${shortened(text, 40)}"`;
}

export function complaintAbout({ flag, allowed }: Field<unknown>, value: unknown): string {
  return `${flag} must be ${allowed}, not ${quoted(value)}.`;
}

export function parseField<Value>(field: Field<Value>, value: unknown): Value {
  const result = v.safeParse(field.schema, value);
  if (!result.success) throw new InputError(complaintAbout(field, value));
  return result.output;
}

export const DAMP: Field<number | 'auto'> = {
  flag: 'damp',
  help: 'λ, which keeps the solution short',
  allowed: 'auto or a number from 0 to 1e100',
  schema: v.union([v.literal('auto'), v.pipe(numeric, v.minValue(0), v.maxValue(1e100))]),
};

export const MIN_SIZE = 16;
export const MAX_SIZE = 2 ** 24;

export const FIELDS = {
  kernel: {
    ...choice('kernel', 'a matrix from the catalogue', [...Object.keys(KERNELS), ...OWN_KERNELS]),
    allowed: `one of ${Object.keys(KERNELS).join(', ')}`,
  },
  phase: formula('phase', 'your own kernel a·exp(2πi Φ): its Φ'),
  amplitude: formula('amplitude', 'its a'),
  entry: formula('entry', 'your own kernel, as any complex entry'),
  dim: whole('dim', 'the dimension of a formula', 1, 3),
  rowPoints: file('row-points', 'the points x of a formula, in place of the grid'),
  colPoints: file('col-points', 'the points xi of a formula, in place of the grid'),
  rowData: pointData('row-data', 'a value for each x, which a formula uses by its name'),
  colData: pointData('col-data', 'likewise for each xi'),
  matrix: file('matrix', 'your own dense matrix'),
  factors: file('factors', 'factors that were exported'),
  curve: CURVE,
  n: whole('n', 'points on each axis', MIN_SIZE, MAX_SIZE),
  method: choice('method', 'how to factorize', METHOD_CHOICES),
  tol: tolerance('tol', 'the relative error to deliver'),
  order: whole(
    'order',
    "Chebyshev nodes in a box, on the paper's trees, in place of tol",
    MIN_ORDER,
    MAX_ORDER,
  ),
  rank: whole('rank', "the rank of every block, on the paper's trees, in place of tol", 1, MAX_RANK),
  sweeps: choice('sweeps', 'which compression sweeps ibf makes', ['both', 'out', 'none']),
  precision: choice('precision', 'of the stored factors, and for single of their products too', [
    'auto',
    'double',
    'single',
  ]),
  check: choice('check', 'whether the error is measured on all rows or on a sample', [
    'auto',
    'sampled',
    'full',
  ]),
  seed: whole('seed', 'for random points, probes and test vectors', 0, 2 ** 31 - 1),
  threads: whole('threads', 'worker threads; by default one a core, up to 8', 1, 64),
  until: choice('until', 'the last stage to run', ['factorize', 'invert', 'solve', 'spectra']),
  preconditioner: choice('preconditioner', 'how to solve', PRECONDITIONER_IDS),
  race: text(
    'race',
    'preconditioners to compare, in place of preconditioner',
    `up to 12 of ${PRECONDITIONER_IDS.join(', ')} and inverse:TOL, with commas between them`,
    isRace,
  ),
  signal: choice(
    'signal',
    'the true solution of a test solve; by default noise, or steps in a race',
    SIGNALS,
  ),
  image: text(
    'image',
    'a test image, whose spectrum is then the true solution',
    `one of ${PHANTOMS.join(', ')}`,
    (value) => PHANTOMS.some((name) => name === value) || isReference(value),
  ),
  noise: between('noise', 'white noise added to the data of a test solve, relative to it', 0, 1),
  rhs: file('rhs', 'your own right-hand side for a race, in place of a test signal'),
  weights: file('weights', 'W, one weight a row: a solve minimizes ‖W(Kf − u)‖² + λ²‖f‖²'),
  damp: DAMP,
  noiseLevel: tolerance(
    'noise-level',
    '‖noise‖/‖u‖, from which damp auto picks λ; without it, it looks for noise in the data',
  ),
  inverseTol: tolerance('inverse-tol', 'for peeling and skeletonization; by default tol'),
  skeletonTol: tolerance('skeleton-tol', 'for skeletonization alone; by default inverse-tol'),
  skeletonization: choice('skeletonization', 'cholesky scales each diagonal block to the identity first', [
    'plain',
    'cholesky',
  ]),
  solveTol: tolerance('solve-tol', 'the relative residual at which a solve stops'),
  maxIterations: whole('max-iterations', 'the iteration limit of a solve', 1, 1e6),
} as const;

export type FieldName = keyof typeof FIELDS;
export type FieldValues = ValuesOf<typeof FIELDS>;
export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[];

/** Names and unchecked values, as they come from a URL, flags or a file. A parameter is ['param', 'NAME=VALUE']. */
export type Settings = Iterable<readonly [name: string, value: unknown]>;

export type ValuesOf<Fields> = {
  readonly [Name in keyof Fields]: Fields[Name] extends Field<infer Value> ? Value : never;
};

/** Every value that could be used, the parameters still unread, and a message for all else. Later settings override earlier ones. */
export function readFields<Fields extends Record<string, Field<unknown>>>(
  fields: Fields,
  settings: Settings,
): { values: Partial<ValuesOf<Fields>>; assignments: unknown[]; problems: string[] } {
  const values: Record<string, unknown> = {};
  const assignments: unknown[] = [];
  const problems: string[] = [];
  for (const [flag, value] of settings) {
    const name = Object.keys(fields).find((candidate) => fields[candidate].flag === flag);
    if (flag === 'param') {
      assignments.push(value);
    } else if (!name) {
      problems.push(
        `There is no setting ${quoted(flag)}. The settings are ${Object.values(fields)
          .map((field) => field.flag)
          .join(', ')} and param.`,
      );
    } else {
      const result = v.safeParse(fields[name].schema, value);
      if (result.success) values[name] = result.output;
      else problems.push(complaintAbout(fields[name], value));
    }
  }
  return { values: values as Partial<ValuesOf<Fields>>, assignments, problems };
}

/** Shortest text that reads back as the same number, with small ones as 1e-3. */
export function settingText(value: string | number): string {
  return typeof value === 'number' && value > 0 && value < 0.01 ? value.toExponential() : String(value);
}

/** The reverse: those named in `always`, and any other that is not at its default. */
export function writeFields<Name extends string>(
  fields: Record<Name, Field<unknown>>,
  values: Partial<Record<NoInfer<Name>, string | number>> & { params: Readonly<Record<string, number>> },
  defaults: Partial<Record<NoInfer<Name>, unknown>>,
  always: NoInfer<Name>[],
): [name: string, value: string][] {
  const given = (Object.keys(fields) as Name[]).flatMap((name): [string, string][] => {
    const value: string | number | undefined = values[name];
    return value !== undefined && (always.includes(name) || value !== defaults[name])
      ? [[fields[name].flag, settingText(value)]]
      : [];
  });
  return [
    ...given,
    ...Object.entries(values.params).map(([name, value]): [string, string] => [
      'param',
      `${name}=${settingText(value)}`,
    ]),
  ];
}
