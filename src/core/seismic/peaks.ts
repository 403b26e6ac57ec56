// What is read off a velocity panel.
import { writeNpy } from '../formats/npy';
import type { Section, VelocityPanel } from './panel';

export interface PanelPeak {
  readonly time: number;
  readonly slowness: number;
  /** The sum over the traces. */
  readonly stack: number;
}

const MAX_PEAKS = 10;
/** Of the strongest. The flanks of a peak reach nearly half of it. */
const FAINTEST = 0.5;
/** Two peaks differ by more than this many periods of the highest frequency, somewhere along their hyperbolas. */
const APART = 3;

function* strongSummits(
  { length, count, values }: Section,
  least: number,
): Generator<[time: number, line: number, value: number]> {
  for (let at = 0; at < length * count; at++) {
    const size = Math.abs(values[at]);
    if (size > least && [-length, -1, 1, length].every((step) => !(Math.abs(values[at + step]) > size)))
      yield [at % length, Math.floor(at / length), values[at]];
  }
}

/** Where the panel focuses, strongest first. */
export function peaksOf({ dt, gather, panel, maxFrequency }: VelocityPanel): PanelPeak[] {
  const largest = panel.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const offsets = [gather.first, gather.first + gather.count * gather.step];
  const isApart = (a: PanelPeak, b: PanelPeak): boolean =>
    offsets.some(
      (h) =>
        Math.abs(Math.hypot(a.time, a.slowness * h) - Math.hypot(b.time, b.slowness * h)) >
        APART / maxFrequency,
    );
  const peaks: PanelPeak[] = [];
  for (const [time, line, value] of [...strongSummits(panel, FAINTEST * largest)].sort(
    (a, b) => Math.abs(b[2]) - Math.abs(a[2]),
  )) {
    const peak = { time: time * dt, slowness: line * panel.step, stack: value * panel.scale };
    if (peaks.length < MAX_PEAKS && peaks.every((other) => isApart(peak, other))) peaks.push(peak);
  }
  return peaks;
}

/** With a row for each time. */
export function panelFile({ length, count, values, scale }: Section): Uint8Array {
  return writeNpy(
    '<f8',
    [length, count],
    new Float64Array(values).map((value) => scale * value),
  );
}
