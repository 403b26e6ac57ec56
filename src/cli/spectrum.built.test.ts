import { expect, test } from 'vitest';
import { commandFolder } from '../../test/command';

const { cli, text, write } = commandFolder();
const spectrum = (line) => cli(`spectrum ${line}`);

const day = (k) => new Date(Date.UTC(2020, 0, 1 + k)).toISOString().slice(0, 10);
const rows = Array.from(
  { length: 200 },
  (_, k) => `x,${day(k)},${k % 9 ? 2 * Math.cos((2 * Math.PI * k) / 7) : ''}`,
);
write('week.csv', ['site,when,level', ...rows].join('\n'));

test('it reads a table with dates, and writes a spectrum whose headings carry units', () => {
  const { stdout, stderr } = spectrum('week.csv --out s.csv --threads 2 --json');
  expect(stderr).toContain('time from when, value from level. 23 rows have no value');
  expect(JSON.parse(stdout)).toMatchObject({
    unit: 'day',
    peaks: [
      { period: expect.closeTo(7, 5), amplitude: expect.closeTo(2, 5), falseAlarm: expect.closeTo(0, 20) },
    ],
  });
  expect(text('s.csv')).toMatch(/^frequency \(cycles a day\),amplitude \(level\),phase \(radians\),/);
  expect(spectrum('week.csv --value depth')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no column "depth"'),
  });
  expect(spectrum('week.csv --out week.csv').status).toBe(2);
});

test('a least-squares spectrum that the samples leave open fails and replaces no file, unless λ is given', () => {
  write('kept.csv', 'earlier');
  expect(spectrum('week.csv --gap 60,120 --damp auto --out kept.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('do not determine the least-squares spectrum'),
  });
  expect(text('kept.csv')).toBe('earlier');
  const { status, stdout } = spectrum('week.csv --gap 60,120 --damp 1 --out kept.csv --json');
  expect([status, JSON.parse(stdout).damp]).toEqual([0, 1]);
  expect(text('kept.csv')).toMatch(/phase \(radians\)\n0,/);
});

test('a table that can be read in two ways is refused with the flags that settle it', () => {
  write('two.csv', ['site,when,level,humidity %', ...rows.map((row, k) => `${row},${k % 5}`)].join('\n'));
  expect(spectrum('two.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--value level\n  --value 'humidity %'"),
  });
  expect(JSON.parse(spectrum('two.csv --value level --json').stdout).peaks[0].period).toBeCloseTo(7, 5);
});
