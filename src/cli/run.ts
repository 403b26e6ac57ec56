import type { Command } from 'commander';
import { resolve } from 'node:path';
import { ComputationError, InputError } from '../core/errors';
import {
  DEFAULTS,
  type Experiment,
  parseSettings,
  reaches,
  settingsOfFile,
} from '../core/experiment/experiment';
import { FIELDS, type Settings } from '../core/experiment/fields';
import { describeOutcome } from '../core/experiment/outcomes';
import type { RunRequest } from '../core/experiment/pipeline';
import { readNpy, writeNpy } from '../core/formats/npy';
import { decodeText } from '../core/formats/text';
import { execute, memoryLimit, withEngine } from './execute';
import { readWith, requireWritable, writeWhole } from './files';
import { addFieldOptions, type Options, settingsFrom } from './options';
import { reportAsJson, reportAsText } from './output';

const ACTIONS = ['apply', 'adjoint', 'solve'] as const;

function experimentFrom(file: string | undefined, options: Options): Experiment {
  const fromFile: Settings = file ? readWith(file, (bytes) => settingsOfFile(decodeText(bytes))) : [];
  const settings = [...fromFile, ...settingsFrom(FIELDS, options)];
  // Only what was asked about is computed: any setting of the solver implies a solve.
  const solverFlags = (
    [
      'preconditioner',
      'race',
      'signal',
      'image',
      'noise',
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
  const vectors = readWith(options[action] ?? '', readNpy);
  // A single row can only be meant as one vector.
  const turned = vectors.rows === 1 ? { ...vectors, rows: vectors.cols, cols: 1 } : vectors;
  return { action, vectors: turned, isVector: vectors.isVector };
}

async function run(file: string | undefined, options: Options): Promise<void> {
  const experiment = experimentFrom(file, options);
  const input = inputFrom(options);
  const outputs = [options.out, options.export].filter((path) => path !== undefined);
  if (new Set(outputs.map((path) => resolve(path))).size < outputs.length)
    throw new InputError('--out and --export name the same file.');
  outputs.forEach(requireWritable);

  const request = {
    experiment,
    input,
    exportFactors: options.export !== undefined,
    memoryLimit,
  };
  const { report, result } = await withEngine((engine) => execute(engine, request));
  if (options.out !== undefined && result.vectors) {
    const { rows, cols, data } = result.vectors;
    writeWhole(options.out, writeNpy('<c16', input?.isVector ? [rows] : [rows, cols], data));
  }
  if (options.export !== undefined && result.factors) writeWhole(options.export, result.factors);
  console.log(
    options.json ? JSON.stringify(reportAsJson(experiment, report)) : reportAsText(experiment, report),
  );

  const { factorization } = report;
  if (factorization?.tol && !(factorization.error <= factorization.tol))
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
    .option('--apply <file.npy>', 'compute K g for each column g')
    .option('--adjoint <file.npy>', 'compute K* g')
    .option('--solve <file.npy>', 'find f with K f = u for each column u')
    .option('--out <file.npy>', 'where that result goes')
    .option('--export <file.npz>', 'write the factors')
    .option('--json', 'print one JSON object')
    .action(run);
}
