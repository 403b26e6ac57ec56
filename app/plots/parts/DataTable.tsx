import type { ComponentProps, ReactNode } from 'react';

/** Attributes of a cell or a row, with those by which tests read exact values. */
type Attributes<Tag extends 'td' | 'tr'> = ComponentProps<Tag> & Record<`data-${string}`, unknown>;

export interface Column<Row> {
  readonly heading: ReactNode;
  readonly cell: (row: Row, index: number) => ReactNode;
  readonly attributes?: (row: Row) => Attributes<'td'>;
}

interface DataTableProps<Row> {
  /** Marks the table for tests. */
  readonly id: string;
  readonly label: string;
  /** The first names the row. */
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly rowAttributes?: (row: Row) => Attributes<'tr'>;
}

/** A table that is never wider than a phone. There each row wraps, and each value stands under its own heading. */
export function DataTable<Row>({ id, label, columns, rows, rowAttributes }: DataTableProps<Row>): ReactNode {
  const [first, ...others] = columns;
  return (
    <div className="table-scroll" tabIndex={0} role="group" aria-label={label}>
      <table className="data-table" data-table={id}>
        <thead>
          <tr>
            {columns.map(({ heading }, k) => (
              <th key={k} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index} {...rowAttributes?.(row)}>
              <th scope="row">{first.cell(row, index)}</th>
              {others.map(({ heading, cell, attributes }, k) => (
                <td key={k} {...attributes?.(row)}>
                  <small>{heading}</small>
                  {cell(row, index)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
