// These run the built command.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'spectrum-'));
afterAll(() => rmSync(folder, { recursive: true }));

const spectrum = (line) =>
  spawnSync(process.execPath, [resolve('dist/node/cli.js'), 'spectrum', ...line.split(' ')], {
    cwd: folder,
    encoding: 'utf8',
  });
const read = (name) => readFileSync(join(folder, name), 'utf8');

const day = (k) => new Date(Date.UTC(2020, 0, 1 + k)).toISOString().slice(0, 10);
const rows = Array.from(
  { length: 200 },
  (_, k) => `x,${day(k)},${k % 9 ? 2 * Math.cos((2 * Math.PI * k) / 7) : ''}`,
);
writeFileSync(join(folder, 'week.csv'), ['site,when,level', ...rows].join('\n'));

test('it reads a table with dates, and writes a spectrum whose headings carry units', () => {
  const { stdout, stderr } = spectrum('week.csv --out s.csv --json');
  expect(stderr).toContain('time from when, value from level. 23 rows have no value');
  expect(JSON.parse(stdout)).toMatchObject({
    unit: 'day',
    peaks: [
      { period: expect.closeTo(7, 5), amplitude: expect.closeTo(2, 5), falseAlarm: expect.closeTo(0, 20) },
    ],
  });
  expect(read('s.csv')).toMatch(/^frequency \(cycles a day\),amplitude \(level\),phase \(radians\),/);
  expect(spectrum('week.csv --value depth')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no column "depth"'),
  });
  expect(spectrum('week.csv --out week.csv').status).toBe(2);
});

test('a least-squares spectrum that the samples leave open fails and replaces no file, unless λ is given', () => {
  writeFileSync(join(folder, 'kept.csv'), 'earlier');
  expect(spectrum('week.csv --gap 60,120 --damp auto --out kept.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('do not determine the least-squares spectrum'),
  });
  expect(read('kept.csv')).toBe('earlier');
  const { status, stdout } = spectrum('week.csv --gap 60,120 --damp 1 --out kept.csv --json');
  expect([status, JSON.parse(stdout).damp]).toEqual([0, 1]);
  expect(read('kept.csv')).toMatch(/phase \(radians\)\n0,/);
});

test('a table that can be read in two ways is refused with the flags that settle it', () => {
  writeFileSync(
    join(folder, 'two.csv'),
    ['site,when,level,humidity %', ...rows.map((row, k) => `${row},${k % 5}`)].join('\n'),
  );
  expect(spectrum('two.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--value level\n  --value 'humidity %'"),
  });
  expect(JSON.parse(spectrum('two.csv --value level --json').stdout).peaks[0].period).toBeCloseTo(7, 5);
});
