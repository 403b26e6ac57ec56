// A compared table as CSV rows, LaTeX and Markdown.
import { formatSeconds } from '../units';
import type { Rows } from '../formats/csv';
import { latexText } from './latex-text';
import type { Mark } from './marks';
import {
  type ComparedCell,
  type ComparedRow,
  type Format,
  type PaperTable,
  rulesOf,
  settingLabel,
  sizeLabel,
} from './table';
import { remarkOn } from './study-run';

export const MARK_LABELS: Record<Mark, string> = { agrees: '✓', better: 'better', worse: 'worse' };

export function plainFigure(format: Format, value: number | undefined): string {
  if (value === undefined) return '';
  if (format === 'seconds') return formatSeconds(value);
  return format === 'error' ? value.toExponential(2) : format === 'ratio' ? value.toFixed(2) : String(value);
}

/** The marks and their rules come last, so that the other columns keep their places. */
export function tableAsRows(
  { setting, settingNames, columns }: PaperTable,
  rows: readonly ComparedRow[],
): Rows {
  return [
    [
      'n',
      setting,
      ...columns.flatMap(({ key, rule }) => [
        `${key} (paper)`,
        `${key} (here)`,
        ...(rule ? [`${key} agrees`] : []),
      ]),
      'remark',
      ...columns.flatMap(({ key, rule }) => (rule ? [`${key} mark`, `${key} rule`] : [])),
    ],
    ...rows.map((row) => [
      row.n,
      settingNames?.[row.setting] ?? row.setting,
      ...row.cells.flatMap(({ column, papers, ours, mark }) => [
        papers,
        ours,
        ...(column.rule ? [mark && String(mark === 'agrees')] : []),
      ]),
      remarkOn(row.studyRun),
      ...row.cells.flatMap(({ column: { rule }, mark }) => (rule ? [mark, rule.text] : [])),
    ]),
  ];
}

const LATEX_MARKS: Record<Mark, string> = { agrees: '$^\\surd$', better: '$^\\star$', worse: '$^\\dagger$' };
const LATEX_KEY = `A tick (${LATEX_MARKS.agrees}) marks a figure that agrees, a star (${LATEX_MARKS.better}) one that is better, and a dagger (${LATEX_MARKS.worse}) one that is worse.`;

function latexFigure(format: Format, value: number | undefined): string {
  return plainFigure(format, value).replace(/^(.*)e\+?(-?\d+)$/, '$$$1 \\times 10^{$2}$$');
}

export function tableAsLatex(table: PaperTable, rows: readonly ComparedRow[]): string {
  const { columns } = table;
  const line = (cells: (string | number)[]): string => `${cells.join(' & ')} \\\\`;
  const body = rows.map(({ n, setting, cells, studyRun }) =>
    line([
      n,
      latexText(settingLabel(table, setting)),
      ...cells.flatMap(({ column, papers, ours, mark }) => [
        latexFigure(column.format, papers),
        `${latexFigure(column.format, ours)}${mark ? LATEX_MARKS[mark] : ''}`,
      ]),
      latexText(remarkOn(studyRun)),
    ]),
  );
  return [
    '\\begin{table}',
    '\\centering',
    `\\caption{${latexText(`${table.title} (${table.paper}), recomputed. ${table.description}`)} ${LATEX_KEY} ${latexText(rulesOf(table).join(' '))}}`,
    `\\begin{tabular}{rr${'rr'.repeat(columns.length)}l}`,
    '\\hline',
    line(['', '', ...columns.map(({ heading }) => `\\multicolumn{2}{c}{${latexText(heading)}}`), '']),
    line(['$n$', latexText(table.setting), ...columns.flatMap(() => ['paper', 'here']), '']),
    '\\hline',
    ...body,
    '\\hline',
    '\\end{tabular}',
    '\\end{table}',
    '',
  ].join('\n');
}

/** The rows that were asked for, with the paper's figures in brackets. */
export function tableAsMarkdown(table: PaperTable, rows: readonly ComparedRow[]): string {
  const cellText = ({ column, papers, ours, mark }: ComparedCell): string =>
    `${plainFigure(column.format, ours) || '—'}${papers === undefined ? '' : ` (${plainFigure(column.format, papers)})`}${mark ? ` ${MARK_LABELS[mark]}` : ''}`;
  const lines = [
    ['N', table.setting, ...table.columns.map(({ heading }) => heading)],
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
