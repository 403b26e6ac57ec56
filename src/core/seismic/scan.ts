// The velocity panel by plain summation in time, which the butterfly is timed against.
import { machine } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { type Gather, lineOf, type Lines } from './gather';

/** So many lines of the panel stay in the nearest cache beside a trace. */
const LINES_AT_ONCE = 6;

interface ScanArgs {
  readonly gather: Gather;
  /** Between the panel's slownesses, and the gather's samples between its times. */
  readonly dp: number;
  readonly step: number;
  readonly panel: Lines;
}

const scanLines = defineLoop(
  'seismic.scan',
  ({ gather: { traces, dt, dx, firstOffset }, dp, step, panel }: ScanArgs, chunk) => {
    const { loops } = machine();
    const end = Math.min(panel.count, (chunk + 1) * LINES_AT_ONCE);
    for (let line = chunk * LINES_AT_ONCE; line < end; line++) lineOf(panel, line).fill(0);
    for (let trace = 0; trace < traces.count; trace++)
      for (let line = chunk * LINES_AT_ONCE; line < end; line++) {
        const lag = ((line * dp * (firstOffset + trace * dx)) / dt) ** 2;
        // Later times would arrive after the record ends.
        const count = Math.min(
          panel.length,
          Math.ceil(Math.sqrt(Math.max(0, traces.length ** 2 - lag)) / step),
        );
        const from = traces.pointer + 4 * traces.stride * trace;
        loops.addAlongHyperbola(
          count,
          step,
          lag,
          traces.length,
          from,
          panel.pointer + 4 * panel.stride * line,
        );
      }
  },
);

/** Fills a panel, by straight lines between the gather's samples. It writes times in fours, so up to three past its length. */
export function scanInTime(gather: Gather, dp: number, panel: Lines, step = 1): Lines {
  const nanoseconds = LINES_AT_ONCE * panel.length * gather.traces.count;
  scanLines({ gather, dp, step, panel }, Math.ceil(panel.count / LINES_AT_ONCE), nanoseconds);
  return panel;
}
