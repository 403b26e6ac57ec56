// The papers' tables, computed again and set beside the published figures.
import { writeCsv } from '../../formats/csv';
import { choice, type SettingsOf, THREADS, whole, withDefault } from '../../settings/field';
import { MAX_SIZE } from '../../settings/fields';
import { describeShortage } from '../../settings/limits';
import { planOf, studyCost, type StudyRequest, type StudyRuns } from '../../studies/study-run';
import {
  type ComparedRow,
  compareRows,
  type PaperTable,
  requestsOf,
  settingLabel,
  sizeLabel,
} from '../../studies/table';
import { tableAsLatex } from '../../studies/table-latex';
import { tableAsMarkdown, tableAsRows } from '../../studies/table-text';
import { TABLES } from '../../studies/tables';
import { defineTool, type Finding, foundIn } from '../tool';

export const USUAL_MAX_N = 4096;
/** On one table of grids, a limit up to this counts the points on an axis. */
const MAX_SIDE = 512;

const FIELDS = {
  table: choice('table', 'the one table to compute; by default all', Object.keys(TABLES)),
  maxN: whole('max-n', `the most rows that a matrix may have; by default ${USUAL_MAX_N}`, 1, MAX_SIZE),
  format: {
    ...withDefault(choice('format', 'how to print', ['markdown', 'csv', 'latex']), 'markdown'),
    stage: 'view' as const,
  },
  threads: THREADS,
};

export type TableSettings = SettingsOf<typeof FIELDS>;

export interface TableRuns {
  /** By the tables' names, in the order in which they are computed. */
  readonly runs: Readonly<Record<string, StudyRuns>>;
  /** How many have ended. */
  readonly ended: number;
}

export type TablesTypes = Finding<TableSettings, TableRuns>;

const WRITERS = {
  markdown: tableAsMarkdown,
  csv: (table: PaperTable, rows: readonly ComparedRow[]): string => writeCsv(tableAsRows(table, rows)),
  latex: tableAsLatex,
};

/** The value of max-n that ends one table at its rows with this n. */
export function limitFor({ dimension = 1 }: PaperTable, n: number): number {
  return n ** dimension > MAX_SIDE ? n ** dimension : n;
}

export function requestsByTable({
  table,
  maxN = USUAL_MAX_N,
}: TableSettings): [name: string, (StudyRequest | undefined)[]][] {
  return (table ? [table] : Object.keys(TABLES)).map((name) => {
    const limit = table && maxN <= MAX_SIDE ? maxN ** (TABLES[name].dimension ?? 1) : maxN;
    return [name, requestsOf(TABLES[name], limit)];
  });
}

function endedTables({ runs, ended }: TableRuns): [PaperTable, ComparedRow[]][] {
  return Object.keys(runs)
    .slice(0, ended)
    .map((name) => [TABLES[name], compareRows(TABLES[name], runs[name])]);
}

function textOf(found: TableRuns, format: TableSettings['format']): string {
  return endedTables(found)
    .map((compared) => WRITERS[format](...compared))
    .join('\n');
}

/** A sentence for each row that was run and lacks a figure to compare with the paper's. */
export function tableDoubts(table: PaperTable, rows: readonly ComparedRow[]): string[] {
  return rows.flatMap(({ n, setting, cells, studyRun }) => {
    const row = `${table.title}, at N = ${sizeLabel(table, n)} and ${table.setting} = ${settingLabel(table, setting)},`;
    if (studyRun?.state === 'failed') return `${row} failed: ${studyRun.message}`;
    if (studyRun?.state !== 'done') return [];
    return cells
      .filter(({ column, papers, ours }) => column.rule && papers !== undefined && !Number.isFinite(ours))
      .map(({ column }) => `${row} gave no figure for "${column.heading}".`);
  });
}

export const tool = defineTool<TablesTypes>({
  name: 'tables',
  description: "Recompute the papers' tables, and print them beside the published figures.",
  fields: FIELDS,
  argument: 'table',
  cost: (settings) => studyCost(requestsByTable(settings).flatMap(([, requests]) => requests)),
  // A row that does not fit is only marked, as long as one does.
  obstacle: (settings, memoryLimit) => {
    const bytes = requestsByTable(settings).flatMap(([, requests]) =>
      requests.flatMap((request) => (request ? planOf(request).cost.bytes : [])),
    );
    return bytes.length > 0 ? describeShortage(Math.min(...bytes), memoryLimit) : undefined;
  },
  outputs: [
    {
      flag: 'out',
      help: 'the tables',
      file: 'table',
      formats: { csv: 'Table', tex: 'Table for LaTeX' },
      write: (format, report) => textOf(foundIn(report), format === 'tex' ? 'latex' : 'csv'),
    },
  ],
  // The largest take hours.
  textSoFar: ({ found }, { format }) => (found ? textOf(found, format) : ''),
  summary: (report, { format }) => {
    const tables = endedTables(foundIn(report));
    const unstarted = tables.filter(([, rows]) => rows.every(({ studyRun }) => !studyRun));
    return {
      json: {
        tables: tables.map(([table, rows]) => {
          const [headings, ...cells] = tableAsRows(table, rows);
          return {
            title: table.title,
            rows: cells.map((row) =>
              Object.fromEntries(headings.map((heading, k) => [String(heading), row[k]])),
            ),
          };
        }),
      },
      text: textOf(foundIn(report), format),
      warnings: unstarted.map(
        ([{ title, rows, dimension = 1 }]) => `${title} starts at --max-n ${rows[0][0] ** dimension}.`,
      ),
      doubt: tables.flatMap((compared) => tableDoubts(...compared)).join('\n') || undefined,
    };
  },
});
