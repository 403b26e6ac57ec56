import type { ReactNode } from 'react';
import { writeCsv } from '../../../src/core/formats/csv';
import type { SeismicEvent } from '../../../src/core/seismic/events';
import { eventRows } from '../../../src/core/seismic/panel-files';
import { scientific } from '../../../src/core/units';
import { DataTable } from '../../plots/parts/DataTable';
import { DownloadMenu } from '../../plots/parts/DownloadMenu';
import type { SectionPlace } from '../../plots/SectionPlot';

interface EventTableProps {
  /** Nothing, until they have been sought. */
  readonly events?: readonly SeismicEvent[];
  readonly stale: boolean;
  /** A made gather is in seconds and kilometres. */
  readonly isMade: boolean;
  readonly onHover: (place: SectionPlace | undefined) => void;
}

const TITLE = 'The events';
/** Above this, the noise is only what the fit leaves. */
const CLEAN = 1000;

const COLUMNS: readonly (readonly [name: string, unit: string, textOf: (event: SeismicEvent) => string])[] = [
  ['Time τ', 's', ({ time }) => scientific(time, 4)],
  ['Velocity', 'km/s', ({ slowness }) => (slowness ? scientific(1 / slowness, 4) : '∞')],
  ['Slowness p', 's/km', ({ slowness }) => scientific(slowness, 4)],
  ['Amplitude', '', ({ amplitude }) => scientific(amplitude, 2)],
  ['Frequency', 'Hz', ({ frequency }) => scientific(frequency, 2)],
  ['Traces', '', ({ traces }) => String(traces)],
  ['Signal to noise', '', ({ signalToNoise: ratio }) => (ratio > CLEAN ? `over ${CLEAN}` : ratio.toFixed(0))],
];

export function EventTable({ events, stale, isMade, onHover }: EventTableProps): ReactNode {
  return (
    <div className="figure wide" data-figure="events" data-stale={stale}>
      <div className="figure-head">
        <h3>{TITLE}</h3>
        {events && (
          <DownloadMenu name="events" title={TITLE} downloads={{ csv: () => writeCsv(eventRows(events)) }} />
        )}
      </div>
      <DataTable
        id="events"
        label={TITLE}
        columns={[
          { heading: 'Event', cell: (_, k) => k + 1 },
          ...COLUMNS.map(([name, unit, cell]) => ({
            heading: isMade && unit ? `${name}, in ${unit}` : name,
            cell,
          })),
        ]}
        rows={events ?? []}
        rowAttributes={({ slowness, time }) => ({
          onPointerEnter: () => onHover([slowness, time]),
          onPointerLeave: () => onHover(undefined),
        })}
      />
      <p className="hint">
        {events?.length === 0
          ? `No event stands out.${isMade ? '' : ' Check the offset of the first trace, and that time runs down the gather.'}`
          : 'These are read from the traces, and numbered in the panel by their time. Point at a row to see its hyperbola. The amplitude is the mean over the traces that hold the event.'}
      </p>
    </div>
  );
}
