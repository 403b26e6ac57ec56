import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { at, random } from '../../../test/naive';
import { COLUMN_ROLES, nameOfPicks, picksNamed, picksOf } from './table/column-roles';
import { writeCsv } from './csv';
import { openFile } from './open';
import { withAnyFile } from './open-any';
import { examineData, readData } from './read';
import { vectorsAsRows } from './vectors';

const fixture = (name) => readFileSync(`test/fixtures/formats/${name}`);
const rowsOf = ({ array }) =>
  Array.from({ length: array.rows }, (_, i) =>
    Array.from({ length: array.cols }, (_, j) => at(array, i, j).map((part) => part + 0)),
  );
const examineAnyData = (bytes, asked) => withAnyFile(bytes, (file) => examineData(file, asked));
const text = (content) => readData(Buffer.from(content));

/** What NumPy, SciPy and Octave wrote into each of these fixtures. */
const A = [
  [
    [1.5, 0],
    [-2, 1],
  ],
  [
    [0, 0],
    [0, 4],
  ],
  [
    [0.005, 0],
    [6, -7],
  ],
];

test.each([
  'one.npz',
  'two.npz:A',
  'csr.npz',
  'csc.npz',
  'scipy-v5.mat',
  'scipy-sparse.mat',
  'octave-v6.mat',
  'octave-v7.mat:A',
  'array.mtx',
  'coordinate.mtx',
  'savetxt.txt',
  'savetxt.csv',
  'octave.csv',
  'octave.txt',
  'coo.npz',
  'coo-array.npz',
  'dia.npz',
  'bsr-blocks.npz',
  'v4-complex.mat',
  'v4-sparse.mat',
  'suitesparse.mat',
])('%s holds the same matrix', (given) => {
  const [file, name] = given.split(':');
  expect(rowsOf(readData(fixture(file), name))).toEqual(A);
});

test('an archive of several arrays lists them, and reads none unasked', () => {
  expect(readData(fixture('octave-v7.mat'))).toEqual({ format: 'MATLAB file', names: ['A', 'b'] });
  expect(rowsOf(readData(fixture('octave-v7.mat'), 'b'))).toEqual([
    [
      [1, 0],
      [2, 0],
      [3, 0],
    ],
  ]);
  expect(() => readData(fixture('two.npz'), 'c')).toThrow('It has A, b');
});

test.each([
  ['symmetric', [2, 1], [0, 5], 4],
  ['skew-symmetric', [-2, -1], [0, -5], 0],
  ['hermitian', [2, -1], [0, -5], 4],
])('a %s MatrixMarket file is mirrored', (symmetry, first, second, middle) => {
  for (const layout of ['array', 'coordinate']) {
    const rows = rowsOf(readData(fixture(`${symmetry}-${layout}.mtx`)));
    expect([rows[1][0], rows[0][1], rows[1][2], rows[1][1]]).toEqual([[2, 1], first, second, [middle, 0]]);
  }
});

