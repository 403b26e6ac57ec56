import { expect, test } from 'vitest';
import { commandFolder } from '../../test/command';
import { dense, relativeError } from '../../test/naive';
import { readNpy } from '../core/formats/npy';

const { cli, read, text, write } = commandFolder();
const table = (name) =>
  text(name)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));

test('scatter takes a file of vertices, and run has the same matrix with grading', () => {
  write('wall.csv', 'x,y\n0,-1\n0,1\n');
  const { status, stdout } = cli(
    'scatter --curve wall.csv --wavelength=0.25 --out density.csv --far-field far.csv --threads 2 --json',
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
  const pattern = table('far.csv');
  expect(pattern[pattern.length / 2][3]).toBeCloseTo(pattern[0][3], 6);

  write('wave.txt', '-1\n'.repeat(rows));
  const same = `--curve wall.csv --n=${rows} --param=ppw=${rows / 8} --param=grading=1`;
  expect(cli(`run ${same} --solve wave.txt --out sigma.npy`).status).toBe(0);
  const written = table('density.csv');
  expect(
    relativeError(
      readNpy(read('sigma.npy')),
      dense(rows, 1, (i) => written[i].slice(3)),
    ),
  ).toBeLessThan(1e-4);
});

test('an unknown name is refused with the known ones', () =>
  expect(cli('scatter --curve=sprial').stderr).toMatch(/one of semicircle, spiral/));

// The resonance is a billionth of the wavelength wide. Little memory ends the refinement early.
test('a far field that does not settle exits 1 and replaces no file, unless ppw is given', () => {
  const slotted = '--curve=0,0.4975_0,0_1,0_1,1_0,1_0,0.5025 --wavelength=0.8944342186561686';
  write('far.csv', 'earlier');
  const refined = cli(`scatter ${slotted} --far-field far.csv`, { bytes: 30e6 });
  expect([refined.status, text('far.csv')]).toEqual([1, 'earlier']);
  expect(refined.stderr).toMatch(/has not settled.*left as it was/);
  expect(refined.stdout).toMatch(/The curve is taken as open/);

  const fixed = cli(`scatter ${slotted} --ppw=30 --far-field far.csv`);
  expect([fixed.status, table('far.csv').length]).toEqual([0, 720]);
  expect(fixed.stderr).toMatch(/warning: .*has not settled/);
});
