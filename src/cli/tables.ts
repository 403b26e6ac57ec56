import type { Command } from 'commander';
import { ComputationError } from '../core/errors';
import { choice, parseField } from '../core/settings/fields';
import { writeCsv } from '../core/formats/csv';
import { type ComparedRow, compareRows, type PaperTable, requestsOf } from '../core/studies/table';
import { DEFAULT_MAX_N, MAX_N } from '../core/studies/table-names';
import { tableAsLatex, tableAsMarkdown, tableAsRows } from '../core/studies/table-text';
import { TABLES } from '../core/studies/tables';
import { runStudy } from '../workers/study';
import { memoryLimit, showStatus, withEngine } from './execute';
import { tableDoubts } from './study-doubts';
import { print } from './writing';

const WRITERS = {
  markdown: tableAsMarkdown,
  csv: (table: PaperTable, rows: readonly ComparedRow[]): string => writeCsv(tableAsRows(table, rows)),
  latex: tableAsLatex,
};
const MAX_SIDE = 512;
const FORMAT = choice('format', 'how to print', Object.keys(WRITERS) as (keyof typeof WRITERS)[]);
const NAME = choice('The table', '', Object.keys(TABLES));

async function printTables(
  name: string | undefined,
  options: { maxN?: string; format?: string },
): Promise<void> {
  const maxN = parseField(MAX_N, options.maxN ?? DEFAULT_MAX_N);
  const write = WRITERS[parseField(FORMAT, options.format ?? 'markdown')];
  const doubts: string[] = [];
  for (const id of name === undefined ? Object.keys(TABLES) : [parseField(NAME, name)]) {
    const table = TABLES[id];
    // No row of a table of grids has so few points, so a small limit on one can only mean n.
    const limit = name !== undefined && maxN <= MAX_SIDE ? maxN ** (table.dimension ?? 1) : maxN;
    if (requestsOf(table, limit).every((request) => !request))
      console.error(`${table.title} starts at --max-n ${table.rows[0][0] ** (table.dimension ?? 1)}.`);
    const studyRuns = await withEngine((engine) =>
      runStudy(engine, requestsOf(table, limit), memoryLimit, (states) => {
        const running = table.rows[states.findIndex((studyRun) => studyRun?.state === 'running')] as
          number[] | undefined;
        showStatus(running ? `${table.title}: n = ${running[0]}, ${table.setting} = ${running[1]}` : '');
      }),
    );
    const rows = compareRows(table, studyRuns);
    // Each table is printed when it is done, as the largest take hours.
    await print(`${write(table, rows)}\n`);
    doubts.push(...tableDoubts(table, rows));
  }
  if (doubts.length > 0) throw new ComputationError(doubts.join('\n'));
}

export function addTablesCommand(program: Command): void {
  program
    .command('tables')
    .description("Recompute the papers' tables, and print them beside the published figures.")
    .argument('[name]', `${NAME.allowed} (default: all)`)
    .option('--max-n <n>', `${MAX_N.help} (default: ${DEFAULT_MAX_N})`)
    .option('--format <format>', `${FORMAT.allowed} (default: markdown)`)
    .action(printTables);
}
