import type { Command } from 'commander';
import { ComputationError, InputError } from '../core/errors';
import { DEFAULTS, parseSettings } from '../core/settings/experiment';
import { FIELDS } from '../core/settings/fields';
import { obstacleTo } from '../core/settings/limits';
import { OWN_FIELDS } from '../core/settings/source';
import { needAnswer, needRequests, needResults, type SizeResult, WAYS } from '../core/studies/need';
import { formatBytes, formatSeconds } from '../core/units';
import { runStudy } from '../workers/study';
import { memoryLimit, withEngine } from './execute';
import { addFieldOptions, type Options, settingsFrom } from './options';
import { deliver } from './outputs';
import { asTable } from './report';

const NEED_FIELDS = Object.fromEntries(
  (['kernel', ...OWN_FIELDS, 'curve', 'n', 'tol', 'seed', 'threads'] as const).map((name) => [
    name,
    FIELDS[name],
  ]),
);

function resultsAsText(results: readonly SizeResult[]): string {
  const cellsOf = (result: SizeResult): string[] =>
    WAYS.map((way) =>
      result[way] ? `${formatBytes(result[way].bytes)}, ${formatSeconds(result[way].seconds)}` : '—',
    );
  return asTable([['N', ...WAYS], ...results.map((result) => [result.size, ...cellsOf(result)])]);
}

async function answer(options: Options): Promise<void> {
  const experiment = parseSettings(await settingsFrom(NEED_FIELDS, options), {
    ...DEFAULTS,
    until: 'factorize',
  });
  const obstacle = obstacleTo(experiment, memoryLimit);
  if (obstacle) throw new InputError(obstacle);
  const runs = await withEngine((engine) =>
    runStudy(engine, needRequests(experiment), memoryLimit, () => undefined),
  );
  const failure = runs.find((run, k) => k % 2 === 0 && run?.state !== 'done');
  if (failure) throw new ComputationError(failure.message);
  const sizes = needResults(experiment, runs);
  const largest = sizes[sizes.length - 1];
  const text = needAnswer(largest);
  await deliver({
    files: [],
    doubt: largest.doubt,
    printed: options.json
      ? JSON.stringify({ answer: text, sizes })
      : `Do you need a butterfly? ${text}\n\nMemory, and the time of one product:\n${resultsAsText(sizes)}`,
  });
}

export function addNeedCommand(program: Command): void {
  const command = program
    .command('need')
    .description('Do you need a butterfly? Measure the dense matrix, the butterfly and FFTs on your kernel.')
    .allowExcessArguments(false);
  addFieldOptions(command, NEED_FIELDS, DEFAULTS).option('--json', 'print one JSON object').action(answer);
}
