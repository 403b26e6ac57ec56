import { type PointerEvent, type ReactNode, useCallback, useState } from 'react';
import { scientific } from '../../src/core/units';
import { Axes, type Axis, axisOf } from './parts/Axes';
import { clamp, pointerIn, type Rect, type Size } from './parts/geometry';
import { layOutLegend, Legend } from './parts/Legend';
import { type Paint, Raster } from './parts/Raster';
import { Readout } from './parts/Readout';

export interface Dots {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

/** Values at evenly spaced times. */
export interface Curve {
  readonly start: number;
  readonly step: number;
  readonly values: Float64Array;
}

export type Stretch = readonly [from: number, to: number];

interface SamplesPlotProps extends Size {
  readonly samples: Dots;
  readonly fit?: Curve;
  readonly fitLabel?: string;
  readonly timeLabel: string;
  readonly valueLabel: string;
  /** By default, that of the samples. */
  readonly span?: Stretch;
  readonly gap?: Stretch;
  /** Hears of a drag across the plot, and of a click with nothing. */
  readonly onGap?: (gap: Stretch | undefined) => void;
}

const LEAST_DRAG_PIXELS = 4;

function extentOf(values: ArrayLike<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < values.length; k++) {
    low = Math.min(low, values[k]);
    high = Math.max(high, values[k]);
  }
  return low < high ? [low, high] : [low - 1, low + 1];
}

/** Its ticks give the whole value, which a year or a time stamp is known by. */
function timeAxis(label: string, domain: Stretch, area: Rect): Axis {
  const digits = Math.max(...domain.map((end) => String(Math.round(end)).length));
  const axis = axisOf({ label, type: 'linear', domain }, [], [area.x, area.x + area.width], 40 + 8 * digits);
  return { ...axis, ticks: axis.ticks.map(([value, text]) => [value, text.replaceAll(',', '')]) };
}

/** Samples as dots and a fitted curve, on a canvas, as there may be very many. */
export function SamplesPlot({
  samples,
  fit,
  fitLabel = 'fit',
  timeLabel,
  valueLabel,
  span,
  gap,
  onGap,
  ...size
}: SamplesPlotProps): ReactNode {
  const styles = [
    { label: 'samples', colour: 'var(--ink)', marker: 'circle', scattered: true } as const,
    { label: fitLabel, colour: 'var(--accent)' },
  ];
  const legend = layOutLegend(fit ? styles : [], 54, size.width);
  const area = { x: 54, y: legend.height, width: size.width - 76, height: size.height - legend.height - 40 };
  const x = timeAxis(timeLabel, span ?? extentOf(samples.times), area);
  const y = axisOf(
    { label: valueLabel, type: 'linear' },
    extentOf(samples.values),
    [area.y + area.height, area.y],
    36,
  );
  const [first, last] = x.scale.domain();
  const [low, high] = y.scale.domain();

  const paintDots = useCallback<Paint>(
    (context, width, height) => {
      const { times, values } = samples;
      const side = (times.length > 5000 ? 1 : times.length > 300 ? 1.6 : 3) * devicePixelRatio;
      context.globalAlpha = times.length > 5000 ? 0.35 : 0.85;
      for (let k = 0; k < times.length; k++)
        context.fillRect(
          (width * (times[k] - first)) / (last - first) - side / 2,
          (height * (high - values[k])) / (high - low) - side / 2,
          side,
          side,
        );
    },
    [samples, first, last, low, high],
  );
  const paintFit = useCallback<Paint>(
    (context, width, height) => {
      if (!fit) return;
      context.beginPath();
      fit.values.forEach((value, k) =>
        context.lineTo(
          (width * (fit.start + k * fit.step - first)) / (last - first),
          height * clamp((high - value) / (high - low), -9, 9),
        ),
      );
      Object.assign(context, {
        strokeStyle: context.fillStyle,
        lineWidth: 1.1 * devicePixelRatio,
        lineJoin: 'bevel',
      });
      context.stroke();
    },
    [fit, first, last, low, high],
  );

  const [pointer, setPointer] = useState<{ at: number; down?: number }>();
  const pixelOf = (event: PointerEvent): number => clamp(pointerIn(event)[0], area.x, area.x + area.width);
  const timeAt = (pixel: number): number => {
    const step = 10 ** Math.floor(Math.log10((last - first) / area.width));
    return Number((step * Math.round(x.scale.invert(pixel) / step)).toPrecision(15));
  };
  const dragged: Stretch | undefined =
    pointer?.down !== undefined && Math.abs(pointer.at - pointer.down) >= LEAST_DRAG_PIXELS
      ? [timeAt(Math.min(pointer.at, pointer.down)), timeAt(Math.max(pointer.at, pointer.down))]
      : undefined;
  const [left, right] =
    (dragged ?? gap)?.map((time) => clamp(x.scale(time), area.x, area.x + area.width)) ?? [];
  let nearest = -1;
  if (pointer && !dragged) {
    const time = x.scale.invert(pointer.at);
    for (let k = 0; k < samples.times.length; k++)
      if (nearest < 0 || Math.abs(samples.times[k] - time) < Math.abs(samples.times[nearest] - time))
        nearest = k;
  }
  const spot =
    nearest < 0 ? undefined : { x: x.scale(samples.times[nearest]), y: y.scale(samples.values[nearest]) };

  return (
    <svg
      {...size}
      role="img"
      aria-label={`${valueLabel} against ${timeLabel}`}
      className={onGap && 'drawable scrolls-down'}
      onPointerDown={(event) => {
        if (onGap) event.currentTarget.setPointerCapture(event.pointerId);
        setPointer({ at: pixelOf(event), down: onGap && pixelOf(event) });
      }}
      onPointerMove={(event) => setPointer({ ...pointer, at: pixelOf(event) })}
      onPointerUp={() => {
        if (pointer?.down !== undefined) onGap?.(dragged);
        setPointer(undefined);
      }}
      onPointerLeave={() => setPointer(undefined)}
    >
      <rect {...size} fill="transparent" />
      <Legend {...legend} />
      <Axes x={x} y={y} area={area} />
      <Raster {...area} paint={paintFit} colour="var(--accent)" />
      <Raster {...area} paint={paintDots} colour="var(--ink)" />
      {right > left && (
        <g data-part="gap">
          <rect {...area} x={left} width={right - left} fill="var(--col)" opacity={0.2} />
          <text x={(left + right) / 2} y={area.y + 14} textAnchor="middle" className="halo">
            gap
          </text>
        </g>
      )}
      {spot && (
        <>
          <circle cx={spot.x} cy={spot.y} r={5} className="ring" />
          <Readout
            at={spot}
            within={size}
            lines={[
              `${timeLabel}: ${timeAt(spot.x)}`,
              `${valueLabel}: ${scientific(samples.values[nearest], 4)}`,
            ]}
          />
        </>
      )}
    </svg>
  );
}
