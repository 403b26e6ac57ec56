import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { random } from '../../../test/naive';
import { InputError } from '../errors';
import { readNpy, writeNpy } from './npy';

const fixture = (name) => readFileSync(`test/fixtures/${name}.npy`);

test.each(['f8-c', 'f4-fortran-big', 'i8', 'i2-big', 'f2', 'c8', 'version-2'])(
  "NumPy's %s file gives the same matrix",
  (name) => {
    expect(readNpy(fixture(name))).toEqual({
      rows: 3,
      cols: 2,
      isVector: false,
      data: Float64Array.of(1, 0, 3, 0, 5, 0, -2, 0, 4, 0, 6, 0),
    });
  },
);

test('a complex vector is written byte for byte as NumPy writes it', () => {
  const bytes = fixture('c16-vector');
  expect(Buffer.from(writeNpy('<c16', [3], readNpy(bytes).data))).toEqual(bytes);
});

test('a written matrix reads back', () => {
  const a = random(5, 3);
  expect(readNpy(writeNpy('<c16', [5, 3], a.data))).toMatchObject(a);
});

test.each([
  [fixture('strings'), /type, <U1, is not/],
  [fixture('three-axes'), /3 axes/],
  [fixture('nan'), /NaN in row 2/],
  [fixture('f8-c').subarray(0, 150), /cut short/],
  [Buffer.from('1.0,2.0,3.0,4.0'), /not a whole .npy file/],
])('bad file %# is refused with its cause', (bytes, message) => {
  expect(() => readNpy(bytes)).toThrow(message);
});

test('a damaged file is read or refused, never anything else', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(80), fc.nat(255)), { maxLength: 3 }),
      fc.nat(200),
      (changes, length) => {
        const bytes = fixture('f8-c');
        for (const [place, value] of changes) bytes[place] = value;
        try {
          expect(readNpy(bytes.subarray(0, length)).data.every(Number.isFinite)).toBe(true);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    ),
    { numRuns: 1000 },
  );
});
