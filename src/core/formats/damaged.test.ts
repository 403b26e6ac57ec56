// Files that are damaged or too large.
import fc from 'fast-check';
import { gzipSync, zipSync, zlibSync } from 'fflate';
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { random } from '../../../test/naive';
import { InputError } from '../errors';
import { writeMat } from './mat-writer';
import { writeNpy } from './npy';
import { readData } from './read';

const FOLDER = 'test/fixtures/formats';
const fixture = (name) => readFileSync(`${FOLDER}/${name}`);

test('too long a text is refused by its lines', () =>
  expect(() => readData(Buffer.alloc(2 * (2 ** 26 + 1), '1\n'))).toThrow(/67108865 lines.*limit/));

test('too large an array is refused by its header, whatever damage follows in its compressed data', () => {
  const npy = Buffer.concat([
    writeNpy('<f8', [9000, 9000], new Float64Array()),
    Buffer.from(random(50000, 1).data.buffer),
  ]);
  const zip = Buffer.from(zipSync({ 'A.npy': npy }));
  zip.writeUInt32LE(6.48e8, zip.indexOf('PK\x01\x02') + 24);
  const variable = Buffer.from(writeMat({ A: 1 }).subarray(128));
  variable.writeUInt32LE(6.48e8, 4);
  for (const place of [32, 36]) variable.writeUInt32LE(9000, place);
  const packed = zlibSync(Buffer.concat([variable, npy])).subarray(0, 20000);
  const mat = Buffer.concat([writeMat({}), new Uint8Array(Uint32Array.of(15, packed.length).buffer), packed]);
  for (const bytes of [zip.fill(255, 20000, 30000), gzipSync(npy).subarray(0, 20000), mat])
    expect(() => readData(bytes)).toThrow('It is 9000 × 9000');
});

test('an archive that would unpack past the limit is refused before it is unpacked', () => {
  const zip = Buffer.from(zipSync({ 'A.npy': new Uint8Array(100) }, { level: 0 }));
  zip.writeUInt32LE(4e9, zip.indexOf('PK\x01\x02') + 24);
  expect(() => readData(zip)).toThrow('unpacks to 4.0 GB');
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
    ...'1 -2.5 3e2 , ; " ( ) [ ] i im + # % x nan | re { } = ` *^ I @'.split(' '),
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
