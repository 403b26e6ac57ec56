import { expect, test } from 'vitest';
import { dense, random } from '../../../test/naive';
import { fileOf, foundBy } from '../../../test/run';
import { openRunner } from '../tools/seismic/runner';
import { tool } from '../tools/seismic/tool';

const panelOf = (settings) => foundBy(tool, openRunner(), settings);

const ricker = (time, frequency) =>
  (1 - 2 * (Math.PI * frequency * time) ** 2) * Math.exp(-((Math.PI * frequency * time) ** 2));

/** Against sums of the traces as functions of time, on every few points. */
function errorOf({ panel, gather, dt }, traceAt) {
  let missed = 0;
  let whole = 0;
  for (let line = 0; line < panel.count; line += 3)
    for (let time = 0; time < panel.length; time += 2) {
      let sum = 0;
      for (let trace = 0; trace < gather.count; trace++) {
        const offset = gather.first + trace * gather.step;
        sum += traceAt(Math.hypot(time * dt, line * panel.step * offset), offset);
      }
      missed += (panel.scale * panel.values[line * panel.length + time] - sum) ** 2;
      whole += sum ** 2;
    }
  return Math.sqrt(missed / whole);
}

test.each([
  [0.02, 0, 1],
  [0.002, 0, 1],
  [0.02, -310, 1e-40],
  [0.02, 400, 1e40],
])('the panel keeps the tolerance %s from the offset %s, in units of %s', (tol, firstOffset, unit) => {
  const traceAt = (time, offset) =>
    unit *
    (ricker(time - Math.hypot(0.3, offset / 2500), 15) - ricker(time - Math.hypot(0.12, offset / 1900), 15));
  const gather = fileOf(dense(451, 37, (row, trace) => [traceAt(0.002 * row, firstOffset + 25 * trace), 0]));
  const found = panelOf({ gather, dt: 0.002, dx: 25, firstOffset, tol, scan: true });
  expect(errorOf(found, traceAt)).toBeLessThan(tol);
  expect([found.method, found.warnings]).toEqual(['butterfly', []]);
  // Straight lines between samples are themselves off by about half a percent.
  expect(found.scan.difference).toBeLessThan(tol + 0.006);
});

test('a gather that would keep a butterfly long is scanned, within the tolerance', () => {
  const traceAt = (time, offset) => ricker(time - Math.hypot(0.1, offset / 1600), 45);
  const gather = fileOf(dense(500, 41, (row, trace) => [traceAt(0.002 * row, 250 * trace - 5000), 0]));
  const found = panelOf({ gather, dt: 0.002, dx: 250, firstOffset: -5000, maxSlowness: 1e-3, tol: 0.005 });
  expect(found.method).toBe('scan');
  const truth = errorOf(found, (time, offset) => (time < 1 ? traceAt(time, offset) : 0));
  expect(truth).toBeLessThan(0.005);
});

test('the range of a made gather doubles until it holds its events', () => {
  const { panel, peaks } = panelOf({ events: '1,0.3_0.5,1.3', size: 250, tol: 0.1 });
  expect(panel.count * panel.step).toBeCloseTo(2.4, 12);
  expect(peaks.map(({ slowness }) => slowness)).toEqual([expect.closeTo(0.3, 2), expect.closeTo(1.3, 2)]);
});

test('each event of a made gather is a peak of the panel', () => {
  const peaks = panelOf({ events: '1,0.3_2.48,0.51', size: 500 }).peaks.toSorted((a, b) => a.time - b.time);
  expect(
    peaks.map(({ time, slowness }) => [time, slowness].map((value) => Number(value.toFixed(2)))),
  ).toEqual([
    [1, 0.3],
    [2.48, 0.51],
  ]);
  for (const { stack } of peaks) expect(stack / 500).toBeCloseTo(1, 1);
});

test('noise up to the Nyquist frequency keeps the tolerance, next to the cone too', () => {
  const noise = random(100, 12);
  const gather = fileOf({ ...noise, data: noise.data.map((part, k) => (k % 2 ? 0 : part)) });
  const found = panelOf({ gather, dt: 1, dx: 1, firstOffset: -3.3 });
  // The traces are padded to 128 samples, and this is the kernel that interpolates those.
  const kernel = (lag) =>
    Math.abs(lag) < 1e-9 ? 1 : Math.sin(Math.PI * lag) / (128 * Math.tan((Math.PI * lag) / 128));
  const traceAt = (time, offset) => {
    let sum = 0;
    for (let k = 0; k < 100; k++)
      sum += noise.data[2 * (k + 100 * Math.round(offset + 3.3))] * kernel(time - k);
    return sum;
  };
  expect(errorOf(found, traceAt)).toBeLessThan(0.02);
});

test('an empty gather has an empty panel', () => {
  const found = panelOf({ events: 'none', size: 250 });
  expect(found.panel.values.every((value) => value === 0)).toBe(true);
  expect([found.error, found.peaks]).toEqual([0, []]);
});

test.each([
  [() => ({ gather: fileOf(dense(20, 5, () => [1, 0])) }), /does not hold its spacings/],
  [() => ({ gather: fileOf(dense(20, 1, () => [1, 0])), dt: 1, dx: 1 }), /two traces or more/],
  [() => ({ gather: fileOf(random(20, 5)), dt: 1, dx: 1 }), /is complex/],
  [() => ({ events: 'none', tol: 1e-12, maxSlowness: 1e6 }), /too many to fit in memory/],
])('a bad gather is refused with the reason: %#', (settings, reason) =>
  expect(() => panelOf(settings())).toThrow(reason),
);
