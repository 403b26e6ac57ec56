import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { dense } from '../../../test/naive';
import { fileOf, foundBy } from '../../../test/run';
import { RandomStream } from '../linalg/stream';
import { openRunner } from '../tools/spectrum/runner';
import { tool } from '../tools/spectrum/tool';
import { fundamentalOf } from './model-values';
import { spectrumTable } from './words';

const TAU = 2 * Math.PI;
const range = (count, at = (k) => k) => Array.from({ length: count }, (_, k) => at(k));
const streamOf = (seed) => new RandomStream(seed, 'series');

function spectrum(columns, settings = {}, request = {}) {
  const array = dense(columns[0].length, columns.length, (i, j) => [columns[j][i], 0]);
  return foundBy(tool, openRunner(), { series: fileOf(array), ...settings }, request);
}

function sampled(times, signal, noise = 0, seed = 1) {
  const stream = streamOf(seed);
  return [times, times.map((time) => signal(time) + noise * stream.normal())];
}

/** Exactly these waves, as [frequency, amplitude], each within a tenth of a cycle over the span. */
function expectPeaks({ peaks, span }, waves, slack = 0.1) {
  expect(peaks.length).toBe(waves.length);
  waves.forEach(([frequency, amplitude], k) => {
    expect(Math.abs(peaks[k].frequency - frequency) * span).toBeLessThan(0.1);
    expect(Math.abs(peaks[k].amplitude / amplitude - 1)).toBeLessThan(slack);
  });
}

const randomTimes = (count, span, seed = 2) => {
  const stream = streamOf(seed);
  return range(count, () => span * stream.uniform()).sort((a, b) => a - b);
};
const nights = (count, seed = 2) =>
  randomTimes(count, 300, seed).map((time) => Math.floor(time) + 0.3 * (time % 1));
const tone = (frequency) => (time) => Math.sin(TAU * frequency * time);

const CO2 = readFileSync('node_modules/vega-datasets/data/co2-concentration.csv', 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));
const MAUNA_LOA = [
  CO2.map(([date]) => 1970 + Date.parse(date) / 86400e3 / 365.2425),
  CO2.map(([, ppm]) => Number(ppm)),
];

// Powers and false alarms are astropy's LombScargle; peaks are SciPy's least_squares, started at the true frequencies.
describe.each(Object.entries(JSON.parse(readFileSync('test/fixtures/periodograms.json', 'utf8'))))(
  '%s',
  (name, known) => {
    test('has the periodogram of astropy, and the peaks of SciPy', () => {
      const found = spectrum([known.times, known.values, known.uncertainties], {
        maxFrequency: known.maxFrequency * (1 - 1e-12),
      });
      for (const [frequency, power] of known.powers) {
        const row = found.rows.frequencies.findIndex((own) => Math.abs(own / frequency - 1) < 1e-9);
        expect(found.rows.powers[row]).toBeCloseTo(power, 4);
      }
      expect(found.peaks.length).toBe(known.peaks.length);
      known.peaks.forEach(([frequency, amplitude, phase], k) => {
        expect(found.peaks[k].frequency).toBeCloseTo(frequency, 4);
        expect(found.peaks[k].amplitude).toBeCloseTo(amplitude, 2);
        expect(found.peaks[k].phase).toBeCloseTo(phase, 2);
      });
      // Half of the chance goes evenly to all frequencies, so ours is at most twice Baluev's.
      if (name === 'faint')
        expect(Math.abs(found.peaks[0].falseAlarm / known.falseAlarm - 1.5)).toBeLessThan(0.5);
    });
  },
);

test.each([
  [undefined, undefined],
  [1987.6, 1990.7],
  [1974, 2005],
])('Mauna Loa has its two cycles, with a gap from %s', (from, to) => {
  const found = spectrum(MAUNA_LOA, { gap: from && [from, to] });
  expectPeaks(
    { ...found, peaks: found.peaks.slice(0, 2) },
    [
      [1, 2.85],
      [2, 0.81],
    ],
    0.04,
  );
  expect(found.peaks.every(({ frequency }) => Math.abs(frequency - Math.round(frequency)) < 0.01)).toBe(true);
  expect(found.peaks[0].aliases.map(Math.round)).toEqual([11, 13]);
});

test('monthly samples keep the yearly cycle when the search goes past its aliases', () =>
  expect(spectrum(MAUNA_LOA, { maxFrequency: 40 }).peaks[0].frequency).toBeCloseTo(1, 2));

test.each([
  ['random times, past their mean rate', randomTimes(100, 100), 1],
  ['two runs a year apart', [...range(1297, (k) => k / 48), ...range(1297, (k) => 365 + k / 48)], 0.31],
  ['weekdays', range(400).filter((day) => day % 7 < 5), 0.4],
  [
    'nights, at a period of 2.6 hours',
    nights(200).map((time) => time + 365 * Math.floor(time / 60)),
    24 / 2.6,
  ],
])('a tone is found at %s', (_, times, frequency) => {
  for (const noise of [0, 0.3])
    expectPeaks(spectrum(sampled(times, tone(frequency), noise)), [[frequency, 1]]);
});

