// A panel or a gather, and the events, as files.
import type { Rows } from '../formats/csv';
import { writeNpy } from '../formats/npy';
import { writeNpz } from '../formats/npz';
import type { SeismicEvent } from './events';
import type { Section, VelocityPanel } from './panel';

/** Without the last digits that a product adds. */
function evenlySpaced(count: number, first: number, step: number): Float64Array {
  const largest = Math.max(Math.abs(first), Math.abs(first + count * step));
  return new Float64Array(count).map((_, k) => {
    const value = first + k * step;
    return Math.abs(value) < 1e-13 * largest ? 0 : Number(value.toPrecision(13));
  });
}

export function timesOf({ length }: Section, dt: number): Float64Array {
  return evenlySpaced(length, 0, dt);
}

/** The slownesses of a panel, or the offsets of a gather. */
export function placesOf({ count, first, step }: Section): Float64Array {
  return evenlySpaced(count, first, step);
}

/** With a row for each time. */
export function panelAsNpy({ panel: { length, count, values, scale } }: VelocityPanel): Uint8Array {
  return writeNpy(
    '<f8',
    [length, count],
    new Float64Array(values).map((value) => scale * value),
  );
}

export function panelAsNpz(found: VelocityPanel): Uint8Array {
  const axis = (values: Float64Array): Uint8Array => writeNpy('<f8', [values.length], values);
  const arrays = {
    'panel.npy': panelAsNpy(found),
    'time.npy': axis(timesOf(found.panel, found.dt)),
    'slowness.npy': axis(placesOf(found.panel)),
  };
  return writeNpz(arrays);
}

/** The first column holds the times, and the header the place of each line. */
export function sectionRows(section: Section, dt: number, timeName: string, placeName: string): Rows {
  const { length, count, values, scale } = section;
  return [
    [`${timeName} \\ ${placeName}`, ...placesOf(section)],
    ...Array.from(timesOf(section, dt), (time, k) => [
      time,
      ...Array.from({ length: count }, (_, line) => scale * values[line * length + k]),
    ]),
  ];
}

export function eventRows(events: readonly SeismicEvent[]): Rows {
  return [
    ['time', 'slowness', 'velocity', 'amplitude', 'traces', 'stack', 'frequency', 'signal to noise'],
    ...events.map(({ time, slowness, amplitude, traces, stack, frequency, signalToNoise }) => [
      ...[time, slowness, slowness ? 1 / slowness : undefined],
      ...[amplitude, traces, stack, frequency, signalToNoise],
    ]),
  ];
}