test.each([
  '1.5,-2+1i\n0,4i\n0.005,6-7i',
  '1.5 + 0.0im\t-2.0 + 1.0im\r\n0.0 + 0.0im\t0.0 + 4.0im\r\n5.0f-3 + 0.0f0im\t6.0 - 7.0im\r\n',
  '  1.5000 + 0.0000i  -2.0000 + 1.0000i\n  0.0000 + 0.0000i   0.0000 + 4.0000i\n  0.0050 + 0.0000i   6.0000 - 7.0000i',
  '\uFEFFsep=;\nMessung 3\nlinks;rechts\n\n1,5;-2+i\n0;4i\n0,005;6-7i;\n;\n',
  '% a comment\n(1.5D0,0) (-2.0D+0, 1) # and another\r(0,0) (0,4)\r(5.0D-3,0) (6,-7)',
  ',0,1\n0,(1.5+0j),(-2+1j)\n1,0j,4j\n2,(0.005+0j),(6-7j)',
  '"","V1","V2"\n"1",1.5,−2+1i\n"2",0,0+4i\n"3",0.005,6-7i',
  '"1,5","-2+1i"\n"0","4i"\n"0,005","6-7i"',
  'A = [1.5, -2+1i; 0, 4i; 0.005, 6-7i];',
  '[[ 1.5  +0.j -2.   +1.j]\n [ 0.   +0.j  0.   +4.j]\n [ 0.005+0.j  6.   -7.j]]',
  'a_imag,a_real,b_real,b_imag\n0,1.5,-2,1\n0,0,0,4\n0,.005,6,-7',
  '{{3/2, -2 + I}, {0, 4 I},\n {5.`20.*^-3, 6 - 7*I}}',
  'A =\n\n  1.0e-03 *\n\n Column 1\n\n 1500\n 0\n 5\n\n Column 2\n\n -2000 + 1000i\n 0 + 4000i\n 6000 - 7000i\n',
  '  (0, 0)\t(1.5+0j)\n  (0, 1)\t(-2+1j)\n  (1, 1)\t4j\n  (2, 0)\t(0.005+0j)\n  (2, 1)\t(6-7j)',
  '      [,1]  [,2]\n[1,] 1.500+0i -2+1i\n[2,] 0.000+0i 0+4i\n[3,] 0.005+0i 6-7i',
  'p;1,5;-2+i\nq;0;4i\nr;0,005;6-7i',
  're 1,im 1,re 2,im 2\n1.5,0,-2,1\n0,0,0,4\n.005,0,6,-7',
])('text %# holds it too, in UTF-8 and UTF-16', (content) => {
  expect(rowsOf(text(content))).toEqual(A);
  const wide = Buffer.from(`\uFEFF${content}`, 'utf16le');
  for (const bytes of [wide, Buffer.from(wide).swap16()]) expect(rowsOf(readData(bytes))).toEqual(A);
});

test.each([
  ['1,2,3\n4,5', /Line 2 has 2 cells, and line 1 has 3/],
  ['1,2,3\n4,5,6\n7', /Line 3 has 1 cell, and/],
  ['1.0,,3\n4,5,6', /column 2\) has an empty cell/],
  ['1,abc,3\n4,5,6', /Line 1 .* "abc"/],
  ['x\n0.5\nNaN\n', /Line 3 \(row 2, column 1\).*not a finite/],
  ['-inf\n1', /row 1/],
  ['1.5\n#DIV/0!\n2.5', /#DIV\/0!/],
  ['about 1.5\t2\n3\t4\n5\t6', /Line 1 .*"about/],
  ['0.5\n50%', /"50%"/],
  ['0,05\n1,25', /decimals or columns/],
  ['1,234\t5\n2,500\t7', /decimals or thousands/],
  ['1.234;2,5\n1,5;3', /one decimal mark/],
  ['[1. 2. ... 9.]', /shortened/],
  ['1,5;2\n;\n3;4', /Line 2 \(row 2\) has no value/],
  ['1.5\n\n2.5\n3.5', /Line 2 \(row 2\) has no value/],
  ['x\n0.5\n1.5\n""\n', /Line 4 \(row 3\) has no value/],
  ['1.5,2,\n3,4,5.5', /column 3\) has an empty cell. Fill it in/],
  ...['NA', 'None', '#ЗНАЧ!', '#NV', '#N/D', '#¡VALOR!', '#値!', 'Err:502', '--'].flatMap((cell) => [
    [`${cell}\n1.5\n2.5`, /row 1.*The value is missing/],
    [`1.5\n${cell}\n2.5`, /row 2.*The value is missing/],
    [`1.5\t2\n3\t4\n${cell}\t6`, /row 3.*The value is missing/],
  ]),
  ['x\n""\n1.5\n2.5', /Line 2 \(row 1\) has no value/],
  ['x\nabout 0.5\n1.5\n2.5', /Line 2 has "about/],
  ['x,y\n0.5,\n1.5,', /Column 2 has only empty cells/],
  ['1.5\n#WERT\n2.5', /row 2.*The value is missing/],
  ['Run 3\n1.5\t\t2\n\t3\t4', /row 1, column 2\) has an empty cell/],
  ['pi\n1.5\n2.5', /Line 1 .*"pi"/],
  ['[[[1. 2.]]\n\n [[3. 4.]]]', /3 axes/],
  ['# name: A\n# type: matrix\n# ndims: 3\n 1 1 2\n 1\n 2', /3 axes/],
  ['only words', /no row of numbers/],
  ['', /no numbers/],
  ['\x89PNG\r\n\x1a\n\0\0', /none of .npy/],
  ['%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1', /promises 2 entries, and has 1/],
  ['%%MatrixMarket matrix coordinate pattern general\n2 2 1\n0 1', /start at 1/],
  ['%%MatrixMarket matrix coordinate real general\n99999 99999 0', /limit is 67108864 entries/],
  [`${'MATLAB 7.3 MAT-file'.padEnd(124)}\0\x02IM`, /'-v7'/],
])('bad text %# is refused with its cause', (content, message) => {
  expect(() => text(content)).toThrow(message);
});

