// These run the built command, with real worker threads.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { random, relativeError } from '../../test/naive';
import { applyFactors, readFactors } from '../../test/npz';
import { directProducts } from '../../test/reference-kernels';
import { specOf } from '../../test/run';
import { readNpy, writeNpy } from '../core/formats/npy';

const folder = mkdtempSync(join(tmpdir(), 'butterfly-'));
afterAll(() => rmSync(folder, { recursive: true }));

const cli = (line) =>
  spawnSync(process.execPath, [resolve('dist/node/cli.js'), ...line.split(' ')], {
    cwd: folder,
    encoding: 'utf8',
  });
const read = (name) => readFileSync(join(folder, name));
const x = random(500, 1);
writeFileSync(join(folder, 'x.npy'), writeNpy('<c16', [500], x.data));
const exact = directProducts(specOf('n=500'), x);

test('--apply, --export and --json describe one factorization', () => {
  const { status, stdout } = cli(
    'run --kernel fio --n 500 --method ibf --apply x.npy --out u.npy --export f.npz --json',
  );
  expect(status).toBe(0);
  const json = JSON.parse(stdout);
  expect(json).toMatchObject({ method: 'ibf', rows: 500, cols: 500, warnings: [] });
  for (const name of ['error', 'storedEntries', 'bytes', 'buildSeconds', 'applySeconds', 'compressionRatio'])
    expect(json[name]).toBeGreaterThan(0);
  expect(relativeError(readNpy(read('u.npy')), exact.forward)).toBeLessThan(1e-6);
  expect(
    relativeError(applyFactors(readFactors(read('f.npz')).factors, x), readNpy(read('u.npy'))),
  ).toBeLessThan(1e-12);
});

test('--adjoint applies K*', () => {
  expect(cli('run --n 500 --adjoint x.npy --out v.npy').status).toBe(0);
  expect(relativeError(readNpy(read('v.npy')), exact.backward)).toBeLessThan(1e-6);
});

test('--solve recovers the signal, with settings from a UTF-16 file and flags over them', () => {
  writeFileSync(join(folder, 'data.npy'), writeNpy('<c16', [500], exact.forward.data));
  writeFileSync(join(folder, 'e.json'), Buffer.from('\uFEFF{"version": 1, "n": 500, "tol": 0.1}', 'utf16le'));
  const { stdout } = cli('run e.json --tol 1e-8 --solve data.npy --out f.npy --json');
  expect(JSON.parse(stdout).solve).toMatchObject({ converged: true, preconditioner: 'inverse' });
  expect(relativeError(readNpy(read('f.npy')), x)).toBeLessThan(1e-7);
});

test('one, two and three threads give the same bits', () => {
  const results = [1, 2, 3].map((threads) => {
    const { stdout } = cli(
      `run --kernel fio-gauss --n 1500 --method ibf --until spectra --threads ${threads} --export t.npz --json`,
    );
    return [
      JSON.parse(stdout, (key, value) => (/seconds$/i.test(key) ? undefined : value)),
      read('t.npz').toString('base64'),
    ];
  });
  expect(results[0][0].solve.iterations).toBe(2);
  for (const result of results.slice(1)) expect(result).toEqual(results[0]);
});

test('a solve that does not converge exits with 1 and still reports', () => {
  const { status, stdout, stderr } = cli('run --n 64 --preconditioner adjoint --max-iterations 3 --json');
  expect([status, JSON.parse(stdout).solve.converged]).toEqual([1, false]);
  expect(stderr).toMatch(/reached max-iterations/);
});

test.each([
  ['run --kernel nope', /kernel must be one of fourier/],
  ['run --tolerance 3', /unknown option '--tolerance'/],
  ['run --n 9000000', /needs about .* of memory/],
  ['run --n 64 --apply x.npy --out u.npy', /500 entries, but the 64×64 matrix needs 64/],
  ['run --apply missing.npy --out u.npy', /Cannot read missing.npy/],
  ['run --apply x.npy', /needs --out/],
  ['run --export nowhere/f.npz', /Cannot write nowhere\/f.npz/],
  ['--port 99999', /port must be/],
  ['rnu', /no command "rnu"/],
])('%s exits with 2 and one plain message', (line, message) => {
  const { status, stdout, stderr } = cli(line);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('tables prints the computed figure beside the published one', () => {
  const { status, stdout } = cli('tables ibf-3 --max-n 256');
  expect(status).toBe(0);
  expect(stdout).toMatch(/\| 256 \| 10 +\| \d\.\d\de-\d \(1\.87e-5\) ✓/);
  expect(stdout).not.toContain('1024');
  expect(cli('tables bf-9')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('must be one of bf-2'),
  });
});
