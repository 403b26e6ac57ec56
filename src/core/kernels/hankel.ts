import type { EntryFunction } from '../linalg/low-rank';
import { blockOfWaves } from '../linalg/tensor';
import { spaceGrid } from '../trees/points';
import { defineKernel, type KernelDefinition } from './kernel';
import {
  debyeExpansion,
  hankelNearTurningPoint,
  type HankelRun,
  isDebyeAccurate,
  turnsOf,
} from '../special/hankel-function';

function hankelEntries(n: number): EntryFunction {
  const argument = (row: number): number => n + ((2 * Math.PI) / 3) * row;
  const carriers = Float64Array.from({ length: n }, (_, row) => turnsOf(argument(row)));
  const corner: HankelRun[] = [];
  while (corner.length < n && !isDebyeAccurate(n - 1, argument(corner.length)))
    corner.push(hankelNearTurningPoint(n - 1, argument(corner.length)));

  return (rows, cols) =>
    blockOfWaves(rows.length, cols.length, ({ slow, turns }) => {
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];

        const firstTabled = row < corner.length ? corner[row].firstOrder : n;
        for (let j = 0, k = i; j < cols.length; j++, k += rows.length) {
          const place = 2 * (cols[j] - firstTabled);
          if (place >= 0) {
            slow.set(corner[row].values.subarray(place, place + 2), 2 * k);
            turns[k] = 0;
          } else {
            turns[k] = debyeExpansion(cols[j], argument(row), carriers[row], slow, 2 * k);
          }
        }
      }
    });
}

export const hankel: KernelDefinition = {
  title: 'Hankel',
  description:
    'A sum of Hankel functions over their order: a special-function transform with no simple phase.',
  formula: ['K = H^{(1)}_j(x_r)', 'x_r = N + 2\\pi r/3'],
  typed: () => ({ entry: 'hankel1(xi + floor(n/2), n + 2pi n x/3)' }),
  variables: ['r', 'j'],
  parameters: {},
  access: 'entries',
  relativeRank: 0.6,
  singular: true,
  entryCost: 11,
};

defineKernel(hankel, ({ n }) => ({
  rows: spaceGrid(n),
  cols: spaceGrid(n),
  entries: hankelEntries(n),
  typicalTurns: n / 3,
}));
