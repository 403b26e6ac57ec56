import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { at } from '../../test/naive';
import { readNpy } from '../core/formats/npy';

const folder = mkdtempSync(join(tmpdir(), 'seismic-'));
afterAll(() => rmSync(folder, { recursive: true }));

const [shot, npz, csv] = ['shot.txt', 'panel.npz', 'panel.csv'].map((name) => join(folder, name));
const echo = (time, offset) => Math.exp(-(((time - Math.hypot(0.2, offset / 2000)) / 0.012) ** 2));
const trace = (_, k) => Array.from({ length: 120 }, (_, row) => echo(0.004 * row, 50 * k)).join(' ');
writeFileSync(shot, Array.from({ length: 12 }, trace).join('\n'));

const scan = (...flags) =>
  spawnSync(
    process.execPath,
    ['dist/node/cli.js', 'seismic', '--transpose', shot, '--dt=0.004', '--dx=50', '--threads=1', ...flags],
    { encoding: 'utf8' },
  );

test('the axes of a written panel place its largest value at the event', () => {
  const { status, stdout } = scan('--out', npz, '--json');
  expect([status, JSON.parse(stdout).peaks]).toMatchObject([0, [{ time: 0.2, slowness: 5e-4, traces: 12 }]]);
  const arrays = unzipSync(readFileSync(npz));
  const [panel, times, slownesses] = ['panel', 'time', 'slowness'].map((name) =>
    readNpy(arrays[`${name}.npy`]),
  );
  const best = panel.data.indexOf(panel.data.reduce((most, value) => Math.max(most, value))) / 2;
  const row = best % panel.rows;
  const col = Math.floor(best / panel.rows);
  expect([at(times, row, 0)[0], at(slownesses, col, 0)[0]]).toEqual([0.2, expect.closeTo(5e-4, 5)]);

  expect(scan('--out', csv).stdout).toMatch(/^0\.2 +0\.0005 +2000 /m);
  const lines = readFileSync(csv, 'utf8').split('\n');
  const cell = (down, across) => Number(lines[down].split(',')[across]);
  expect([cell(row + 1, 0), cell(0, col + 1)]).toEqual([0.2, at(slownesses, col, 0)[0]]);
  expect(cell(row + 1, col + 1)).toBeCloseTo(12, 0);
});

test('a panel that misses its tolerance exits 1, and replaces no file', () => {
  writeFileSync(csv, 'earlier');
  const { status, stderr } = scan('--out', csv, '--tol=1e-8', '--slownesses=20', '--max-frequency=8');
  expect([status, readFileSync(csv, 'utf8')]).toEqual([1, 'earlier']);
  expect(stderr).toMatch(/tolerance 1e-8 was not met/);
});
