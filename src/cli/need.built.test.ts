import { expect, test } from 'vitest';
import { commandFolder } from '../../test/command';
import { wave } from '../../test/exact-waves';
import { dense } from '../../test/naive';
import { writeNpy } from '../core/formats/npy';

const { cli, write } = commandFolder();

function needFor(entry) {
  write('matrix.npy', writeNpy('<c16', [128, 128], dense(128, 128, entry).data));
  const { status, stdout } = cli('need --matrix matrix.npy --json');
  return { status, largest: JSON.parse(stdout).sizes.at(-1) };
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