test('a logical sparse matrix has ones where it is true', () =>
  expect(rowsOf(readData(fixture('logical-sparse.mat')))).toEqual(
    A.map((row) => row.map(([re, im]) => [Number(re !== 0 || im !== 0), 0])),
  ));

const realRows = (data) => rowsOf(data).map((row) => row.map(([re]) => re));
const ordinary = (given) =>
  readData(readFileSync(`test/fixtures/ordinary/${given.split(':')[0]}`), given.split(':')[1]);
const B = [
  [1.5, 2.25, -3],
  [4, 5.5, 6],
  [7, -8.125, 9.5],
];

test.each([
  ...[
    'r-write-table.txt',
    'pandas-named-index.csv',
    'pandas-numeric-labels.csv',
    'pandas-index-no-header.csv:2-4',
    'scipy-coo.npz',
    'version-4.mat',
    'matrix.mtx.gz',
    'struct.mat',
    'struct.mat:Problem.A',
  ].map((name) => [name, B]),
  [
    'pandas-integer-header.csv:@2',
    [
      [5, 1, 0],
      [1, 5, 1],
      [0, 1, 5],
    ],
  ],
  ['pandas-unnamed-index.csv', [[0.5], [1.25], [-2], [3.5]]],
  ['r-write-table.txt:V3,2', B.map((row) => [row[2], row[0]])],
  [
    'octave-two-variables.mat:B',
    [
      [5, 6],
      [7, 8],
    ],
  ],
  [
    'matlab-sparse-display.txt',
    [
      [5, 0],
      [1, 7],
    ],
  ],
  [
    'mathematica.csv',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    'fortran-exponent.txt',
    [
      [1, 1.234e-101],
      [2, 3],
    ],
  ],
  ['numpy-repr.txt', Array.from({ length: 20 }, (_, k) => [expect.closeTo(Math.sin(k + 1), 7)])],
])('%s is read as it was meant, with no doubt', (given, rows) => {
  expect(realRows(ordinary(given))).toEqual(rows);
  expect(ordinary(given).array.warnings ?? []).toEqual([]);
});

test('other ordinary files are complex, doubtful, refused or asked about', () => {
  expect(rowsOf(ordinary('bare-i.csv')).flat()).toEqual([
    [0, 1],
    [-1, 0],
    [0, -1],
    [1, 0],
  ]);
  expect(rowsOf(ordinary('savetxt-real-imaginary.csv')).flat()).toEqual([
    [0.5, 1],
    [1.25, 2.5],
    [-2, -4],
    [3.5, 7],
  ]);
  for (const name of ['missing-point.csv', 'missing-row.csv'])
    expect(() => ordinary(name)).toThrow('(row 2) has no value');
  expect(ordinary('octave-two-variables.mat')).toMatchObject({ names: ['A', 'B'] });
  expect(text('y,x\n1.5,2\n3,4').array).toMatchObject({
    data: Float64Array.of(2, 0, 4, 0, 1.5, 0, 3, 0),
    notes: expect.arrayContaining([expect.stringContaining('order x, y')]),
  });
  expect(realRows(readData(Buffer.from('A = [1 2; 3 4];\nb = [5; 6];'), 'b'))).toEqual([[5], [6]]);
});

