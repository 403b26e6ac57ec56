// The slownesses of a panel, where the settings leave them to the data.
import type { SeismicEvent } from './events';
import { farthestOffset, type Gather, madeReflections } from './gather';
import type { SeismicSettings } from './settings';

export interface Range {
  readonly maxSlowness: number;
  readonly slownesses: number;
}

/** A panel without events ends where the moveout at the last trace is this share of the record. */
const USUAL_SLOPE = 0.75;
/** It reaches this factor past the slowest event, and at least so many periods of moveout past each. */
const MARGIN = 1.25;
const PERIODS_PAST = 3;
const MAX_DOUBLINGS = 4;
const LINES = { least: 200, most: 2000, perPeriod: 4 };

function endFor(gather: Gather, settings: SeismicSettings, events: readonly SeismicEvent[]): number {
  const farthest = farthestOffset(gather);
  const usual = (USUAL_SLOPE * gather.traces.length * gather.dt) / farthest;
  if (!settings.gather) {
    // Whole doublings, so that the axis stays still under an event that is dragged.
    const slowest = Math.max(usual, ...madeReflections(settings).map(([, slowness]) => slowness));
    return usual * 2 ** Math.min(MAX_DOUBLINGS, Math.ceil(Math.log2(slowest / usual) - 1e-9));
  }
  const ends = events.map(({ time, slowness, frequency }) => {
    const later = Math.hypot(time, slowness * farthest) + PERIODS_PAST / frequency;
    return Math.max(MARGIN * slowness, Math.sqrt(later ** 2 - time ** 2) / farthest);
  });
  return ends.length > 0 ? Math.max(...ends) : usual;
}

export function rangeFor(gather: Gather, settings: SeismicSettings, events: readonly SeismicEvent[]): Range {
  const { traces, dt } = gather;
  const { maxSlowness = Number(endFor(gather, settings, events).toPrecision(2)) } = settings;
  const periodsAcross = events.map(
    ({ slowness, frequency }) =>
      frequency * maxSlowness * Math.min(farthestOffset(gather), (traces.length * dt) / slowness),
  );
  const lines = LINES.perPeriod * Math.max(0, ...periodsAcross);
  const needed = Math.min(LINES.most, 100 * Math.ceil(lines / 100));
  return { maxSlowness, slownesses: settings.slownesses ?? Math.max(traces.count, LINES.least, needed) };
}
