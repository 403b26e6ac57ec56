import { range } from 'd3';
import { type ReactNode, useState } from 'react';
import type { SeismicEvent } from '../../../src/core/seismic/events';
import type { VelocityPanel } from '../../../src/core/seismic/panel';
import { sectionRows } from '../../../src/core/seismic/panel-files';
import { MAX_EVENTS, type Reflection } from '../../../src/core/seismic/settings';
import { scientific } from '../../../src/core/units';
import { Figure } from '../../plots/parts/Figure';
import { type SectionHandle, type SectionPlace, SectionPlot } from '../../plots/SectionPlot';
import { EventTable } from './EventTable';

interface SeismicFiguresProps {
  readonly found?: VelocityPanel;
  readonly stale: boolean;
  /** Of the last whole run, and whether the panel is still that run's. */
  readonly peaks?: readonly SeismicEvent[];
  readonly isFinal: boolean;
  /** Of a made gather. */
  readonly reflections?: readonly Reflection[];
  readonly onReflections: (reflections: readonly Reflection[]) => void;
}

const CURVE_POINTS = 100;
/** Where an event's second handle is, as a share of the offsets. */
const FLANK = 0.6;
/** Of an event that is placed on the gather. */
const USUAL_SLOWNESS = 0.35;
const height = (width: number): number => Math.min(width + 20, 430);

export function SeismicFigures({
  found,
  stale,
  peaks,
  isFinal,
  reflections,
  onReflections,
}: SeismicFiguresProps): ReactNode {
  const [hovered, setHovered] = useState<SectionPlace>();
  const { first = 0, count = 0, step = 0 } = found?.gather ?? {};
  const flank = FLANK * count * step;
  const events = reflections ?? [];
  const units = (name: string, unit: string): string => (reflections ? `${name}, in ${unit}` : name);
  const rounded = ([time, slowness]: Reflection): Reflection => [
    Number(time.toFixed(3)),
    Number(slowness.toFixed(3)),
  ];
  const add = (event: Reflection): unknown =>
    reflections && events.length < MAX_EVENTS && onReflections([...events, rounded(event)]);
  const handlesAt = (
    placeOf: (event: Reflection) => SectionPlace,
    moved: (event: Reflection, to: SectionPlace) => Reflection,
  ): SectionHandle[] =>
    events.map((event, k) => ({
      at: placeOf(event),
      label: `Event ${k + 1}, at ${event[0]} s and ${event[1]} s/km`,
      onMove: (to) => onReflections(events.with(k, rounded(moved(event, to)))),
      onRemove: () => onReflections(events.toSpliced(k, 1)),
    }));
  const hyperbola =
    hovered &&
    range(CURVE_POINTS + 1).map((k): SectionPlace => {
      const offset = first + (k * count * step) / CURVE_POINTS;
      return [offset, Math.hypot(hovered[1], hovered[0] * offset)];
    });
  const byTime = peaks?.toSorted((a, b) => a.time - b.time);
  const common = { stale, height, placeholder: 'Summing along hyperbolas…' };
  return (
    <>
      <Figure
        {...common}
        id="gather"
        title="The gather"
        data={() =>
          found ? sectionRows(found.gather, found.dt, units('time', 's'), units('offset', 'km')) : []
        }
        caption={`Each column is what one receiver heard. An echo reaches the far ones later, along a hyperbola.${reflections ? ' Drag a ring to move or bend an event, or click to add one.' : ''}`}
      >
        {found &&
          ((size) => (
            <SectionPlot
              {...size}
              section={found.gather}
              dt={found.dt}
              labels={[units('offset h', 'km'), units('time', 's'), 'trace']}
              curve={hyperbola}
              handles={[
                ...handlesAt(
                  ([time, slowness]) => [flank / 12, Math.hypot(time, (slowness * flank) / 12)],
                  ([, slowness], [, time]) => [time, slowness],
                ),
                ...handlesAt(
                  ([time, slowness]) => [flank, Math.hypot(time, slowness * flank)],
                  ([time], [, arrival]) => [time, Math.sqrt(Math.max(0, arrival ** 2 - time ** 2)) / flank],
                ),
              ]}
              onPlace={([offset, arrival]) => {
                const slowness = Math.min(USUAL_SLOWNESS, (0.9 * arrival) / (offset || 1));
                add([Math.sqrt(arrival ** 2 - (slowness * offset) ** 2), slowness]);
              }}
            />
          ))}
      </Figure>
      <Figure
        {...common}
        id="panel"
        title="The velocity panel"
        data={() =>
          found ? sectionRows(found.panel, found.dt, units('time', 's'), units('slowness', 's/km')) : []
        }
        caption={`Each point is the sum along one hyperbola: point at it to see which. Where that follows an echo, the sum comes to a focus.${reflections ? ' A double click on a ring removes its event.' : ''}`}
      >
        {found &&
          ((size) => (
            <SectionPlot
              {...size}
              section={found.panel}
              dt={found.dt}
              labels={[units('slowness p', 's/km'), units('time τ', 's'), 'sum']}
              note={
                hovered &&
                `τ = ${scientific(hovered[1], 3)}, p = ${scientific(hovered[0], 3)}: velocity ${hovered[0] ? scientific(1 / hovered[0], 3) : '∞'}`
              }
              handles={handlesAt(
                ([time, slowness]) => [slowness, time],
                (_, [slowness, time]) => [time, slowness],
              )}
              marks={isFinal ? byTime?.map(({ slowness, time }) => [slowness, time]) : []}
              onHover={setHovered}
              onPlace={([slowness, time]) => add([time, slowness])}
            />
          ))}
      </Figure>
      <EventTable events={byTime} stale={!isFinal} isMade={reflections !== undefined} onHover={setHovered} />
    </>
  );
}
