// A time series from any file.
import { InputError } from '../../errors';
import { type ReadArray, zeroArray } from '../../formats/arrays';
import { memberAsked, type OpenFile } from '../../formats/open';
import { type Choices, type Obstacle, obstacleIn } from '../../formats/table/choices';
import { columnNamed, columnTitle } from '../../formats/table/column-roles';
import { type Layout, layoutOf } from '../../formats/table/layout';
import { type Preview, previewOf } from '../../formats/table/preview';
import { cellsIn, type Table, tableOfArray } from '../../formats/table/table';
import { transposedArray } from '../../formats/vectors';
import type { ComplexArray } from '../../linalg/matrix';
import { counted } from '../../units';
import { valueColumnsIn } from './columns';
import { missingCodesIn } from './missing-codes';
import type { ReadingChoices } from './settings';
import { timeColumnsIn, type TimePart } from './time-columns';
import { realsIn, refuseCell, type Times, timesOf } from './times';

export interface Series extends Omit<Times, 'times'> {
  /** A row a sample: time, value, and any uncertainty. */
  readonly array: ComplexArray;
  readonly valueLabel: string;
  readonly leftOut: number;
  readonly notes: readonly string[];
}

/** From 0. */
export interface SeriesColumns {
  readonly time: readonly number[];
  readonly value?: number;
  readonly uncertainty?: number;
}

/** As far as the reading got. */
export interface SeriesFile extends Obstacle {
  /** Of the arrays or sheets to choose from. */
  readonly names: readonly string[];
  readonly name?: string;
  readonly preview?: Preview;
  readonly columns?: SeriesColumns;
  readonly series?: Series;
}

/** Rows that lack a time, a value or an uncertainty are left out and counted. Any other cell that cannot be read is refused. */
function seriesFrom(
  layout: Layout,
  parts: readonly TimePart[],
  measured: readonly number[],
  choices: ReadingChoices,
): Series {
  const { table, first, end, headings } = layout;
  const used = [...parts.map(({ col }) => col), ...measured];
  if (new Set(used).size < used.length)
    throw new InputError('The time, the value and the uncertainty must be different columns.');
  const all: number[] = [];
  for (let row = first; row < end; row++) {
    const isOdd = table.widthOf(row) !== headings.length || table.cellAt(row, used[0]).kind === 'empty';
    const width = isOdd ? cellsIn(table, row).length : headings.length;
    // Between spaces, a short row does not show which of its cells are missing.
    if (width > headings.length || (table.isSpaced && width > parts.length && width < headings.length))
      throw new InputError(
        `Line ${table.lineOf(row)} has ${counted(width, 'cell')}, and the table has ${headings.length} columns.`,
      );
    if (width > 0) all.push(row);
  }
  const filled = all.filter((row) => used.every((col) => table.cellAt(row, col).kind !== 'empty'));
  const columns = measured.map((col) => realsIn(layout, filled, col));
  const given = choices.missing === 'none' ? [] : choices.missing?.split(',').map(Number);
  const codes = columns.map(
    (values, k) => given ?? missingCodesIn(values, columnTitle(headings, measured[k])),
  );
  const isKept = (_: unknown, row: number): boolean =>
    columns.every((values, k) => !codes[k].includes(values[row]));
  const rows = filled.filter(isKept);
  if (rows.length === 0) throw new InputError('No row has both a time and a value.');

  const { times, ...naming } = timesOf(layout, rows, parts, choices);
  const kept = [times, ...columns.map((values) => values.filter(isKept))];
  const bad = kept.at(2)?.findIndex((uncertainty) => uncertainty <= 0) ?? -1;
  if (bad >= 0)
    refuseCell(
      layout,
      rows[bad],
      measured[1],
      'an uncertainty above 0. To do without that column, set uncertainty to none',
    );
  const array = zeroArray(rows.length, kept.length);
  kept.forEach((column, col) =>
    column.forEach((entry, row) => (array.data[2 * (row + col * rows.length)] = entry)),
  );
  const leftOut = all.length - rows.length;
  const met = [...new Set(columns.flatMap((values, k) => codes[k].filter((code) => values.includes(code))))];
  const notes = [
    leftOut > 0 &&
      `${leftOut} ${leftOut === 1 ? 'row has no value, and was' : 'rows have no value, and were'} left out.`,
    met.length > 0 && `${met.join(' and ')} ${met.length > 1 ? 'were' : 'was'} taken to mean no value.`,
  ];
  return {
    ...naming,
    array,
    leftOut,
    valueLabel: headings[measured[0]] || 'value',
    notes: notes.filter((note) => note !== false),
  };
}

/** An array of a few long rows holds its samples in columns. */
function upright(table: Table): Table {
  const { array } = table;
  if (!array || array.rows > 3 || array.cols <= 3) return table;
  return tableOfArray(transposedArray(array));
}

/** Vectors of one length, such as t and y, are the columns of one table. */
function joined({ members }: OpenFile, names: readonly string[], choices: Choices): Table | undefined {
  const arrays: ReadArray[] = [];
  for (const name of names) {
    const array = members.get(name)?.read(choices).array;
    if (
      !array ||
      Math.min(array.rows, array.cols) > 1 ||
      array.data.length !== (arrays.at(0) ?? array).data.length
    )
      return undefined;
    arrays.push(array);
  }
  const whole = zeroArray(arrays[0].data.length / 2, arrays.length);
  arrays.forEach(({ data }, col) => whole.data.set(data, col * data.length));
  return tableOfArray({ ...whole, headings: names });
}

/** `asked` is what follows FILE: on the command line. A fault or a question comes back beside what was read. */
export function examineSeries(
  file: OpenFile,
  asked: string | undefined,
  choices: ReadingChoices,
): SeriesFile {
  const { names, name, choices: suffix } = memberAsked(file, asked);
  let found: SeriesFile = { names, name };
  try {
    if (suffix.columns)
      throw new InputError(
        `It has no array or sheet ${suffix.columns}. Name the columns of a series with time and value.`,
      );
    const read =
      name === undefined
        ? file.factors && joined(file, names, suffix)
        : file.members.get(name)?.read(suffix, true);
    if (!read) return found;
    const table = upright(read);
    found = { ...(name === undefined ? { names: [] } : found), preview: previewOf(table) };
    const layout = layoutOf(table, suffix);
    found = { ...found, preview: previewOf(table, layout) };
    const reserved = [
      choices.value,
      choices.uncertainty === 'none' ? undefined : choices.uncertainty,
    ].flatMap((one) => (one === undefined ? [] : columnNamed(layout.headings, one)));
    const { parts, taken } = timeColumnsIn(layout, choices.time, reserved);
    const time = parts.map(({ col }) => col);
    found = { ...found, columns: { time } };
    const { value, uncertainty } = valueColumnsIn(layout, taken, choices);
    found = { ...found, columns: { time, value, uncertainty } };
    return {
      ...found,
      series: seriesFrom(layout, parts, uncertainty === undefined ? [value] : [value, uncertainty], choices),
    };
  } catch (error) {
    return { ...found, ...obstacleIn(error) };
  }
}
