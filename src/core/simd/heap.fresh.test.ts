import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Arena } from './arena';
import { allocate, bytesInUse, free } from './heap';
import { integersAt } from './machine';
import { scoped, scratch } from './scratch';

test('live pieces never overlap, and freeing them all leaves one hole', () => {
  const start = allocate(1);
  free(start);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 50_000 }), fc.option(fc.nat(), { freq: 2 })), {
        maxLength: 60,
        size: 'max',
      }),
      (actions) => {
        const live = [];
        const release = ({ pointer, words, mark }) => {
          expect(integersAt(pointer, words).every((word) => word === mark)).toBe(true);
          free(pointer);
        };
        actions.forEach(([words, victim], mark) => {
          const pointer = allocate(4 * words);
          integersAt(pointer, words).fill(mark);
          live.push({ pointer, words, mark });
          if (victim !== null) release(live.splice(victim % live.length, 1)[0]);
        });
        live.forEach(release);
        const whole = allocate(1 << 24);
        free(whole);
        expect(whole).toBe(start);
      },
    ),
  );
});

test('a request past 4 GiB is a plain error that leaves the heap usable', () => {
  const before = bytesInUse();
  expect(() => allocate(5e9)).toThrow(/Out of memory/);
  free(allocate(100));
  expect(bytesInUse()).toBe(before);
});

test('releasing an arena releases its children', () => {
  const before = bytesInUse();
  const parent = new Arena();
  const child = new Arena(parent);
  for (const bytes of [10, 1e5, 1e7]) child.allocate(bytes);
  expect(bytesInUse()).toBeGreaterThan(before + 1e7);
  parent.release();
  child.release();
  expect(bytesInUse()).toBe(before);
});

test('scratch memory is freed when its scope throws', () => {
  scoped(() => scratch(1));
  const before = bytesInUse();
  expect(() =>
    scoped(() => {
      scratch(2e7);
      throw new Error('stop');
    }),
  ).toThrow('stop');
  expect(bytesInUse()).toBe(before);
});