test('a workbook and a .mat of version 7.3 are read by their libraries', async () => {
  const read = async (file, asked) => examineAnyData(readFileSync(`test/fixtures/${file}`), asked);
  expect((await read('v73.mat')).names).toEqual(['A', 'P.S', 'P.b']);
  for (const [file, name] of [
    ['v73.mat', 'A'],
    ['v73.mat', 'P.S'],
    ['workbook.xlsx', 'Data'],
  ])
    expect(rowsOf(await read(file, name))).toEqual(A);
  expect((await read('workbook.xlsx', 'Gaps')).fault).toMatch(/row 2\) has no value/);
  expect((await read('workbook.xlsx', 'Errors')).fault).toMatch(/#DIV\/0!/);
  await expect(examineAnyData(readFileSync('test/fixtures/v73.mat').subarray(0, 2000))).rejects.toThrow(
    /damaged or cut short/,
  );
});

test('the roles of columns survive being written as FILE:COLUMNS', () =>
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...COLUMN_ROLES), { minLength: 1, maxLength: 9 }),
      fc.boolean(),
      (roles, isNumbered) => {
        const headings = roles.map((_, k) => (isNumbered ? String(k) : ''));
        const picks = picksOf(roles);
        if (picks.length > 0) expect(picksNamed(headings, nameOfPicks(headings, picks))).toEqual(picks);
      },
    ),
  ));

test.each([
  ['a,,b\n0.5,0,2\n1.5,1,3\n2.5,2,4', /Column 2 has no heading, and counts the rows/, ['1,3', '1-3']],
  ['0,1.5,2\n1,4,5.5\n2,7,8\n3,1,1', /Column 1 has no heading/, ['2-3', '1-3']],
  ['0,1,2\n5,1,0\n1,5,1\n0,1,5', /Line 1 counts up from 0/, ['@2', '@1']],
  ['0\n0.5\n-1.5\n2.0', /Line 1 counts up from 0/, ['@2', '@1']],
  ['1,5\n3,25', /decimals or columns/, ['@comma', '@point']],
  ['1,234\t5\n2,500\t7', /decimals or thousands/, ['@comma', '@thousands']],
  ['1,803.50\n2,768.25', /thousands or columns/, ['@thousands', '@point']],
  [
    `[${'1.23456789 '.repeat(5)}\n${'2.34567891 '.repeat(5)}]`,
    /rows of a matrix, or one vector/,
    ['@rows', '@vector'],
  ],
])('%j is asked about, and each answer reads it another way', (content, question, answers) => {
  const examine = (asked) => examineData(openFile(Buffer.from(content)), asked);
  expect(examine().question).toMatchObject({
    text: expect.stringMatching(question),
    answers: answers.map((value) => ({ value })),
  });
  const [first, second] = answers.map((asked) => rowsOf(examine(asked)));
  expect(first).not.toEqual(second);
});

