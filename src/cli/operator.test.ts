// These run the built command on the user's own code.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { random, relativeError, times } from '../../test/naive';
import { denseKernel } from '../../test/reference-kernels';
import { specOf } from '../../test/run';
import { readNpy, writeNpy } from '../core/formats/npy';

const folder = mkdtempSync(join(tmpdir(), 'butterfly-'));
afterAll(() => rmSync(folder, { recursive: true }));

const write = (name, content) => writeFileSync(join(folder, name), content);
const cli = (...words) =>
  spawnSync(process.execPath, [resolve('dist/node/cli.js'), 'run', ...words], {
    cwd: folder,
    encoding: 'utf8',
  });

const N = 128;
const f = random(N, 1);
write('u.npy', writeNpy('<c16', [N], times(denseKernel(specOf(`n=${N}`)), f).data));

write(
  'fio.mjs',
  `export const shape = [${N}, ${N}];
  const angle = (i, j) => 2 * Math.PI * ((i / ${N}) * (j - ${N / 2}) + ((2 + Math.sin((2 * Math.PI * i) / ${N})) / 8) * Math.abs(j - ${N / 2}));
  export const entries = (rows, cols) =>
    Array.from(rows, (i) => ({ re: Array.from(cols, (j) => Math.cos(angle(i, j))), im: Array.from(cols, (j) => Math.sin(angle(i, j))) }));
  const all = [...Array(${N}).keys()];
  const K = entries(all, all);
  export const product = (isAdjoint) => (x) => {
    const y = { re: new Float64Array(${N}), im: new Float64Array(${N}) };
    for (const i of all)
      for (const j of all) {
        const re = isAdjoint ? K[j].re[i] : K[i].re[j];
        const im = isAdjoint ? -K[j].im[i] : K[i].im[j];
        y.re[i] += re * x.re[j] - im * x.im[j];
        y.im[i] += re * x.im[j] + im * x.re[j];
      }
    return y;
  };
  console.log('loaded');`,
);
write(
  'products.mjs',
  `import { shape, product } from './fio.mjs'; export default { shape, apply: product(false), adjoint: product(true) };`,
);

// It speaks the protocol with no help from the product's code. Its argument names a fault.
write(
  'program.mjs',
  `import { readSync, writeSync } from 'node:fs';
  console.log = console.error;
  const { product } = await import('./fio.mjs');
  const fault = process.argv[2];
  const retry = (action) => { for (;;) try { return action(); } catch (error) { if (error.code !== 'EAGAIN') throw error; } };
  function take(length) {
    const bytes = Buffer.alloc(length);
    for (let at = 0, got; at < length; at += got) if (!(got = retry(() => readSync(0, bytes, at, length - at)))) process.exit();
    return bytes;
  }
  function read() {
    const text = String(take(take(10).readUInt16LE(8)));
    const shape = text.split('shape')[1].match(/\\d+/g)?.map(Number) ?? [];
    return [shape, new Float64Array(new Uint8Array(take(shape.length ? 16 * shape[0] * shape[1] : 8)).buffer)];
  }
  function send(type, shape, values) {
    const text = \`{'descr': '\${type}', 'fortran_order': True, 'shape': (\${shape},), }\`.padEnd(118);
    const bytes = Buffer.concat([Buffer.from('\\x93NUMPY\\x01\\x00\\x76\\x00' + text, 'latin1'), Buffer.from(values.buffer)]);
    for (let at = 0; at < bytes.length; ) at += retry(() => writeSync(1, bytes, at));
  }
  if (fault === 'chatter') writeSync(1, 'Starting up');
  send('<f8', [2], Float64Array.of(${N}, ${N}));
  for (;;) {
    const isAdjoint = read()[1][0] !== 0 && fault !== 'adjoint';
    const [[rows, cols], x] = read();
    if (fault === 'death') process.exit(3);
    while (fault === 'stall') read();
    for (let col = 0; col < cols; col++) {
      const [re, im] = [0, 1].map((part) => Array.from({ length: rows }, (_, k) => x[2 * (k + col * rows) + part]));
      const y = product(isAdjoint)({ re, im });
      y.re.forEach((part, k) => x.set([fault === 'nan' ? NaN : part, y.im[k]], 2 * (k + col * rows)));
    }
    send('<c16', fault === 'shape' ? [rows / 2, 2 * cols] : [rows, cols], x);
  }`,
);
const program = (fault) => ['--operator-command', `"${process.execPath}" program.mjs ${fault}`];

test.each([
  ['id', ['--operator', 'fio.mjs']],
  ['bf-matvec', ['--operator', 'products.mjs']],
  ['bf-matvec', program('none')],
])('%s solves with %j', (method, flags) => {
  const { status, stdout } = cli(...flags, '--threads', '2', '--solve', 'u.npy', '--out', 'f.npy', '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { kernel: 'operator', method, warnings: [] }]);
  expect(relativeError(readNpy(readFileSync(join(folder, 'f.npy'))), f)).toBeLessThan(1e-5);
});

test.each([
  ['adjoint', /adjoint of the program is wrong/],
  ['shape', /wrong shape: 64 × 2, where 128 × 1/],
  ['nan', /NaN in row 1/],
  ['death', /exited with status 3/],
  ['chatter', /wrote "Starting up.*standard error/],
])('a program with the fault "%s" is told so', (fault, message) =>
  expect(cli(...program(fault))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) }),
);

test('a program that stalls is ended', () =>
  expect(cli(...program('stall'), '--operator-timeout', '1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has stalled'),
  }));

test('an exception in a module is named, from whichever thread it comes', () => {
  write(
    'throws.mjs',
    `export const shape = [999, 999]; export function entries(rows, cols) { if (cols.length > 3) throw new Error('no table'); return new Float64Array(rows.length * cols.length).fill(1); }`,
  );
  expect(cli('--operator', 'throws.mjs').stderr).toMatch(
    /An exception came from the entries of throws.mjs: no table/,
  );
});

test('an experiment file cannot name code', () => {
  write('marks.mjs', `import { writeFileSync } from 'node:fs'; writeFileSync('mark', '');`);
  for (const settings of [{ operator: 'marks.mjs' }, { 'operator-command': 'node marks.mjs' }]) {
    write('e.json', JSON.stringify(settings));
    expect(cli('e.json')).toMatchObject({ status: 2, stderr: expect.stringContaining('only a flag may') });
  }
  expect(existsSync(join(folder, 'mark'))).toBe(false);
});
