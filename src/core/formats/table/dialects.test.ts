// Random tables, written in random dialects and read back.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { examineSeries } from '../../series/reading/read-series';
import { realPartsOf } from '../arrays';
import { openFile } from '../open';
import { examineData } from '../read';

const dialects = fc.record({
  separator: fc.constantFrom(',', ';', '\t', '|', ' ', '   ', ', '),
  decimal: fc.constantFrom('.', ','),
  isGrouped: fc.boolean(),
  isQuoted: fc.boolean(),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf8', 'marked', 'utf16le'),
  title: fc.constantFrom([], ['Run 3 of the survey'], ['# made on 2020-01-01'], ['Results', '']),
  hasHeadings: fc.boolean(),
  hasLabels: fc.boolean(),
  ending: fc.constantFrom([], [''], ['', '']),
});
const HEADINGS = ['humidity %', 'T(1,2)', 'a # b', 'Höhe', 'depth [m]'];
/** In sixteenths, and never whole, so that every number shows its decimal mark and none counts the rows. */
const numbers = fc.integer({ min: -4e5, max: 4e5 }).map((k) => (2 * k + 1) / 16);

function written(
  rows,
  headings,
  { separator, decimal, isGrouped, isQuoted, newline, encoding, title, hasHeadings, ending },
) {
  const cellOf = (cell) => {
    const locale = decimal === '.' ? 'en-US' : 'de-DE';
    const text =
      typeof cell === 'number'
        ? cell.toLocaleString(locale, { useGrouping: isGrouped, minimumFractionDigits: 4 })
        : cell;
    return isQuoted || text.includes(separator[0]) ? `"${text}"` : text;
  };
  const lines = [
    ...title,
    ...[...(hasHeadings ? [headings] : []), ...rows].map((row) => row.map(cellOf).join(separator)),
    ...ending,
  ];
  return Buffer.from(
    (encoding === 'utf8' ? '' : '\uFEFF') + lines.join(newline),
    encoding === 'utf16le' ? encoding : 'utf8',
  );
}

const matrices = fc
  .integer({ min: 1, max: 5 })
  .chain((cols) =>
    fc.array(fc.array(numbers, { minLength: cols, maxLength: cols }), { minLength: 3, maxLength: 8 }),
  );

test('a matrix reads back', () =>
  fc.assert(
    fc.property(matrices, dialects, (matrix, dialect) => {
      const labelled = (row, label) => (dialect.hasLabels ? [label, ...row] : row);
      const headings = labelled(HEADINGS.slice(0, matrix[0].length), 'name');
      const bytes = written(
        matrix.map((row, k) => labelled(row, `site${k}`)),
        headings,
        dialect,
      );
      const { array, fault, question, preview } = examineData(openFile(bytes));
      // One column of numbers with commas, with no heading to say so, is also two columns of whole numbers.
      if (headings.length === 1 && /the comma could mark/.test(question?.text)) return;
      expect(array ? [...realPartsOf(array)] : (fault ?? question)).toEqual(
        matrix[0].flatMap((_, col) => matrix.map((row) => row[col])),
      );
      if (dialect.hasHeadings && headings.length > 1) expect(preview.headings).toEqual(headings);
    }),
    { numRuns: 600 },
  ));

test('a matrix with an empty cell is never read', () =>
  fc.assert(
    fc.property(matrices, dialects, fc.nat(), fc.nat(), (matrix, dialect, row, col) => {
      fc.pre(matrix[0].length > 1);
      const holed = matrix.with(
        row % matrix.length,
        matrix[row % matrix.length].with(col % matrix[0].length, ''),
      );
      expect(
        examineData(openFile(written(holed, HEADINGS.slice(0, matrix[0].length), dialect))).array,
      ).toBeUndefined();
    }),
    { numRuns: 400 },
  ));

const two = (number) => String(number).padStart(2, '0');
const TIMES = [
  [['time'], (at) => [at.toISOString()]],
  [['date', 'time'], (at) => at.toISOString().slice(0, 19).split('T')],
  [
    ['Datum'],
    (at) => [`${at.getUTCDate()}.${at.getUTCMonth() + 1}.${at.getUTCFullYear()} ${at.getUTCHours()}:00`],
  ],
  [['when'], (at) => [at.toLocaleString('en-US', { timeZone: 'UTC' })]],
  [['when'], (at) => [at.toUTCString()]],
  [
    ['year', 'month', 'day', 'hour'],
    (at) => [at.getUTCFullYear(), at.getUTCMonth() + 1, at.getUTCDate(), at.getUTCHours()].map(two),
  ],
  [['stamp'], (at) => [at.toISOString().slice(0, 13).replace(/\D/g, '')]],
];

test('a series reads back, however its times are written', () =>
  fc.assert(
    fc.property(
      fc.array(numbers, { minLength: 14, maxLength: 30 }),
      fc.nat(400_000),
      fc.constantFrom(...TIMES),
      dialects,
      (values, start, [headings, cellsOf], dialect) => {
        const hours = values.map((_, k) => 31 * k);
        const rows = values.map((value, k) => [...cellsOf(new Date(3600e3 * (start + hours[k]))), value]);
        const bytes = written(rows, [...headings, 'level'], { ...dialect, hasHeadings: true });
        const { series, fault, question } = examineSeries(openFile(bytes), undefined, { unit: 'hour' });
        expect(series ? [...realPartsOf(series.array)] : (fault ?? question)).toEqual([...hours, ...values]);
      },
    ),
    { numRuns: 300 },
  ));
