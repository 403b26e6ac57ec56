import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { commandFolder } from '../../test/command';
import { at } from '../../test/naive';
import { readNpy } from '../core/formats/npy';

const { cli, read, text, write } = commandFolder();

const echo = (time, offset) => Math.exp(-(((time - Math.hypot(0.2, offset / 2000)) / 0.012) ** 2));
const trace = (_, k) => Array.from({ length: 120 }, (_, row) => echo(0.004 * row, 50 * k)).join(' ');
write('shot.txt', Array.from({ length: 12 }, trace).join('\n'));

const scan = (flags) => cli(`seismic --transpose shot.txt --dt=0.004 --dx=50 ${flags}`);

test('the axes of a written panel place its largest value at the event', () => {
  const { status, stdout } = scan('--out panel.npz --json');
  expect([status, JSON.parse(stdout).peaks]).toMatchObject([0, [{ time: 0.2, slowness: 5e-4, traces: 12 }]]);
  const arrays = unzipSync(read('panel.npz'));
  const [panel, times, slownesses] = ['panel', 'time', 'slowness'].map((name) =>
    readNpy(arrays[`${name}.npy`]),
  );
  const best = panel.data.indexOf(panel.data.reduce((most, value) => Math.max(most, value))) / 2;
  const row = best % panel.rows;
  const col = Math.floor(best / panel.rows);
  expect([at(times, row, 0)[0], at(slownesses, col, 0)[0]]).toEqual([0.2, expect.closeTo(5e-4, 5)]);

  expect(scan('--out panel.csv').stdout).toMatch(/^0\.2 +0\.0005 +2000 /m);
  const lines = text('panel.csv').split('\n');
  const cell = (down, across) => Number(lines[down].split(',')[across]);
  expect([cell(row + 1, 0), cell(0, col + 1)]).toEqual([0.2, at(slownesses, col, 0)[0]]);
  expect(cell(row + 1, col + 1)).toBeCloseTo(12, 0);
});

test('a panel that misses its tolerance exits 1, and replaces no file', () => {
  write('panel.csv', 'earlier');
  const { status, stderr } = scan('--out panel.csv --tol=1e-8 --slownesses=20 --max-frequency=8');
  expect([status, text('panel.csv')]).toEqual([1, 'earlier']);
  expect(stderr).toMatch(/tolerance 1e-8 was not met/);
});