test.each([
  [
    '\t1.5\t2\n\t3\t4',
    undefined,
    [
      [1.5, 2],
      [3, 4],
    ],
  ],
  [
    '[[1,2],[3,4]]',
    undefined,
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    '1,2\n3,4',
    'matrix',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['0\n0.5\n-1.5', 'vector', [[0], [0.5], [-1.5]]],
  ['0\n0.5\n1.5', undefined, [[0], [0.5], [1.5]]],
  [
    '0,1,2\n1,0,1\n2,1,0\n',
    undefined,
    [
      [0, 1, 2],
      [1, 0, 1],
      [2, 1, 0],
    ],
  ],
  ['1,25;\n0,05;', undefined, [[1.25], [0.05]]],
  [
    '1.234,5;2\n1,5;3',
    undefined,
    [
      [1234.5, 2],
      [1.5, 3],
    ],
  ],
  [
    '"1,803.00",2\n"1,768",3.5\n"2,001",1\n"1,000,000",1',
    undefined,
    [
      [1803, 2],
      [1768, 3.5],
      [2001, 1],
      [1e6, 1],
    ],
  ],
  [
    '1.5\t\t2\n1.23456789\t3\n4\t\t5',
    undefined,
    [
      [1.5, 2],
      [1.23456789, 3],
      [4, 5],
    ],
  ],
  [
    '"T(1,2)",h %,"a # b"\n1.5,2,3 # note\n4,5,6\nSource: none',
    undefined,
    [
      [1.5, 2, 3],
      [4, 5, 6],
    ],
  ],
  [
    ',0.5,1.5\np,2.5,3\nq,4.5,5',
    undefined,
    [
      [2.5, 3],
      [4.5, 5],
    ],
  ],
])('%j as a %s has one clear reading', (content, purpose, rows) =>
  expect(realRows(readData(Buffer.from(content), undefined, purpose))).toEqual(rows),
);

test('headings stay as they were written', () => {
  const headings = ['T(1,2)', 'humidity %', 'a # b', '5 "in"'];
  expect(text(writeCsv([headings, [1.5, 2, 3, 4]])).preview.headings).toEqual(headings);
});

const saved = (given) =>
  examineAnyData(readFileSync(`test/fixtures/tables/${given.split(':')[0]}`), given.split(':')[1]);
const SIX = [
  [1, 2, 3],
  [4, 5, 6],
];

test.each([
  ...['octave-hdf5.mat', 'struct-7.3.mat', 'kinds.h5:half', 'kinds.h5:big'].map((name) => [name, SIX]),
  ['kinds.h5:lzf', Array(40).fill(SIX).flat()],
  [
    'kinds.h5:truth',
    [
      [0, 0, 0],
      [1, 1, 1],
    ],
  ],
  [
    'record.h5',
    [
      [1, 4, 7],
      [2, 5, 8],
      [3, 6, 9],
    ],
  ],
  [
    'record.h5:y,x',
    [
      [7, 4],
      [8, 5],
      [9, 6],
    ],
  ],
  [
    'logical-false.mat',
    [
      [0, 1],
      [0, 1],
    ],
  ],
  // As SciPy's load_npz gives it.
  [
    'bsr-fortran.npz',
    [
      [0.486, 0.889, 0.934, 0, 0, 0],
      [0.358, 0.572, 0.322, 0, 0, 0],
      [0, 0, 0, 0.594, 0.338, 0.392],
      [0, 0, 0, 0.89, 0.227, 0.623],
    ],
  ],
])('%s is read as it was saved', async (given, rows) =>
  expect(realRows(await saved(given))).toEqual(
    rows.map((row) => row.map((entry) => expect.closeTo(entry, 3))),
  ),
);

test('HDF5 keeps imaginary parts, and MAT 7.3 is told by its version field', async () => {
  expect(rowsOf(await saved('kinds.h5:scalar'))).toEqual([[[1, 2]]]);
  expect(rowsOf(await saved('kinds.h5:complex'))).toEqual(
    SIX.map((row) => row.map((entry) => [entry, entry])),
  );
  const bytes = readFileSync('test/fixtures/tables/struct-7.3.mat');
  bytes.write('MATLAB 7.0');
  expect(realRows(await examineAnyData(bytes))).toEqual(SIX);
});

test.each([
  ['blank-diagonal.xlsx', /Line 1 \(row 1, column 1\) has an empty cell/],
  ['empty-cells.tsv', /Line 1 \(row 1, column 2\) has an empty cell/],
  ['formulas-without-values.xlsx', /Row 3 holds formulas with no stored values/],
])('%s is refused with its cause', async (name, fault) => expect((await saved(name)).fault).toMatch(fault));

test('vectors read back from CSV to the last bit', () => {
  const vectors = random(5, 2);
  expect(text(writeCsv(vectorsAsRows(vectors))).array).toMatchObject(vectors);
});
