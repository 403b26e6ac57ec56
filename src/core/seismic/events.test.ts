import { expect, test } from 'vitest';
import { dense } from '../../../test/naive';
import { fileOf, foundBy } from '../../../test/run';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';
import { openRunner } from '../tools/seismic/runner';
import { tool } from '../tools/seismic/tool';
import { eventsIn } from './events';
import { gatherOf } from './gather';

const DT = 0.004;
const ricker = (time) => (1 - 2 * (20 * Math.PI * time) ** 2) * Math.exp(-((20 * Math.PI * time) ** 2));
/** Times, velocities and amplitudes. */
const THREE = [
  [0.5, 1600, 1],
  [0.9, 2100, 0.45],
  [1.4, 2700, 0.3],
];

/** Two seconds, in metres. `spoil` may change each value. */
function shot({
  events = THREE,
  traces = 48,
  dx = 50,
  firstOffset = 0,
  noise = 0,
  seed = 0,
  wavelet = ricker,
  spoil = (value) => value,
}) {
  const stream = new RandomStream(seed, 'test');
  const array = dense(500, traces, (row, trace) => {
    const offset = firstOffset + dx * trace;
    const echoes = events.map(
      ([time, speed, size]) => size * wavelet(DT * row - Math.hypot(time, offset / speed)),
    );
    return [
      spoil(
        echoes.reduce((sum, echo) => sum + echo, noise * stream.normal()),
        { row, trace, offset, stream },
      ),
      0,
    ];
  });
  return { array, settings: { gather: fileOf(array), dt: DT, dx, firstOffset } };
}

const eventsOf = (options) => scoped(() => eventsIn(gatherOf(shot(options).settings)));
const panelOf = (settings) => foundBy(tool, openRunner(), settings);

function expectEvents(found, events, { late = 0.003, slow = 0.01, weak = 0.1 } = {}) {
  expect(found).toHaveLength(events.length);
  for (const [time, speed, size] of events) {
    const match = found.find(
      (one) => Math.abs(one.time - time) < late && Math.abs(one.slowness * speed - 1) < slow,
    );
    expect(match, `the event at ${time}`).toBeDefined();
    expect(Math.abs(match.amplitude / size - 1)).toBeLessThan(weak);
  }
}

test.each([
  ['strengths of 1, 0.45 and 0.3', {}],
  ['a constant bias', { spoil: (value) => value + 0.5 }],
  [
    'a drift, and a bias for each trace',
    { spoil: (value, { row, trace }) => value + row / 100 + 9 * Math.sin(trace) },
  ],
  ['a split spread', { traces: 41, dx: 100, firstOffset: -2000 }],
  ['many traces', { traces: 201, dx: 12, firstOffset: -300, noise: 0.1 }],
  ['five traces', { traces: 5, dx: 500 }],
  ['dead traces', { noise: 0.03, spoil: (value, { trace }) => (trace % 3 ? value : 0) }],
  ['a mute', { noise: 0.03, spoil: (value, { row, offset }) => (row * DT > offset / 1200 ? value : 0) }],
  ['spikes', { spoil: (value, { row, trace }) => value + ((row * 48 + trace) % 1999 ? 0 : 50) }],
  [
    'a trace of loud noise',
    { noise: 0.02, spoil: (value, { trace, stream }) => value + (trace === 9 ? 20 * stream.normal() : 0) },
  ],
  ['hum', { noise: 0.02, spoil: (value, { row }) => value + 0.02 * Math.sin(2 * Math.PI * 50 * DT * row) }],
  ['a hundredth of the strongest', { events: [THREE[0], [0.9, 2100, -0.01]] }],
  [
    'events that cross',
    {
      events: [
        [0.6, 1600, 1],
        [0.8, 2200, -0.3],
        [0.9, 3500, 0.5],
      ],
    },
  ],
  [
    'one time and two velocities',
    {
      events: [
        [0.8, 1800, 1],
        [0.8, 2300, 0.4],
      ],
    },
  ],
  [
    'one velocity, and times 1.5 periods apart',
    {
      events: [
        [0.8, 2000, 1],
        [0.875, 2000, -0.5],
      ],
    },
  ],
])('every event is listed, and nothing else: %s', (_, options) => {
  expectEvents(eventsOf(options), options.events ?? THREE);
});

