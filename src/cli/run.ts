import type { Command } from 'commander';
import { dirname, resolve } from 'node:path';
import { InputError } from '../core/errors';
import { DEFAULTS, type Experiment, parseSettings } from '../core/settings/experiment';
import { readExperimentFile, writeExperimentFile } from '../core/settings/experiment-file';
import { type Field, FIELDS } from '../core/settings/fields';
import { doubtAboutRun } from '../core/pipeline/run-doubt';
import type { RunRequest } from '../core/pipeline/pipeline';
import { OWN_FIELDS } from '../core/settings/source';
import { describeUnused, SOLVER_FIELDS } from '../core/settings/unused';
import { parseWithOperator } from '../core/settings/with-operator';
import { writeCsv } from '../core/formats/csv';
import { writeNpy } from '../core/formats/npy';
import { decodeText } from '../core/formats/text';
import { vectorsAsRows } from '../core/formats/vectors';
import { isReference } from '../core/kernels/files';
import type { ComplexArray } from '../core/linalg/matrix';
import { execute, memoryLimit, withEngine } from './execute';
import { fileWarnings, loadedFiles, readArray, readWith } from './files';
import { addOperatorOptions, type OpenOperator, openOperator } from './operator';
import { addFieldOptions, type Options, settingsFrom, withFilesLoaded } from './options';
import { reportAsJson, reportAsText } from './report';
import { deliver, FACTOR_FORMATS, factorsFormatOf, requireOutputs } from './outputs';

const ACTIONS = ['apply', 'adjoint', 'solve'] as const;

const KERNEL_FLAGS = ['kernel', 'phase', 'entry', 'matrix', 'factors'];

/** A saved file carries its arrays inside it. One that was written by hand names their paths, from its own folder. */
async function settingsIn(file: string): Promise<(readonly [name: string, value: unknown])[]> {
  const { settings, files } = await readWith(file, (bytes) => readExperimentFile(decodeText(bytes)));
  for (const [reference, contents] of files) loadedFiles.set(reference, contents);
  const loaded: [string, unknown][] = [];
  for (const [flag, value] of settings) {
    if (flag.startsWith('operator'))
      throw new InputError(
        `${file} names code to run, which only a flag may do. Give --${flag} on the command line.`,
      );
    const field = Object.values<Field<unknown>>(FIELDS).find((one) => one.flag === flag);
    const isPath = field && typeof value === 'string' && !isReference(value);
    loaded.push([
      flag,
      isPath ? await withFilesLoaded(field, value, (path) => resolve(dirname(file), path)) : value,
    ]);
  }
  return loaded;
}

async function experimentFrom(
  file: string | undefined,
  options: Options,
  operator?: OpenOperator,
): Promise<{ experiment: Experiment; unused: string[] }> {
  const fromFile = file ? await settingsIn(file) : [];
  const flags = [...(operator?.settings ?? []), ...(await settingsFrom(FIELDS, options))];
  // A kernel of another kind replaces the file's, with all that belongs to it.
  const isReplaced = flags.some(
    ([flag]) => KERNEL_FLAGS.includes(flag) && !fromFile.some(([other]) => other === flag),
  );
  const replaced = isReplaced
    ? ['kernel', 'param', 'curve', ...OWN_FIELDS.map((name) => FIELDS[name].flag)]
    : [];
  const settings = [...fromFile.filter(([flag]) => !replaced.includes(flag)), ...flags];
  // Only what was asked about is computed: any setting of the solver implies a solve.
  const solverFlags = SOLVER_FIELDS.map((name) => FIELDS[name].flag);
  const solves = options.solve !== undefined || settings.some(([flag]) => solverFlags.includes(flag));
  const all = [['until', solves ? 'solve' : 'factorize'] as const, ...settings];
  const experiment = operator ? parseWithOperator(operator.description, all) : parseSettings(all);
  const action = ACTIONS.find((name) => options[name] !== undefined);
  const unused = describeUnused(settings, experiment, action);
  // It was meant as the noise that is in the data, and a solve that ignored that would be another than was asked for.
  if (options.noise !== undefined && experiment.noise > 0 && (action === 'solve' || experiment.rhs))
    throw new InputError(
      '--noise adds noise to the data of a test solve, and these data are your own. To say how noisy they are, give --noise-level.',
    );
  return { experiment: action === 'solve' ? { ...experiment, until: 'solve' } : experiment, unused };
}

async function inputFrom(
  options: Options,
): Promise<(RunRequest['input'] & { isVector: boolean }) | undefined> {
  const [action, other] = ACTIONS.filter((name) => options[name] !== undefined);
  if (other)
    throw new InputError(`--${action} and --${other} cannot be used together, as there is one --out.`);
  if (!action && options.out !== undefined)
    throw new InputError('--out needs one of --apply, --adjoint and --solve.');
  if (!action) return undefined;
  if (action !== 'solve' && options.out === undefined)
    throw new InputError(`--${action} needs --out, the file for its result.`);
  const { rows, cols, data, isVector } = await readArray(options[action] ?? '');
  return { action, vectors: { rows, cols, data }, isVector: isVector ?? (rows === 1 || cols === 1) };
}

function vectorsFile(path: string, vectors: ComplexArray, isVector: boolean): Uint8Array | string {
  const { rows, cols, data } = vectors;
  return /\.(csv|txt)$/i.test(path)
    ? writeCsv(vectorsAsRows(vectors))
    : writeNpy('<c16', isVector && cols === 1 ? [rows] : [rows, cols], data);
}

async function run(file: string | undefined, options: Options, operator?: OpenOperator): Promise<void> {
  const { experiment, unused } = await experimentFrom(file, options, operator);
  const input = await inputFrom(options);
  requireOutputs([
    ['out', options.out, ['npy', 'csv', 'txt']],
    ['export', options.export, FACTOR_FORMATS],
    ['save', options.save, ['json']],
  ]);
  for (const warning of unused) console.error(`warning: ${warning}`);

  const request = {
    experiment,
    input,
    exportFactors: factorsFormatOf(options.export),
    memoryLimit,
  };
  const { report, result } = await withEngine((engine) => execute(engine, request), operator?.source);
  const { vectors, factors } = result;
  const warnings = [...fileWarnings, ...unused, ...report.warnings];
  await deliver({
    files: [
      [options.out, () => input && vectors && vectorsFile(options.out ?? '', vectors, input.isVector)],
      [options.export, () => factors],
      [options.save, () => writeExperimentFile(experiment, (reference) => loadedFiles.get(reference))],
    ],
    printed: options.json
      ? JSON.stringify(reportAsJson(experiment, { ...report, warnings }))
      : reportAsText(experiment, report),
    doubt: doubtAboutRun(experiment, report, input?.action === 'solve'),
  });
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
  });
  addOperatorOptions(command)
    .option('--apply <file>', 'compute K g for each column g')
    .option('--adjoint <file>', 'compute K* g')
    .option('--solve <file>', 'find f with K f = u for each column u')
    .option('--out <file>', 'where that result goes, as .npy or .csv')
    .option('--export <file>', 'write the factors, as .npz or .mat')
    .option('--save <file>', 'write the experiment, as JSON')
    .option('--json', 'print one JSON object')
    .action(async (file: string | undefined, options: Options) => {
      const operator = await openOperator(options);
      await run(file, options, operator).finally(operator?.close);
    });
}
