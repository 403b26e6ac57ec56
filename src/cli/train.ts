import type { Command } from 'commander';
import { ComputationError, InputError } from '../core/errors';
import { formatSeconds } from '../core/units';
import type { Tradeoff } from '../core/learning/tradeoff';
import type { TrainingState, TrainingSummary } from '../core/learning/trainer';
import { readTraining, targetTitle, TRAINING_FIELDS, USUAL_TRAINING } from '../core/learning/training';
import { showStatus, withEngine } from './execute';
import { addFieldOptions, settingsFrom, type Options } from './options';
import { FACTOR_FORMATS, factorsFormatOf, requireOutputs, writeWhole } from './outputs';
import { asColumns } from './report';

const MILLISECONDS_BETWEEN_REPORTS = 200;

function summaryAsText(title: string, summary: TrainingSummary): string {
  const { rows, cols, method, model, realPart, rmse, relativeError, recovered, parameters, steps, seconds } =
    summary;
  const { cleanError } = summary;
  return asColumns([
    ['target', `${title}, ${rows} × ${cols}`],
    ['route', `${method}${steps > 0 ? `, ${steps} steps` : ''}, ${formatSeconds(seconds)}`],
    ['model', `${realPart ? 'the real part of ' : ''}${model}, ${parameters} parameters`],
    [
      'error',
      `RMSE ${rmse.toExponential(1)}, relative ${relativeError.toExponential(1)}: ${recovered ? 'recovered' : 'not recovered'}`,
    ],
    ...(cleanError === undefined
      ? []
      : [
          ['clean', `relative ${cleanError.toExponential(1)}, against the target without its noise`] as [
            string,
            string,
          ],
        ]),
  ]);
}

function tradeoffsAsText(tradeoffs: readonly Tradeoff[]): string {
  return asColumns(
    tradeoffs.map(({ block, entries, butterfly, lowRank, sparse }) => [
      `block ${block}`,
      `${entries} entries: butterfly ${butterfly.toExponential(1)}, low rank ${lowRank.toExponential(1)}, sparse ${sparse.toExponential(1)}`,
    ]),
  );
}

async function train(options: Options): Promise<void> {
  const { training, problems } = readTraining(await settingsFrom(TRAINING_FIELDS, options));
  if (problems.length > 0) throw new InputError(problems.join(' '));
  requireOutputs([['export', options.export, FACTOR_FORMATS]]);
  const { summary, factors, tradeoffs } = await withEngine(async (engine) => {
    for (let ticks = 0; ;) {
      const state = await engine.reply<TrainingState>({
        training,
        ticks,
        milliseconds: MILLISECONDS_BETWEEN_REPORTS,
        wanted: options.tradeoffs ? ['tradeoffs'] : [],
        exportFactors: factorsFormatOf(options.export),
      });
      if (state.summary) return { ...state, summary: state.summary };
      showStatus(
        `${state.trials.length} trials; the best is at ${state.trials[state.leader].errors.at(-1)?.toExponential(1)}`,
      );
      ticks = state.ticks;
    }
  });
  showStatus('');
  if (options.export !== undefined && factors) writeWhole(options.export, factors);
  console.log(
    options.json
      ? JSON.stringify({ target: targetTitle(training), seed: training.seed, ...summary, tradeoffs })
      : summaryAsText(targetTitle(training), summary),
  );
  if (tradeoffs && !options.json) console.log(tradeoffsAsText(tradeoffs));
  if (!summary.recovered && training.method !== 'nearest')
    throw new ComputationError(
      `The target was not recovered: the nearest model found has a relative error of ${summary.relativeError.toPrecision(2)}.${!training.matrix && training.transform === 'convolution' && training.depth === 1 ? ' A convolution needs --depth 2.' : ''}`,
    );
}

export function addTrainCommand(program: Command): void {
  const command = program
    .command('train')
    .description('Learn a fast algorithm for a matrix.')
    .allowExcessArguments(false);
  addFieldOptions(command, TRAINING_FIELDS, USUAL_TRAINING)
    .option('--export <file>', 'write the factors, as .npz or .mat')
    .option('--tradeoffs', 'compare the nearest butterfly of each block size with low rank and sparse')
    .option('--json', 'print one JSON object')
    .action(train);
}