test('a wavelet that rings is one event', () => {
  const wavelet = (time) =>
    (Math.sin(250 * time + 1e-9) / (250 * time + 1e-9)) * Math.exp(-((8 * time) ** 2));
  expectEvents(eventsOf({ wavelet }), THREE);
});

test('a straight arrival that no hyperbola fits is listed once at most', () => {
  const spoil = (value, { row, offset }) => value + ricker(DT * row - 0.12 - offset / 1500);
  const found = eventsOf({ spoil, noise: 0.05 });
  expectEvents(
    found.filter(({ time }) => time > 0.48),
    THREE,
  );
  expect(found.length).toBeLessThanOrEqual(4);
});

test('an amplitude that falls with the offset is listed as its mean', () => {
  const spoil = (value, { trace }) => value * (1 - (0.8 * trace) / 47);
  expectEvents(
    eventsOf({ spoil }),
    THREE.map(([time, speed, size]) => [time, speed, 0.6 * size]),
  );
});

test.each([1, 2, 3, 4, 5, 6])(
  'events of either sign are found in noise as strong as they are: seed %i',
  (seed) => {
    const stream = new RandomStream(seed, 'events');
    const events = [0.3, 0.7, 1.1].map((time) => [
      time + 0.2 * stream.uniform(),
      1600 + 1400 * stream.uniform(),
      stream.uniform() < 0.5 ? -0.5 : 0.5,
    ]);
    expectEvents(eventsOf({ events, traces: 96, dx: 25, noise: 0.4, seed }), events, {
      late: 0.006,
      weak: 0.3,
    });
  },
);

test.each([4, 8, 32])('noise alone on %i traces has no event', (traces) => {
  for (let seed = 0; seed < 8; seed++)
    expect(eventsOf({ events: [], traces, noise: 1, seed, spoil: (value) => value + (seed % 2) })).toEqual(
      [],
    );
});

test.each([1, 1000])(
  'with offsets to ±5000 m and 2 s, the range holds the events, in units of %i m',
  (unit) => {
    const { settings } = shot({ traces: 101, dx: 100, firstOffset: -5000 });
    const { panel, peaks, warnings } = panelOf({ ...settings, dx: 100 / unit, firstOffset: -5000 / unit });
    expectEvents(
      peaks,
      THREE.map(([time, speed, size]) => [time, speed / unit, size]),
    );
    expect((panel.count * panel.step * 1600) / unit).toBeCloseTo(1.25, 1);
    expect(warnings).toEqual([]);
    for (const { time, slowness, stack } of peaks) {
      const shown =
        panel.scale * panel.values[Math.round(slowness / panel.step) * 500 + Math.round(time / DT)];
      expect(Math.abs(shown / stack - 1)).toBeLessThan(0.15);
    }
  },
);

test('a transposed gather gives the same panel and events', () => {
  const { array, settings } = shot({ traces: 12, dx: 200 });
  const gather = fileOf(dense(12, 500, (trace, row) => [array.data[2 * (row + 500 * trace)], 0]));
  const [plain, transposed] = [settings, { ...settings, gather, transpose: true }].map(panelOf);
  expect(transposed.peaks).toEqual(plain.peaks);
  expect(transposed.panel.values.every((value, k) => value === plain.panel.values[k])).toBe(true);
});

test('events past the largest slowness leave no flanks in the list, and are counted', () => {
  const { peaks, warnings, doubt } = panelOf({ ...shot({}).settings, maxSlowness: 4e-4 });
  expectEvents(peaks, THREE.slice(2));
  expect([warnings, doubt]).toEqual([[expect.stringMatching(/^2 events .* 0.000625 lie past/)], undefined]);
});

test('two traces determine no event', () => {
  const { peaks, warnings } = panelOf(shot({ traces: 2, dx: 500 }).settings);
  expect([peaks, warnings]).toEqual([[], [expect.stringMatching(/fewer than three distances/)]]);
});
