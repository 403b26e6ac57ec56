import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { dense, relativeError } from '../../test/naive';
import { readNpy } from '../core/formats/npy';

const folder = mkdtempSync(join(tmpdir(), 'scatter-'));
afterAll(() => rmSync(folder, { recursive: true }));

const [wall, wave, density, far, sigma] = ['wall.csv', 'wave.txt', 'density.csv', 'far.csv', 'sigma.npy'].map(
  (name) => join(folder, name),
);
const cli = (...words) =>
  spawnSync(process.execPath, ['dist/node/cli.js', ...words, '--threads=1'], { encoding: 'utf8' });
const table = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));

test('scatter takes a file of vertices, and run has the same matrix with grading', () => {
  writeFileSync(wall, 'x,y\n0,-1\n0,1\n');
  const { status, stdout } = cli(
    'scatter',
    '--curve',
    wall,
    '--wavelength=0.25',
    '--out',
    density,
    '--far-field',
    far,
    '--json',
  );
  const { rows, ...json } = JSON.parse(stdout);
  expect([status, json]).toMatchObject([
    0,
    {
      method: 'hodbf',
      curves: [{ takenAs: 'open', length: 2 }],
      solve: { converged: true, verdict: 'trusted' },
    },
  ]);
  expect(json.segmentError).toBeLessThan(0.02);
  // A flat wall sends as much back as it takes from ahead.
  const pattern = table(far);
  expect(pattern[pattern.length / 2][3]).toBeCloseTo(pattern[0][3], 6);

  writeFileSync(wave, '-1\n'.repeat(rows));
  const same = ['--curve', wall, `--n=${rows}`, `--param=ppw=${rows / 8}`, '--param=grading=1'];
  expect(cli('run', ...same, '--solve', wave, '--out', sigma).status).toBe(0);
  const written = table(density);
  expect(
    relativeError(
      readNpy(readFileSync(sigma)),
      dense(rows, 1, (i) => written[i].slice(3)),
    ),
  ).toBeLessThan(1e-4);
});

test('an unknown name is refused with the known ones', () =>
  expect(cli('scatter', '--curve=sprial').stderr).toMatch(/one of semicircle, spiral/));

// The resonance is a billionth of the wavelength wide.
test('a far field that does not settle exits 1 and replaces no file, unless ppw is given', () => {
  const slotted = ['--curve=0,0.4975_0,0_1,0_1,1_0,1_0,0.5025', '--wavelength=0.8944342186561686'];
  writeFileSync(far, 'earlier');
  const refined = cli('scatter', ...slotted, '--far-field', far);
  expect([refined.status, readFileSync(far, 'utf8')]).toEqual([1, 'earlier']);
  expect(refined.stderr).toMatch(/has not settled.*left as it was/);
  expect(refined.stdout).toMatch(/The curve is taken as open/);

  const fixed = cli('scatter', ...slotted, '--ppw=30', '--far-field', far);
  expect([fixed.status, table(far).length]).toEqual([0, 720]);
  expect(fixed.stderr).toMatch(/warning: .*has not settled/);
});