test.each([0, 0.05])(
  'a wave at the Nyquist frequency is found, and the download agrees, with noise %f',
  (noise) => {
    const found = spectrum(
      sampled(range(400), (time) => Math.cos(Math.PI * time) + 0.5 * Math.sin(0.1 * Math.PI * time), noise),
    );
    expectPeaks(
      found,
      [
        [0.5, 1],
        [0.05, 0.5],
      ],
      0.02,
    );
    expect(found.nyquist).toBe(0.5);
    const [headings, ...rows] = spectrumTable(found, { timeLabel: 't', valueLabel: 'volts', unit: 'second' });
    expect(headings.slice(0, 3)).toEqual([
      'frequency (cycles a second)',
      'amplitude (volts)',
      'phase (radians)',
    ]);
    for (const { frequency, amplitude, phase } of found.peaks) {
      const [highest] = rows.filter((row) => Math.abs(row[0] - frequency) < 0.02).sort((a, b) => b[1] - a[1]);
      expect(highest.slice(0, 3)).toEqual([
        frequency,
        expect.closeTo(amplitude, 5),
        expect.closeTo(phase, 5),
      ]);
    }
  },
);

test('a pair of eclipses is folded at its orbit, though its strongest wave has half that period', () => {
  const dip = (cycle) => Math.exp(-(((cycle - Math.round(cycle)) / 0.1) ** 2));
  const found = spectrum(
    sampled(nights(250), (time) => 0.7 * dip(time / 0.73) + 0.4 * dip(time / 0.73 + 0.5), 0.03),
    { maxFrequency: 15 },
  );
  expect(found.peaks[0].period).toBeCloseTo(0.365, 4);
  expect(fundamentalOf(found).period).toBeCloseTo(0.73, 3);
});

test('nearly even times name the aliases that they cannot rule out, and rule out the others', () => {
  const jittered = (by) => randomTimes(300, 1e6).map((time, k) => k + by * (time % 1));
  const [near, far] = [0.003, 0.3].map(
    (by) => spectrum(sampled(jittered(by), tone(1.3), 0.3), { maxFrequency: 2 }).peaks[0],
  );
  expect([near.frequency, ...near.aliases].map((one) => one.toFixed(2)).sort()).toEqual([
    '0.30',
    '0.70',
    '1.30',
    '1.70',
  ]);
  expect([far.frequency.toFixed(2), far.aliases]).toEqual(['1.30', undefined]);
});

test.each([
  ['a steep line', (time) => 20 * time],
  ['a cubic', (time) => (time / 20) ** 3],
  ['an exponential', (time) => Math.exp(time / 80)],
  ['a step', (time) => (time > 200 ? 2 : 0)],
])('%s hides no tone, and is none', (_, trend) => {
  expectPeaks(spectrum(sampled(range(500), (time) => trend(time) + 0.1 * Math.sin(time), 0.01)), [
    [1 / TAU, 0.1],
  ]);
  expect(spectrum(sampled(range(500), trend, 0.01)).peaks).toEqual([]);
});

test('a slow wave on a parabola is not split in two', () => {
  for (let seed = 50; seed < 60; seed++) {
    const signal = (time) => 5 * (time / 300 + (time / 300) ** 2) + Math.sin(TAU * 0.007 * time + seed);
    expectPeaks(spectrum(sampled(range(300), signal, 0.03, seed)), [[0.007, 1]], 0.03);
  }
});

test('slow waves are told from the trend, and a wave that grows is one peak', () => {
  expectPeaks(spectrum(sampled(range(500), tone(0.0024), 0.05)), [[0.0024, 1]]);
  expectPeaks(
    spectrum(sampled(range(500), (time) => time / 50 + tone(0.0042)(time) + 0.5 * tone(0.0074)(time), 0.05)),
    [
      [0.0042, 1],
      [0.0074, 0.5],
    ],
  );
  expectPeaks(spectrum(sampled(range(500), (time) => (0.5 + time / 500) * Math.sin(time), 0.05)), [
    [1 / TAU, 1],
  ]);
});

