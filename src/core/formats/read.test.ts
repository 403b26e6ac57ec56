import fc from 'fast-check';
import { zipSync } from 'fflate';
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { at, random } from '../../../test/naive';
import { InputError } from '../errors';
import { writeCsv } from './csv';
import { readData } from './read';
import { vectorsAsRows } from './vectors';

const FOLDER = 'test/fixtures/formats';
const fixture = (name) => readFileSync(`${FOLDER}/${name}`);
const rowsOf = ({ array }) =>
  Array.from({ length: array.rows }, (_, i) =>
    Array.from({ length: array.cols }, (_, j) => at(array, i, j).map((part) => part + 0)),
  );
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
])('%s holds the same matrix', (given) => {
  const [file, name] = given.split(':');
  expect(rowsOf(readData(fixture(file), name))).toEqual(A);
});

test('an archive of several arrays lists them, and reads none unasked', () => {
  expect(readData(fixture('octave-v7.mat'))).toMatchObject({ names: ['A', 'b'], array: undefined });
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
  '\uFEFFsep=;\nMessung 3\nlinks;rechts\n\n1,5;-2+i\n;\n0;4i\n0,005;6-7i;\n',
  '% a comment\n(1.5D0,0) (-2.0D+0, 1) # and another\r(0,0) (0,4)\r(5.0D-3,0) (6,-7)',
  ',0,1\n0,(1.5+0j),(-2+1j)\n1,0j,4j\n2,(0.005+0j),(6-7j)',
  '"","V1","V2"\n"1",1.5,−2+1i\n"2",0,0+4i\n"3",0.005,6-7i',
  '"1,5","-2+1i"\n"0","4i"\n"0,005","6-7i"',
  'A = [1.5, -2+1i; 0, 4i; 0.005, 6-7i];',
  '[[ 1.5  +0.j -2.   +1.j]\n [ 0.   +0.j  0.   +4.j]\n [ 0.005+0.j  6.   -7.j]]',
  're 1,im 1,re 2,im 2\n1.5,0,-2,1\n0,0,0,4\n.005,0,6,-7',
])('text %# holds it too, in UTF-8 and UTF-16', (content) => {
  expect(rowsOf(text(content))).toEqual(A);
  const wide = Buffer.from(`\uFEFF${content}`, 'utf16le');
  for (const bytes of [wide, Buffer.from(wide).swap16()]) expect(rowsOf(readData(bytes))).toEqual(A);
});

test.each([
  ['1,2,3\n4,5', /Line 2 has 2 cells, and line 1 has 3/],
  ['1.0,,3\n4,5,6', /column 2\) has an empty cell/],
  ['1,abc,3\n4,5,6', /Line 1 .* "abc"/],
  ['x\n0.5\nNaN\n', /Line 3 \(row 2, column 1\).*not a finite/],
  ['-inf\n1', /row 1/],
  ['1.5\n#DIV/0!\n2.5', /#DIV\/0!/],
  ['about 1.5\t2\n3\t4\n5\t6', /Line 1 .*"about/],
  ['0.5\n50%', /"50%"/],
  ['0,05\n1,25', /two columns or one number/],
  ['1,234\t5\n2,500\t7', /decimals or thousands/],
  ['1.234,5;2\n1,5;3', /one decimal mark/],
  ['[1. 2. ... 9.]', /shortened/],
  ['1.0e+03 *\n1.5 2.5 3.5', /"\*"/],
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

test('two readings of a comma get a warning, where one is far likelier', () => {
  expect(text('1,2\n3,4').array).toMatchObject({
    rows: 2,
    cols: 2,
    warnings: [expect.stringContaining('two columns')],
  });
  expect(text('1,25;\n0,05;').array.data).toEqual(Float64Array.of(1.25, 0, 0.05, 0));
});

test('an archive that would unpack past the limit is refused before it is unpacked', () => {
  const zip = Buffer.from(zipSync({ 'A.npy': new Uint8Array(100) }, { level: 0 }));
  zip.writeUInt32LE(4e9, zip.indexOf('PK\x01\x02') + 24);
  expect(() => readData(zip)).toThrow('unpacks to 4.0 GB');
});

test('vectors read back from CSV to the last bit, and no text in a cell starts a formula', () => {
  const vectors = random(5, 2);
  expect(text(writeCsv(vectorsAsRows(vectors))).array).toMatchObject(vectors);
  expect(writeCsv([['=1+1', ' @x', 'a;=b', -2]])).toBe(`'=1+1,' @x,"a;=b",-2\n`);
});

function expectReadOrRefused(bytes) {
  try {
    const { array, holdsFactors } = readData(bytes);
    if (array && !holdsFactors)
      expect(array.data.length === 2 * array.rows * array.cols && array.data.every(Number.isFinite)).toBe(
        true,
      );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

test.each([...readdirSync(FOLDER), '../version-1/factors.npz', '../version-1/factors.mat'])(
  'a damaged %s is read or refused, never anything else',
  (name) => {
    const changes = fc.array(
      fc.tuple(
        fc.nat(1e6).map((k) => k % fixture(name).length),
        fc.nat(255),
      ),
      { minLength: 1, maxLength: 3 },
    );
    fc.assert(
      fc.property(changes, fc.option(fc.nat(600), { freq: 2 }), (all, length) => {
        const bytes = fixture(name);
        for (const [place, value] of all) bytes[place] = value;
        expectReadOrRefused(bytes.subarray(0, length ?? undefined));
      }),
      { numRuns: 150 },
    );
  },
);

test('so is any jumble of text', () => {
  const pieces = fc.constantFrom(
    ...'1 -2.5 3e2 , ; " ( ) [ ] i im + # % x nan | re'.split(' '),
    ' ',
    '\n',
    '\t',
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 14, size: 'max' }), (parts) =>
      expectReadOrRefused(Buffer.from(parts.join(''))),
    ),
    { numRuns: 3000 },
  );
});
