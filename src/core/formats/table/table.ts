// What every format is read into: rows of typed cells, before anything is made of them.
import { InputError } from '../../errors';
import { shortened } from '../../user-text';
import { MAX_ENTRIES, type ReadArray } from '../arrays';

/** A complex number is a number with an imaginary part. Times are in seconds. */
export type Cell =
  | { readonly kind: 'number'; readonly re: number; readonly im: number }
  /** Since 1970, if the day or the month comes first; NaN where it cannot. Without a year, it is taken in a leap year. */
  | {
      readonly kind: 'date';
      readonly text: string;
      readonly dayFirst: number;
      readonly monthFirst: number;
      readonly hasYear: boolean;
    }
  /** Since midnight, or since any start. */
  | { readonly kind: 'time'; readonly text: string; readonly seconds: number }
  | { readonly kind: 'text'; readonly text: string }
  /** Its text, if it has any, is a mark such as NA. */
  | { readonly kind: 'empty'; readonly text: string };

export interface Table {
  readonly rows: number;
  /** With the empty cells at its end. A blank line has none. */
  widthOf(row: number): number;
  /** In the file, from 1. */
  lineOf(row: number): number;
  /** Past the row's end, it is empty. */
  cellAt(row: number, col: number): Cell;
  /** The first rows, as they were written. */
  readonly written: readonly (readonly string[])[];
  /** The cells of the last comment above all rows, where NumPy and many archives name their columns. */
  readonly comment?: readonly string[];
  /** Spaces part its cells, so an empty one leaves no trace. */
  readonly isSpaced?: boolean;
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
  /** A binary format holds just this, and leaves nothing to guess. */
  readonly array?: ReadArray;
}

export const BLANK: Cell = { kind: 'empty', text: '' };
const WRITTEN_ROWS = 500;
const WRITTEN_CELLS = 100_000;

export const isValue = ({ kind }: Cell): boolean => kind !== 'text' && kind !== 'empty';
export const isBlank = (cell: Cell): boolean => cell.kind === 'empty' && cell.text === '';

export function textOf(cell: Cell): string {
  if (cell.kind !== 'number') return cell.text;
  return cell.im === 0 ? String(cell.re) : `${cell.re}${cell.im < 0 ? '' : '+'}${cell.im}i`;
}

export function quotedCell(cell: Cell): string {
  return `"${shortened(textOf(cell), 40)}"`;
}

/** Up to the last that is not blank. */
export function cellsIn(table: Table, row: number): Cell[] {
  const cells = Array.from({ length: table.widthOf(row) }, (_, col) => table.cellAt(row, col));
  return cells.slice(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1);
}

export const SAMPLED_ROWS = 200;
const SAMPLED_CELLS = 100_000;

/** The next rows that hold a value, or only a few if they are long. */
export function sampleFrom(table: Table, first: number, count = SAMPLED_ROWS): Cell[][] {
  const sample: Cell[][] = [];
  let size = 0;
  for (let row = first; row < table.rows && sample.length < (size < SAMPLED_CELLS ? count : 5); row++) {
    const cells = cellsIn(table, row);
    size += cells.length;
    if (cells.some(isValue)) sample.push(cells);
  }
  return sample;
}

export function widthOf(rows: readonly (readonly unknown[])[]): number {
  return rows.reduce((most, { length }) => Math.max(most, length), 0);
}

/** Collects rows. A number takes 16 bytes and no object, as there may be millions. */
export class TableBuilder implements Table {
  readonly written: string[][] = [];
  readonly #starts = [0];
  readonly #lines: number[] = [];
  /** A real part of NaN sends to these, by the imaginary part. */
  readonly #others = [BLANK];
  #parts = new Float64Array(1024);
  rows = 0;

  add(line: number, cells: readonly Cell[], written?: readonly string[]): void {
    const start = this.#starts[this.rows];
    const end = start + cells.length;
    // Complex numbers may be written as two, and rows may have labels.
    if (end > 2.1 * MAX_ENTRIES)
      throw new InputError(`It has more than ${MAX_ENTRIES} entries, which is the limit.`);
    if (2 * end > this.#parts.length) {
      const wider = new Float64Array(3 * end);
      wider.set(this.#parts);
      this.#parts = wider;
    }
    const parts = this.#parts;
    for (let col = 0, at = 2 * start; col < cells.length; col++, at += 2) {
      const cell = cells[col];
      parts[at] = cell.kind === 'number' ? cell.re : NaN;
      parts[at + 1] = cell.kind === 'number' ? cell.im : cell === BLANK ? 0 : this.#others.push(cell) - 1;
    }
    if (this.rows++ < WRITTEN_ROWS && start < WRITTEN_CELLS)
      this.written.push(written?.map((text) => text.trim()) ?? cells.map(textOf));
    this.#starts.push(end);
    this.#lines.push(line);
  }

  widthOf(row: number): number {
    return this.#starts[row + 1] - this.#starts[row];
  }

  lineOf(row: number): number {
    return this.#lines[row];
  }

  cellAt(row: number, col: number): Cell {
    if (col >= this.widthOf(row)) return BLANK;
    const at = 2 * (this.#starts[row] + col);
    const re = this.#parts[at];
    return Number.isNaN(re)
      ? this.#others[this.#parts[at + 1]]
      : { kind: 'number', re, im: this.#parts[at + 1] };
  }
}

export function numberCell(re: number, im = 0): Cell {
  return Number.isNaN(re) || Number.isNaN(im) ? { kind: 'empty', text: 'NaN' } : { kind: 'number', re, im };
}

/** A view of the array, with no copy. */
export function tableOfArray(array: ReadArray): Table {
  const { rows, cols, data, notes, warnings } = array;
  return {
    ...{ rows, array, notes, warnings, written: [] },
    widthOf: () => cols,
    lineOf: (row) => row + 1,
    cellAt: (row, col) =>
      col < cols ? numberCell(data[2 * (row + col * rows)], data[2 * (row + col * rows) + 1]) : BLANK,
  };
}
