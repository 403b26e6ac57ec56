// A compared table as CSV rows and as Markdown.
import { formatSeconds } from '../units';
import type { Rows } from '../formats/csv';
import type { Mark } from './marks';
import {
  type ComparedCell,
  type ComparedRow,
  type Format,
  fullHeading,
  type PaperTable,
  rulesOf,
  settingLabel,
  sizeLabel,
  sourcesOf,
} from './table';
import { remarkOn } from './study-run';

export const MARK_LABELS: Record<Mark, string> = { agrees: '✓', better: 'better', worse: 'worse' };

export function plainFigure(format: Format, value: number | undefined): string {
  if (value === undefined) return '';
  if (format === 'seconds') return formatSeconds(value);
  return format === 'error' ? value.toExponential(2) : format === 'ratio' ? value.toFixed(2) : String(value);
}

/** On a grid, n counts the points on one axis, so the matrix's size stands beside it. */
export function tableAsRows(table: PaperTable, rows: readonly ComparedRow[]): Rows {
  const { setting, settingNames, columns, dimension = 1 } = table;
  return [
    [
      'n',
      ...(dimension > 1 ? ['matrix rows'] : []),
      setting,
      ...columns.flatMap((column) => [
        ...sourcesOf(table, column).map((source) => `${column.key} (${source})`),
        ...(column.rule ? [`${column.key} agrees`] : []),
      ]),
      'remark',
      ...columns.flatMap(({ key, rule }) => (rule ? [`${key} mark`, `${key} rule`] : [])),
    ],
    ...rows.map((row) => [
      row.n,
      ...(dimension > 1 ? [row.n ** dimension] : []),
      settingNames?.[row.setting] ?? row.setting,
      ...row.cells.flatMap(({ column, papers, ours, mark }) => [
        ...sourcesOf(table, column).map((source) => (source === 'paper' ? papers : ours)),
        ...(column.rule ? [mark && String(mark === 'agrees')] : []),
      ]),
      remarkOn(row.studyRun),
      ...row.cells.flatMap(({ column: { rule }, mark }) => (rule ? [mark, rule.text] : [])),
    ]),
  ];
}

/** The rows that were asked for, with the paper's figures in brackets. */
export function tableAsMarkdown(table: PaperTable, rows: readonly ComparedRow[]): string {
  const cellText = ({ column, papers, ours, mark }: ComparedCell): string =>
    `${plainFigure(column.format, ours) || '—'}${papers === undefined ? '' : ` (${plainFigure(column.format, papers)})`}${mark ? ` ${MARK_LABELS[mark]}` : ''}`;
  const lines = [
    ['N', table.setting, ...table.columns.map(fullHeading)],
    ...rows
      .filter(({ studyRun }) => studyRun)
      .map(({ n, setting, cells, studyRun }) => [
        sizeLabel(table, n),
        settingLabel(table, setting),
        ...cells.map((cell, k) => (k === 0 && remarkOn(studyRun)) || cellText(cell)),
      ]),
  ];
  const length = (text: string): number => text.replace(/\p{M}/gu, '').length;
  const widths = lines[0].map((_, k) => Math.max(3, ...lines.map((cells) => length(cells[k]))));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const text = lines.map(
    (cells) => `| ${cells.map((cell, k) => cell + ' '.repeat(widths[k] - length(cell))).join(' | ')} |`,
  );
  return [
    `### ${table.title}`,
    '',
    `${table.description}${table.rows[0].length > 2 ? ' The paper’s figures are in brackets.' : ''}`,
    '',
    ...text,
    '',
    ...rulesOf(table).map((rule) => `- ${rule}`),
    '',
  ].join('\n');
}
