import type { ReactNode } from 'react';
import {
  COLUMN_ROLES,
  type ColumnRole,
  nameOfPicks,
  picksOf,
  rolesOf,
} from '../../src/core/formats/column-roles';
import type { TableReading } from '../../src/core/formats/delimited';
import { Select } from '../controls/Choice';

const SHOWN_COLUMNS = 8;
const ROWS_ABOVE = 2;
const ROWS_BELOW = 5;
const SHOWN_CHARACTERS = 20;
const ROLE_NAMES: Record<ColumnRole, string> = {
  value: 'value',
  imaginary: 'imaginary part',
  x: 'coordinate 1',
  y: 'coordinate 2',
  z: 'coordinate 3',
  skip: 'label, or unused',
};

/** The top left of a table as it was read, with a way to say otherwise. `onCorrect` gets what follows FILE: on the command line. */
export function TableCorrection({
  table,
  onCorrect,
}: {
  table: TableReading;
  onCorrect: (asked: string) => void;
}): ReactNode {
  const { rows, firstLine, headings, picks } = table;
  const roles = rolesOf(headings.length, picks);
  const first = rows.findIndex(({ line }) => line === firstLine);
  const shown = roles.slice(0, SHOWN_COLUMNS);
  const setRole = (column: number, role: ColumnRole): void => {
    // A real part that is left out takes its imaginary part along, or that would join another column.
    const partner = role === 'skip' ? picks.find(([value]) => value === column)?.[1] : undefined;
    const changed = picksOf(roles.with(partner ?? column, 'skip').with(column, role));
    if (changed.length > 0) onCorrect(`${nameOfPicks(headings, changed)}@${firstLine}`);
  };
  // R leaves out the heading of its labels.
  const cellsOf = ({ cells, line }: TableReading['rows'][number]): readonly string[] =>
    line < firstLine && cells.length === headings.length - 1 && headings[0] === '' ? ['', ...cells] : cells;
  return (
    <>
      <div className="table-scroll" tabIndex={0} role="group" aria-label="The first rows of the table">
        <table data-table="cells">
          <thead>
            <tr>
              <th scope="col">Line</th>
              {shown.map((role, column) => (
                <th key={column} scope="col">
                  <select
                    aria-label={`Column ${column + 1}`}
                    value={role}
                    onChange={({ target }) => setRole(column, target.value as ColumnRole)}
                  >
                    {COLUMN_ROLES.map((value) => (
                      <option key={value} value={value}>
                        {ROLE_NAMES[value]}
                      </option>
                    ))}
                  </select>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(Math.max(0, first - ROWS_ABOVE), Math.max(0, first) + ROWS_BELOW).map((row) => (
              <tr key={row.line}>
                <th scope="row" className="hint">
                  {row.line}
                  {row.line < firstLine && ',\u00a0heading'}
                </th>
                {shown.map((role, column) => (
                  <td key={column} className={role === 'skip' || row.line < firstLine ? 'hint' : undefined}>
                    {cellsOf(row)[column]?.slice(0, SHOWN_CHARACTERS)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Select
        label="The numbers start on line"
        value={String(firstLine)}
        options={rows.map(({ line }) => ({ value: String(line), label: String(line) }))}
        onChange={(line) => onCorrect(`@${line}`)}
      />
    </>
  );
}
