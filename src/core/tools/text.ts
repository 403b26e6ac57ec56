// The layouts of a summary's text.

/** Each column is as wide as its widest cell. */
export function asTable(rows: readonly (readonly (string | number)[])[]): string {
  const widthOf = (col: number): number => Math.max(...rows.map((row) => String(row[col]).length)) + 3;
  const lineOf = (row: (typeof rows)[number]): string =>
    row.map((cell, col) => String(cell).padEnd(widthOf(col))).join('');
  return rows.map((row) => lineOf(row).trimEnd()).join('\n');
}

/** A line with no text is left out. */
export function asColumns(lines: readonly (readonly [name: string, text: string | undefined])[]): string {
  return lines.flatMap(([name, text]) => (text ? name.padEnd(10) + text : [])).join('\n');
}
