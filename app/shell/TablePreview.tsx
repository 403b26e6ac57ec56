import { range } from 'd3';
import type { ReactNode } from 'react';
import type { Row } from '../../src/core/formats/table';

const SHOWN_ROWS = 5;
const SHOWN_COLUMNS = 12;
const SHOWN_CHARACTERS = 24;

interface TablePreviewProps {
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  /** What a column is taken for. The others are greyed. */
  readonly roleOf: (column: number) => string | undefined;
}

/** The top left of a table, with its cells as they were written. */
export function TablePreview({ headings, rows, roleOf }: TablePreviewProps): ReactNode {
  const columns = range(Math.min(headings.length, SHOWN_COLUMNS));
  return (
    <div className="table-scroll" tabIndex={0} role="group" aria-label="The first rows of the table">
      <table data-table="cells">
        <thead>
          <tr>
            <th scope="col">Line</th>
            {columns.map((column) => (
              <th key={column} scope="col">
                {headings[column].slice(0, SHOWN_CHARACTERS) || column + 1}
                {roleOf(column) && <span className="badge">{roleOf(column)}</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, SHOWN_ROWS).map(({ cells, line }) => (
            <tr key={line}>
              <th scope="row" className="hint">
                {line}
              </th>
              {columns.map((column) => (
                <td key={column} className={roleOf(column) === undefined ? 'hint' : undefined}>
                  {cells[column]?.slice(0, SHOWN_CHARACTERS)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
