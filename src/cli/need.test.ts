import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { wave } from '../../test/exact-waves';
import { dense } from '../../test/naive';
import { writeNpy } from '../core/formats/npy';

const folder = mkdtempSync(join(tmpdir(), 'need-'));
afterAll(() => rmSync(folder, { recursive: true }));

function need(...flags) {
  const command = ['dist/node/cli.js', 'need', '--threads=1', '--json', ...flags];
  const { status, stdout } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  return { status, largest: JSON.parse(stdout).sizes.at(-1) };
}

function needFor(entry) {
  const path = join(folder, 'matrix.npy');
  writeFileSync(path, writeNpy('<c16', [128, 128], dense(128, 128, entry).data));
  return need('--matrix', path);
}

test('FFTs are measured on the DFT given as a matrix', () => {
  const { status, largest } = needFor((i, j) => wave((-i * j) / 128));
  expect([status, largest.dense.bytes, largest.declined]).toEqual([0, 16 * 128 ** 2, undefined]);
  expect(largest.FFT.bytes).toBeLessThan(largest.butterfly.bytes / 10);
});

test('a real matrix takes 8 bytes an entry, and does not rule FFTs out', () => {
  const { largest } = needFor((i, j) => [Math.cos((Math.PI * i * (j + 0.5)) / 128), 0]);
  expect(largest).toMatchObject({ dense: { bytes: 8 * 128 ** 2 }, isOpen: true });
});
