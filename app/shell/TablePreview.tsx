import { range } from 'd3';
import type { ReactNode } from 'react';
import type { Answer, Question } from '../../src/core/formats/table/choices';
import type { Preview } from '../../src/core/formats/table/preview';
import { shortened } from '../../src/core/user-text';
import { Button } from '../controls/Button';
import { Select } from '../controls/Choice';
import { Notice } from './Notices';

const SHOWN_COLUMNS = 12;
const ROWS_ABOVE = 2;
const ROWS_BELOW = 5;
/** Of text. A number is shown whole, as its exponent is at its end. */
const SHOWN_CHARACTERS = 30;

function cellText(text = ''): string {
  return /^[-+(\d.].*\d[ij)]*$/.test(text) && text.length <= 2 * SHOWN_CHARACTERS
    ? text
    : shortened(text, SHOWN_CHARACTERS);
}

interface TablePreviewProps {
  readonly preview: Preview;
  /** What stands above a column, and whether the column is used. The others are greyed. */
  readonly headOf: (column: number) => ReactNode;
  readonly isUsed: (column: number) => boolean;
  /** Hears of another line for the first values. */
  readonly onLine: (line: number) => void;
}

/** The top left of a table, with its cells as they were written. */
export function TablePreview({
  preview: { rows, firstLine, headings, isBinary },
  headOf,
  isUsed,
  onLine,
}: TablePreviewProps): ReactNode {
  const first = Math.max(
    0,
    rows.findIndex(({ line }) => line >= (firstLine ?? 0)),
  );
  const shown = rows.slice(Math.max(0, first - ROWS_ABOVE), first + ROWS_BELOW);
  const columns = range(
    Math.min(SHOWN_COLUMNS, headings?.length ?? Math.max(...shown.map(({ cells }) => cells.length))),
  );
  const isAbove = (line: number): boolean => line < (firstLine ?? 0);
  // R leaves out the heading of its labels.
  const cellsOf = ({ cells, line }: Preview['rows'][number]): readonly string[] =>
    isAbove(line) && headings?.[0] === '' && cells[0] === headings[1] ? ['', ...cells] : cells;
  return (
    <>
      <div className="table-scroll" tabIndex={0} role="group" aria-label="The first rows of the table">
        <table data-table="cells">
          <thead>
            <tr>
              <th scope="col">{isBinary ? 'Row' : 'Line'}</th>
              {columns.map((column) => (
                <th key={column} scope="col">
                  {isBinary && `${cellText(headings?.[column])} `}
                  {headOf(column)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr key={row.line}>
                <th scope="row" className="hint">
                  {row.line}
                  {isAbove(row.line) && ',\u00a0heading'}
                </th>
                {columns.map((column) => (
                  <td key={column} className={isUsed(column) && !isAbove(row.line) ? undefined : 'hint'}>
                    {cellText(cellsOf(row)[column])}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {firstLine !== undefined && !isBinary && (
        <Select
          label="The numbers start on line"
          value={String(rows[first]?.line)}
          options={rows.map(({ line }) => ({ value: String(line), label: String(line) }))}
          onChange={(line) => onLine(Number(line))}
        />
      )}
    </>
  );
}

/** A file that can be read in several ways waits for one of these answers. */
export function QuestionNotice({
  question,
  onAnswer,
}: {
  question: Question;
  onAnswer: (answer: Answer) => void;
}): ReactNode {
  return (
    <Notice tone="warning">
      {question.text}
      <span className="button-row answers">
        {question.answers.map((answer) => (
          <Button key={answer.value} onClick={() => onAnswer(answer)}>
            {shortened(answer.label, SHOWN_CHARACTERS + 10)}
          </Button>
        ))}
      </span>
    </Notice>
  );
}

interface ArrayChoiceProps {
  readonly names: readonly string[];
  readonly name?: string;
  readonly onChange: (name: string) => void;
}

export function ArrayChoice({ names, name, onChange }: ArrayChoiceProps): ReactNode {
  const options = names.map((value) => ({ value, label: value }));
  return (
    names.length > 1 && (
      <Select
        label="Array"
        value={name ?? ''}
        options={[{ value: '', label: `Choose one of ${names.length}`, disabled: true }, ...options]}
        onChange={onChange}
      />
    )
  );
}
