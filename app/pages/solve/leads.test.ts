import fc from 'fast-check';
import { expect, test } from 'vitest';
import { leadsOf, totalSeconds } from './leads';

test('the lead at every count is the cheapest contender', () => {
  const costs = fc.record({ setupSeconds: fc.nat(500), seconds: fc.integer({ min: 1, max: 40 }) });
  fc.assert(
    fc.property(
      fc.array(costs, { minLength: 1, maxLength: 6 }),
      fc.integer({ min: 1, max: 600 }),
      (entries, count) => {
        const { entry } = leadsOf(entries).findLast(({ from }) => from <= count);
        expect(totalSeconds(entry, count)).toBe(
          Math.min(...entries.map((other) => totalSeconds(other, count))),
        );
      },
    ),
  );
});
