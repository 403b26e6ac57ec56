// Sums along hyperbolas, taken plainly in time.
import { realScratch } from '../linalg/arithmetic';
import { doublesAt, machine, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { type Gather, lineOf, type Lines } from './gather';

/** So many lines of the panel stay in the nearest cache beside a trace. */
const LINES_AT_ONCE = 6;

interface ScanArgs {
  readonly gather: Gather;
  /** One for each line of the panel. */
  readonly slownesses: Pointer;
  /** The gather's samples between the panel's times. */
  readonly step: number;
  readonly panel: Lines;
}

const scanLines = defineLoop(
  'seismic.scan',
  ({ gather: { traces, dt, dx, firstOffset }, slownesses, step, panel }: ScanArgs, chunk) => {
    const { loops } = machine();
    const slownessOf = doublesAt(slownesses, panel.count);
    const end = Math.min(panel.count, (chunk + 1) * LINES_AT_ONCE);
    for (let line = chunk * LINES_AT_ONCE; line < end; line++) lineOf(panel, line).fill(0);
    for (let trace = 0; trace < traces.count; trace++)
      for (let line = chunk * LINES_AT_ONCE; line < end; line++) {
        const lag = ((slownessOf[line] * (firstOffset + trace * dx)) / dt) ** 2;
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
export function scanInTime(
  gather: Gather,
  slownessOf: (line: number) => number,
  panel: Lines,
  step = 1,
): Lines {
  const slownesses = realScratch(panel.count);
  for (let line = 0; line < panel.count; line++) slownesses[line] = slownessOf(line);
  const nanoseconds = LINES_AT_ONCE * panel.length * gather.traces.count;
  scanLines(
    { gather, slownesses: slownesses.byteOffset, step, panel },
    Math.ceil(panel.count / LINES_AT_ONCE),
    nanoseconds,
  );
  return panel;
}
