import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeCsv } from './csv';

test.each([
  ['=1+1', `'=1+1`],
  ['\0 @x', `'\0 @x`],
  ['＝1', `'＝1`],
  ['a;=b', `"a;'=b"`],
  ['a\n-b', `"a\n'-b"`],
  ['T(1,2) - "a"', `"T(1,2) - ""a"""`],
  [-2, '-2'],
])('the cell %j is written as %j', (cell, written) => expect(writeCsv([[cell]])).toBe(`${written}\n`));

test('no text starts a formula in a spreadsheet that splits lines at semicolons or tabs', () =>
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'a=+-@ ;,"\t\r\n') }), (text) =>
      writeCsv([[text, text]])
        .replaceAll('"', '')
        .split(/[;\t\r\n]/)
        .every((cell) => !/^ *[=+\-@]/.test(cell)),
    ),
    { seed: 1, numRuns: 500 },
  ));
