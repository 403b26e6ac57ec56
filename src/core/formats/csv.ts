export type Cell = string | number | undefined;

/** The first row is the header. */
export type Rows = readonly (readonly Cell[])[];

/**
 * The places where a spreadsheet would start a formula. One that splits lines at semicolons or tabs does not see our quotes, so
 * a cell can also start after one of those, or after a line break.
 */
const BEFORE_FORMULA = /(?<=^|[;\t\n\r])(?=[\s\p{C}"]*[=+\-@＝＋－＠])/gu;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell);
  const text = cell.replace(BEFORE_FORMULA, "'");
  return /[",;\t\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function writeCsv(rows: Rows): string {
  return rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');
}