test('a wave is found in any order, offset and units, with repeated times', () => {
  fc.assert(
    fc.property(
      fc.double({ min: 3, max: 900, noNaN: true }),
      fc.constantFrom(0, -40, 1.7e6),
      fc.constantFrom(1e-3, 1, 1e5),
      fc.constantFrom(1e-30, 1, 1e30),
      (cycles, offset, span, unit) => {
        const stream = streamOf(3);
        const shares = range(300, () => stream.uniform()).map((share, k, all) =>
          k % 20 === 1 ? all[k - 1] : share,
        );
        const first = Math.min(...shares);
        const values = shares.map(
          (share) => unit * (9 + 3 * Math.cos(TAU * cycles * (share - first) + 1) + 0.3 * stream.normal()),
        );
        const found = spectrum([shares.map((share) => (offset + share) * span), values], {
          maxFrequency: 1000 / span,
        });
        expectPeaks(found, [[cycles / span, 3 * unit]], 0.03);
        expect(Math.abs(found.peaks[0].phase - 1)).toBeLessThan(0.15);
      },
    ),
    { numRuns: 12 },
  );
});

describe('noise', () => {
  const alarms = (trials, columnsOf) =>
    range(trials).filter(
      (seed) => spectrum(columnsOf(streamOf(100 + seed), seed), { maxFrequency: 2 }).peaks.length > 0,
    ).length;
  const timesOf = (seed) => [range(60), randomTimes(12, 50, seed), nights(40, seed)][seed % 3];

  test('that is white gives a peak in under 1% of trials', () =>
    expect(
      alarms(400, (stream, seed) => [timesOf(seed), timesOf(seed).map(() => stream.normal())]),
    ).toBeLessThan(4));

  test.each([0, 1e-4])('gives none for being listed five times, %f apart', (apart) => {
    const fivefold = (stream) => [
      range(300, (k) => Math.floor(k / 5) + apart * (k % 5)),
      range(60, () => stream.normal()).flatMap((value) => range(5, () => value)),
    ];
    expect(alarms(20, fivefold)).toBe(0);
  });

  test('that is a random walk gives none, and hides no tone', () => {
    const walk = (stream, level = 0) => [randomTimes(400, 400), range(400, () => (level += stream.normal()))];
    expect(alarms(20, (stream) => walk(stream))).toBe(0);
    const [times, values] = walk(streamOf(7));
    expectPeaks(
      spectrum([times, values.map((value, k) => value + tone(0.7)(times[k]))], { maxFrequency: 2 }),
      [[0.7, 1]],
      0.2,
    );
  });
});

test('a search far past the usual one is made, and one past the memory is refused with its limit', () => {
  const columns = sampled(randomTimes(60, 100), tone(2345.6), 0.1);
  expectPeaks(spectrum(columns, { maxFrequency: 3000 }), [[2345.6, 1]]);
  expect(() => spectrum(columns, { maxFrequency: 3000 }, { memoryLimit: 2e7 })).toThrow(
    /do not fit in 20 MB. Set max-frequency to 10\d\d or less/,
  );
});

describe('the least-squares spectrum', () => {
  test('of even samples is their discrete Fourier transform', () => {
    const [times, values] = sampled(range(41), () => 0, 1);
    const { amplitudes, phases, undetermined } = spectrum([times, values], {
      damp: 0,
      maxFrequency: 20 / 41,
    }).leastSquares;
    expect(undetermined).toBeUndefined();
    for (let bin = 1; bin <= 20; bin++) {
      const [re, im] = [Math.cos, Math.sin].map((part) =>
        values.reduce((sum, value, k) => sum + (2 / 41) * value * part((-TAU * bin * k) / 41), 0),
      );
      expect(amplitudes[bin]).toBeCloseTo(Math.hypot(re, im), 7);
      expect(phases[bin]).toBeCloseTo(Math.atan2(im, re), 6);
    }
  });

  test('reaches the Nyquist frequency', () => {
    const { amplitudes, undetermined } = spectrum(
      sampled(range(40), (time) => Math.cos(Math.PI * time)),
      { damp: 'auto' },
    ).leastSquares;
    expect([amplitudes.length, amplitudes[20], undetermined]).toEqual([21, expect.closeTo(1, 5), undefined]);
  });

  test('is not determined across a gap, or past the samples', () => {
    const reason = (settings) => spectrum(MAUNA_LOA, { damp: 'auto', ...settings }).leastSquares.undetermined;
    expect(reason({})).toBeUndefined();
    expect(reason({ gap: [1987.6, 1990.7] })).toMatch(/condition number/);
    expect(reason({ maxFrequency: 7 })).toMatch(/unknowns, and there are samples at 741 times/);
  });
});

test.each([
  [[[1], [2]], {}, /5 different times or more, and this series has 1/],
  [sampled(range(20), () => 0.1), {}, /is constant/],
  [sampled(range(20), (time) => 3 * time), {}, /all trend/],
  [
    sampled(range(20), Math.sin),
    { maxFrequency: 0.01 },
    /does not repeat within the series. Ask for 0.05268/,
  ],
  [sampled(range(20), Math.sin), { gap: [2, 30] }, /the gap leaves 2/],
])('a series with no spectrum gets a plain message', (columns, settings, message) =>
  expect(() => spectrum(columns, settings)).toThrow(message),
);
