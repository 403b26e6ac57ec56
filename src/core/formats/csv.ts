export type Cell = string | number | undefined;

/** The first row is the header. */
export type Rows = readonly (readonly Cell[])[];

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function writeCsv(rows: Rows): string {
  return rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');
}
