import type { Command } from 'commander';
import { dirname, resolve } from 'node:path';
import { ComputationError, InputError } from '../core/errors';
import { DEFAULTS, type Experiment, parseSettings, reaches } from '../core/settings/experiment';
import { readExperimentFile, writeExperimentFile } from '../core/settings/experiment-file';
import { type Field, FIELDS } from '../core/settings/fields';
import { describeOutcome } from '../core/pipeline/outcomes';
import type { RunRequest } from '../core/pipeline/pipeline';
import { OWN_FIELDS } from '../core/settings/source';
import { writeCsv } from '../core/formats/csv';
import { writeNpy } from '../core/formats/npy';
import { decodeText } from '../core/formats/text';
import { vectorsAsRows } from '../core/formats/vectors';
import { isReference } from '../core/kernels/files';
import type { ComplexArray } from '../core/linalg/matrix';
import { execute, memoryLimit, withEngine } from './execute';
import { fileWarnings, loadedFiles, loadFile, readArray, readWith } from './files';
import { addFieldOptions, type Options, settingsFrom } from './options';
import { reportAsJson, reportAsText } from './report';
import { FACTOR_FORMATS, factorsFormatOf, requireOutputs, writeWhole } from './outputs';

const ACTIONS = ['apply', 'adjoint', 'solve'] as const;

const KERNEL_FLAGS = ['kernel', 'phase', 'entry', 'matrix', 'factors'];

/** A saved file carries its arrays inside it. One that was written by hand names their paths, from its own folder. */
function settingsIn(file: string): (readonly [name: string, value: unknown])[] {
  const { settings, files } = readWith(file, (bytes) => readExperimentFile(decodeText(bytes)));
  for (const [reference, contents] of files) loadedFiles.set(reference, contents);
  const isPath = (flag: string, value: unknown): value is string =>
    typeof value === 'string' &&
    !isReference(value) &&
    Object.values<Field<unknown>>(FIELDS).some(
      (field) => field.flag === flag && field.isFile && !field.isLiteral?.(value),
    );
  return settings.map(([flag, value]) => [
    flag,
    isPath(flag, value) ? loadFile(resolve(dirname(file), value), flag) : value,
  ]);
}

function experimentFrom(file: string | undefined, options: Options): Experiment {
  const fromFile = file ? settingsIn(file) : [];
  const flags = settingsFrom(FIELDS, options);
  // A kernel of another kind replaces the file's, with all that belongs to it.
  const isReplaced = flags.some(
    ([flag]) => KERNEL_FLAGS.includes(flag) && !fromFile.some(([other]) => other === flag),
  );
  const replaced = isReplaced
    ? ['kernel', 'param', 'curve', ...OWN_FIELDS.map((name) => FIELDS[name].flag)]
    : [];
  const settings = [...fromFile.filter(([flag]) => !replaced.includes(flag)), ...flags];
  // Only what was asked about is computed: any setting of the solver implies a solve.
  const solverFlags = (
    [
      'preconditioner',
      'race',
      'signal',
      'image',
      'noise',
      'rhs',
      'weights',
      'damp',
      'noiseLevel',
      'inverseTol',
      'skeletonization',
      'solveTol',
      'maxIterations',
    ] as const
  ).map((name) => FIELDS[name].flag);
  const solves = options.solve !== undefined || settings.some(([flag]) => solverFlags.includes(flag));
  const experiment = parseSettings(settings, { ...DEFAULTS, until: solves ? 'solve' : 'factorize' });
  return options.solve !== undefined && !reaches(experiment, 'solve')
    ? { ...experiment, until: 'solve' }
    : experiment;
}

function inputFrom(options: Options): (RunRequest['input'] & { isVector: boolean }) | undefined {
  const [action, other] = ACTIONS.filter((name) => options[name] !== undefined);
  if (other)
    throw new InputError(`--${action} and --${other} cannot be used together, as there is one --out.`);
  if (!action && options.out !== undefined)
    throw new InputError('--out needs one of --apply, --adjoint and --solve.');
  if (!action) return undefined;
  if (action !== 'solve' && options.out === undefined)
    throw new InputError(`--${action} needs --out, the file for its result.`);
  const { rows, cols, data, isVector } = readArray(options[action] ?? '');
  return { action, vectors: { rows, cols, data }, isVector: isVector ?? (rows === 1 || cols === 1) };
}

function vectorsFile(path: string, vectors: ComplexArray, isVector: boolean): Uint8Array | string {
  const { rows, cols, data } = vectors;
  return /\.(csv|txt)$/i.test(path)
    ? writeCsv(vectorsAsRows(vectors))
    : writeNpy('<c16', isVector && cols === 1 ? [rows] : [rows, cols], data);
}

async function run(file: string | undefined, options: Options): Promise<void> {
  const experiment = experimentFrom(file, options);
  const input = inputFrom(options);
  requireOutputs([
    ['out', options.out, ['npy', 'csv', 'txt']],
    ['export', options.export, FACTOR_FORMATS],
    ['save', options.save, ['json']],
  ]);
  if (options.save !== undefined)
    writeWhole(
      options.save,
      writeExperimentFile(experiment, (reference) => loadedFiles.get(reference)),
    );

  const request = {
    experiment,
    input,
    exportFactors: factorsFormatOf(options.export),
    memoryLimit,
  };
  const { report, result } = await withEngine((engine) => execute(engine, request));
  if (options.out !== undefined && input && result.vectors)
    writeWhole(options.out, vectorsFile(options.out, result.vectors, input.isVector));
  if (options.export !== undefined && result.factors) writeWhole(options.export, result.factors);
  console.log(
    options.json
      ? JSON.stringify(
          reportAsJson(experiment, { ...report, warnings: [...fileWarnings, ...report.warnings] }),
        )
      : reportAsText(experiment, report),
  );

  const { factorization } = report;
  if (factorization?.tol && !(Math.max(factorization.error, factorization.adjointError) <= factorization.tol))
    throw new ComputationError('The tolerance was not met.');
  // In a race, a contender that fails is a result.
  const solve = experiment.race && !input ? undefined : report.solves[experiment.preconditioner];
  if (solve && solve.outcome !== 'converged')
    throw new ComputationError(`The solve ${describeOutcome(solve)}.`);
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('Factorize a kernel; then apply it, or invert it and solve.')
    .argument('[experiment.json]', 'settings from a file; flags override them')
    .allowExcessArguments(false);
  addFieldOptions(command, FIELDS, {
    ...DEFAULTS,
    until: 'as far as the other flags need',
    n: '1024, or 32 in 2D and 16 in 3D',
  })
    .option('--apply <file>', 'compute K g for each column g')
    .option('--adjoint <file>', 'compute K* g')
    .option('--solve <file>', 'find f with K f = u for each column u')
    .option('--out <file>', 'where that result goes, as .npy or .csv')
    .option('--export <file>', 'write the factors, as .npz or .mat')
    .option('--save <file>', 'write the experiment, as JSON')
    .option('--json', 'print one JSON object')
    .action(run);
}
