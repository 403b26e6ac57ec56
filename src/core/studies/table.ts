// A table from a paper, and how to compute each of its rows again.
import { DEFAULTS, type Experiment } from '../settings/experiment';
import { settingText } from '../settings/field';
import { type Mark, type Rule, withinFactor } from './marks';
import type { StudyRun, Findings, StudyRequest } from './study-run';

export type Format = 'error' | 'ratio' | 'count' | 'seconds';

export interface TableColumn {
  readonly key: string;
  readonly heading: string;
  /** What is measured, where the heading names only a method. */
  readonly quantity?: string;
  readonly format: Format;
  readonly measure: (report: Findings) => number | undefined;
  /** Absent where the two figures cannot be expected to agree, as with times on different machines. */
  readonly rule?: Rule;
  /** The paper's figure times this is in the column's unit. */
  readonly unit?: number;
}

export interface PaperTable {
  readonly paper: string;
  readonly title: string;
  readonly description: string;
  /** Where the paper is known to differ. */
  readonly notes: readonly string[];
  /** By default 1. A row has n to this power points. */
  readonly dimension?: number;
  /** The setting that varies beside the size. */
  readonly setting: string;
  readonly columns: readonly TableColumn[];
  /** Names its values, where they are no numbers. */
  readonly settingNames?: readonly string[];
  /** These columns are drawn as heat maps, in place of a chart. */
  readonly mapped?: readonly number[];
  /** The most rows that a page computes unasked, where that is not the usual number. */
  readonly usualMaxN?: number;
  /** The column that is charted; by default the first. */
  readonly charted?: number;
  /** n, the setting, and then the paper's figure for each column that has one. */
  readonly rows: readonly (readonly number[])[];
  readonly request: (n: number, setting: number) => StudyRequest;
}

/** What sets one table of a paper apart from its others. */
export type TableOfPaper = Pick<PaperTable, 'title' | 'description' | 'rows' | 'dimension'> & {
  readonly settings: Partial<Experiment>;
  readonly notes?: readonly string[];
};

/** In doubles, as the papers, the dense matrix and the FFT that a study compares with are. */
export function experimentWith(settings: Partial<Experiment>): Experiment {
  return { ...DEFAULTS, until: 'factorize', precision: 'double', ...settings };
}

export const ERROR_COLUMN: TableColumn = {
  key: 'error',
  heading: 'Sampled error',
  format: 'error',
  measure: ({ factorization }) => factorization?.error,
  rule: withinFactor(3),
};
export const BUILD_COLUMN: TableColumn = {
  key: 'buildSeconds',
  heading: 'Build',
  format: 'seconds',
  unit: 60,
  measure: ({ factorization }) => factorization?.buildSeconds,
};
export const APPLY_COLUMN: TableColumn = {
  key: 'applySeconds',
  heading: 'Apply',
  format: 'seconds',
  measure: ({ factorization }) => factorization?.applySeconds,
};

const TIMES_RULE = 'Times, and ratios of times, are from different machines and languages, and get no mark.';

export function fullHeading({ heading, quantity }: TableColumn): string {
  return quantity ? `${heading} ${quantity}` : heading;
}

/** Whose figures a column holds. Some columns are not in the paper. */
export function sourcesOf({ rows, columns }: PaperTable, column: TableColumn): ('paper' | 'here')[] {
  const [, , ...figures] = rows[0];
  return columns.indexOf(column) < figures.length ? ['paper', 'here'] : ['here'];
}

/** What the marks of each column mean. */
export function rulesOf({ columns }: PaperTable): string[] {
  return [
    ...columns.flatMap((column) => (column.rule ? `${fullHeading(column)}: ${column.rule.text}` : [])),
    ...(columns.some(({ format }) => format === 'seconds') ? [TIMES_RULE] : []),
  ];
}

export interface ComparedCell {
  readonly column: TableColumn;
  readonly papers?: number;
  readonly ours?: number;
  readonly mark?: Mark;
}

export interface ComparedRow {
  readonly n: number;
  readonly setting: number;
  readonly cells: readonly ComparedCell[];
  /** Absent where the row was not asked for. */
  readonly studyRun?: StudyRun;
}

export function compareRows(
  { rows, columns }: PaperTable,
  studyRuns: readonly (StudyRun | undefined)[],
): ComparedRow[] {
  return rows.map(([n, setting, ...figures], row) => {
    const studyRun = studyRuns[row];
    const cells = columns.map((column, k) => {
      const papers =
        k < figures.length ? Number((figures[k] * (column.unit ?? 1)).toPrecision(6)) : undefined;
      const ours = studyRun?.state === 'done' ? column.measure(studyRun.report) : undefined;
      return {
        column,
        papers,
        ours,
        mark: ours === undefined || papers === undefined ? undefined : column.rule?.judge(ours, papers),
      };
    });
    return { n, setting, cells, studyRun };
  });
}

/** One for each row; those with more than `maxN` points are left out. */
export function requestsOf(
  { rows, request, dimension = 1 }: PaperTable,
  maxN: number,
): (StudyRequest | undefined)[] {
  return rows.map(([n, setting]) => (n ** dimension <= maxN ? request(n, setting) : undefined));
}

/** 4096, or 64². */
export function sizeLabel({ dimension = 1 }: Pick<PaperTable, 'dimension'>, n: number | string): string {
  return `${n}${['', '²', '³'][dimension - 1]}`;
}

export function settingLabel({ settingNames }: PaperTable, setting: number): string {
  return settingNames?.[setting] ?? settingText(setting);
}
