import type { Command } from 'commander';
import { ComputationError, InputError } from '../core/errors';
import { formatSeconds } from '../core/units';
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
  return asColumns([
    ['target', `${title}, ${rows} × ${cols}`],
    ['route', `${method}${steps > 0 ? `, ${steps} steps` : ''}, ${formatSeconds(seconds)}`],
    ['model', `${realPart ? 'the real part of ' : ''}${model}, ${parameters} parameters`],
    [
      'error',
      `RMSE ${rmse.toExponential(1)}, relative ${relativeError.toExponential(1)}: ${recovered ? 'recovered' : 'not recovered'}`,
    ],
  ]);
}

async function train(options: Options): Promise<void> {
  const { training, problems } = readTraining(await settingsFrom(TRAINING_FIELDS, options));
  if (problems.length > 0) throw new InputError(problems.join(' '));
  requireOutputs([['export', options.export, FACTOR_FORMATS]]);
  const { summary, factors } = await withEngine(async (engine) => {
    for (let ticks = 0; ;) {
      const state = await engine.reply<TrainingState>({
        training,
        ticks,
        milliseconds: MILLISECONDS_BETWEEN_REPORTS,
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
      ? JSON.stringify({ target: targetTitle(training), seed: training.seed, ...summary })
      : summaryAsText(targetTitle(training), summary),
  );
  if (!summary.recovered)
    throw new ComputationError(
      `The target was not recovered: the nearest model found has a relative error of ${summary.relativeError.toPrecision(2)}.`,
    );
}

export function addTrainCommand(program: Command): void {
  const command = program
    .command('train')
    .description('Learn a fast algorithm for a matrix.')
    .allowExcessArguments(false);
  addFieldOptions(command, TRAINING_FIELDS, USUAL_TRAINING)
    .option('--export <file>', 'write the factors, as .npz or .mat')
    .option('--json', 'print one JSON object')
    .action(train);
}
