import type { Command } from 'commander';
import { InputError } from '../core/errors';
import { formatSeconds } from '../core/units';
import type { Stability } from '../core/learning/polynomial-stability';
import type { Timing } from '../core/learning/speed';
import type { Tradeoff } from '../core/learning/tradeoff';
import type { TrainingState, TrainingSummary } from '../core/learning/trainer';
import {
  readTraining,
  recurrenceIn,
  targetTitle,
  type Training,
  TRAINING_FIELDS,
  USUAL_TRAINING,
} from '../core/learning/training';
import { showStatus, withEngine } from './execute';
import { addFieldOptions, settingsFrom, type Options } from './options';
import { deliver, FACTOR_FORMATS, factorsFormatOf, requireOutputs } from './outputs';
import { asColumns, asTable } from './report';

const MILLISECONDS_BETWEEN_REPORTS = 200;

function summaryAsText(title: string, summary: TrainingSummary): string {
  const { rows, cols, method, model, realPart, rmse, relativeError, recovered, parameters, steps, seconds } =
    summary;
  const { cleanError, columnError } = summary;
  const further = (name: string, error: number | undefined, against: string): [string, string][] =>
    error === undefined ? [] : [[name, `relative ${error.toExponential(1)}, ${against}`]];
  return asColumns([
    ['target', `${title}, ${rows} × ${cols}`],
    ['route', `${method}${steps > 0 ? `, ${steps} steps` : ''}, ${formatSeconds(seconds)}`],
    ['model', `${realPart ? 'the real part of ' : ''}${model}, ${parameters} parameters`],
    [
      'error',
      `RMSE ${rmse.toExponential(1)}, relative ${relativeError.toExponential(1)}: ${recovered ? 'recovered' : 'not recovered'}`,
    ],
    ...further('clean', cleanError, 'against the target without its noise'),
    ...further('column', columnError, 'in the worst of those sampled'),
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

function stabilityAsText(stability: readonly Stability[]): string {
  return asTable([
    ['N', 'error in powers of x', 'in Chebyshev polynomials'],
    ...stability.map(({ size, powers, chebyshev }) => [
      size,
      powers.toExponential(0),
      chebyshev.toExponential(0),
    ]),
  ]);
}

function timingsAsText(timings: readonly Timing[]): string {
  return (['product', 'training'] as const)
    .map((task) => {
      const rows = timings.flatMap(({ size, [task]: seconds }) =>
        seconds ? [[size, ...Object.values(seconds).map(formatSeconds)]] : [],
      );
      return asTable([[`${task}, N`, ...Object.keys(timings[0][task] ?? {})], ...rows]);
    })
    .join('\n');
}

function whyNotRecovered(
  { matrix, transform, depth }: Training,
  { relativeError, columnError = 0 }: TrainingSummary,
): string {
  if (columnError > relativeError)
    return `The construction is unstable here: some columns have a relative error of ${columnError.toPrecision(2)}. --stability shows up to which n it holds.`;
  return `The target was not recovered: the nearest model found has a relative error of ${relativeError.toPrecision(2)}.${!matrix && transform === 'convolution' && depth === 1 ? ' A convolution needs --depth 2.' : ''}`;
}

async function train(options: Options): Promise<void> {
  const { training, problems } = readTraining(await settingsFrom(TRAINING_FIELDS, options));
  if (problems.length > 0) throw new InputError(problems.join(' '));
  requireOutputs([['export', options.export, FACTOR_FORMATS]]);
  if (options.stability && !recurrenceIn(training))
    throw new InputError('--stability is for polynomials: --transform legendre, or --recurrence.');
  const { summary, factors, tradeoffs, stability, timings } = await withEngine(async (engine) => {
    for (let ticks = 0; ;) {
      const state = await engine.reply<TrainingState>({
        training,
        ticks,
        milliseconds: MILLISECONDS_BETWEEN_REPORTS,
        wanted: (['tradeoffs', 'stability', 'speed'] as const).filter((name) => options[name]),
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
  if (options.speed && !timings) console.error('warning: Only a model of 2 × 2 blocks is timed.');
  const target = targetTitle(training);
  const sections = [
    summaryAsText(target, summary),
    tradeoffs && tradeoffsAsText(tradeoffs),
    stability && stabilityAsText(stability),
    timings && timingsAsText(timings),
  ];
  await deliver({
    files: [[options.export, () => factors]],
    printed: options.json
      ? JSON.stringify({ target, seed: training.seed, ...summary, tradeoffs, stability, timings })
      : sections.filter(Boolean).join('\n'),
    doubt:
      summary.recovered || training.method === 'nearest' ? undefined : whyNotRecovered(training, summary),
  });
}

export function addTrainCommand(program: Command): void {
  const command = program
    .command('train')
    .description('Learn a fast algorithm for a matrix.')
    .allowExcessArguments(false);
  addFieldOptions(command, TRAINING_FIELDS, USUAL_TRAINING)
    .option('--export <file>', 'write the factors, as .npz or .mat')
    .option('--tradeoffs', 'compare the nearest butterfly of each block size with low rank and sparse')
    .option('--stability', 'for polynomials, measure how many digits their construction keeps at each size')
    .option('--speed', 'time the butterfly beside the dense matrix, the FFT, the DCT and the DST')
    .option('--json', 'print one JSON object')
    .action(train);
}
