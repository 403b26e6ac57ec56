import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dense } from '../../../test/naive';
import { fileOf } from '../../../test/run';
import { composeScene } from '../scattering/problem';
import { describeCurves } from '../scattering/words';
import { obstacleOf } from './curves';
import { encloses } from './segment-waves';
import { segmentsOf } from './segments';

const verticesFile = (rows) => fileOf(dense(rows.length, rows[0].length, (i, j) => [rows[i][j], 0]));

test.each([
  ['circle', 'The curve is taken as closed', 2 * Math.PI],
  ['0,0_1,0_0,0', 'The curve is taken as open', 1],
  ['0,0_3,0_1,0_2,0_2,1', 'The curve is taken as open', 4],
  ['0,0_1,0_1,1_0,1_0,0.001', 'The curve is taken as open', 3.999],
  ['0,0_1,0_1,0.5_1.6,0.5_1,0.5_1,1_0,1_0,0', 'The curve is taken as partly closed', 4.6],
  ['0,0_3,0~3,0_3,4~0,0_3,4', 'Curves 1–3 are taken as closed', 12],
  [
    '5,0_6,0~circle~semicircle~7,0_8,0',
    'Curves 1 and 4 are taken as open; curve 2 as closed; curve 3 as retraced',
    2 + 2 * Math.PI,
  ],
])('of %s it is said: %s', (curve, words, length) => {
  const { curves, obstacle } = composeScene(curve);
  expect([describeCurves(curves), obstacle.length]).toEqual([words, expect.closeTo(length, 5)]);
});

test('a cavity on the unit chord is no airfoil, nor is a curve that starts at whole numbers', () => {
  const cavity = Array.from({ length: 41 }, (_, k) => 0.02 + (k * (2 * Math.PI - 0.04)) / 40).map((angle) => [
    (1 + Math.cos(angle)) / 2,
    Math.sin(angle) / 4,
  ]);
  const wave = [[6, 6], ...Array.from({ length: 12 }, (_, k) => [7 + k, k % 2])];
  for (const rows of [cavity, wave])
    expect(obstacleOf(verticesFile(rows)).curves[0].vertices).toHaveLength(rows.length);
});

/** The cells that cannot be reached from outside without crossing a wall. */
function shutCells(walls, size) {
  const open = new Set(['-1,-1']);
  for (const cell of open) {
    const [x, y] = cell.split(',').map(Number);
    for (const [dx, dy] of [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ])
      if (
        [x + dx, y + dy].every((at) => at >= -1 && at <= size) &&
        !walls.has(`${x + (1 + dx) / 2},${y + (1 + dy) / 2}`)
      )
        open.add(`${x + dx},${y + dy}`);
  }
  return (x, y) => !open.has(`${x},${y}`);
}

test('walks on a lattice count each wall once, and enclose what a flood does not reach', () => {
  const size = 4;
  const stops = fc.array(fc.integer({ min: 0, max: size }), { minLength: 4, maxLength: 12 });
  fc.assert(
    fc.property(
      fc.array(stops, { minLength: 1, maxLength: 3 }),
      fc.double({ min: 0, max: 6, noNaN: true }),
      (walks, angle) => {
        const paths = walks.map((walk) =>
          walk.slice(1).map((_, k) => (k % 2 ? [walk[k + 1], walk[k]] : [walk[k], walk[k + 1]])),
        );
        const walls = new Set();
        for (const path of paths)
          path.slice(1).forEach(([x, y], k) => {
            const dx = x - path[k][0];
            const dy = y - path[k][1];
            for (let step = 0.5; step < Math.abs(dx + dy); step++)
              walls.add(`${x - step * Math.sign(dx)},${y - step * Math.sign(dy)}`);
          });
        fc.pre(walls.size > 0);
        const turned = ([x, y]) => [
          x * Math.cos(angle) - y * Math.sin(angle),
          x * Math.sin(angle) + y * Math.cos(angle),
        ];
        const obstacle = obstacleOf(paths.map((path) => path.map(turned).join('_')).join('~'));
        expect(obstacle.length).toBeCloseTo(walls.size, 9);
        const segments = segmentsOf(obstacle, 300, 10, 1);
        const isShut = shutCells(walls, size);
        for (let x = 0; x < size; x++)
          for (let y = 0; y < size; y++)
            expect(encloses(segments, turned([x + 0.5, y + 0.5]))).toBe(isShut(x, y));
      },
    ),
    { numRuns: 150, seed: 1 },
  );
});

test('a thousand circles are read, and the two that cross are found', () => {
  const rows = Array.from({ length: 1000 }, (_, curve) =>
    Array.from({ length: 33 }, (_, k) => [
      (curve === 999 ? 6.5 : curve % 32) + 0.3 * Math.cos((Math.PI * k) / 16),
      Math.floor(curve / 32) + 0.3 * Math.sin((Math.PI * k) / 16),
      curve,
    ]),
  ).flat();
  const { strands } = obstacleOf(verticesFile(rows));
  const cut = strands.filter(({ meeting }) => meeting[0] > 0).map(({ curve }) => curve);
  expect([strands.length - cut.length, [...new Set(cut)]]).toEqual([998, [998, 999]]);
});

test('points in no order are refused', () => {
  const rows = Array.from({ length: 2000 }, (_, k) => [Math.sin(k * k), Math.cos(k ** 3)]);
  expect(() => obstacleOf(verticesFile(rows))).toThrow(/cross more than 20000 times/);
});
