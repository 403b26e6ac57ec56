import type { Layout } from './layout';
import { type Table, textOf } from './table';

/** The top left of a table as it was written, for the user to see and correct. */
export interface Preview {
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
  /** Of the first row of values, and the headings, once they are known. */
  readonly firstLine?: number;
  readonly headings?: readonly string[];
  /** It has rows, and no lines of text. */
  readonly isBinary: boolean;
}

const PREVIEWED_ROWS = 12;
const PREVIEWED_CELLS = 40;

export function previewOf(table: Table, layout?: Layout): Preview {
  const count = Math.min(
    table.rows,
    Math.max(table.written.length, PREVIEWED_ROWS),
    (layout?.first ?? 0) + PREVIEWED_ROWS,
  );
  const rows = Array.from({ length: count }, (_, row) => ({
    line: table.lineOf(row),
    cells:
      table.written[row]?.slice(0, PREVIEWED_CELLS) ??
      Array.from({ length: Math.min(table.widthOf(row), PREVIEWED_CELLS) }, (__, col) =>
        textOf(table.cellAt(row, col)),
      ),
  }));
  return {
    rows: rows.filter(({ cells }) => cells.some(Boolean)),
    firstLine: layout && table.lineOf(layout.first),
    headings: layout?.headings,
    isBinary: table.array !== undefined,
  };
}
