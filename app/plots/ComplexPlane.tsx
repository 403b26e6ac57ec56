import { scaleLinear } from 'd3';
import { type ReactNode, useId } from 'react';
import type { Complex } from '../../src/core/linalg/matrix';
import { scientific } from '../../src/core/units';
import { Axes, type Axis, axisOf } from './parts/Axes';
import { layOutLegend, Legend, type SeriesStyle } from './parts/Legend';
import { Readout } from './parts/Readout';
import type { Size } from './parts/geometry';
import { markerPath } from './parts/markers';
import { useNearest } from './parts/useNearest';
import { useZoom, type Zoom } from './parts/useZoom';

export interface Cloud extends SeriesStyle {
  readonly values: readonly Complex[];
}

function complexText([re, im]: Complex): string {
  return `${re.toPrecision(7)} ${im < 0 ? '−' : '+'} ${Math.abs(im).toPrecision(3)}i`.replaceAll('-', '−');
}

interface ComplexPlaneProps extends Size {
  readonly clouds: readonly Cloud[];
  readonly label: string;
  /** Its centre is the conjugate of the point in the middle, as screens count downwards. */
  readonly zoom: Zoom;
  readonly onZoom: (zoom: Zoom) => void;
  /** Half the side that is shown at first. By default all the points fit. */
  readonly reach?: number;
}

const MAX_ZOOM = 1e13;

/** Close up, ticks count in a power of ten from a round number nearby. */
function closeAxis(
  label: string,
  centre: number,
  reach: number,
  pixels: [number, number],
  spacing: number,
): Axis {
  const unit = reach < 0.02 ? 10 ** Math.floor(Math.log10(reach)) : 1;
  const origin = unit < 1 ? Number((100 * unit * Math.round(centre / (100 * unit))).toPrecision(14)) : 0;
  const moved = origin ? `${label} ${origin < 0 ? '+' : '−'} ${Math.abs(origin)}` : label;
  const domain = [(centre - origin - reach) / unit, (centre - origin + reach) / unit] as const;
  const axis = axisOf(
    { label: unit < 1 ? `${moved}, in ${scientific(unit)}` : label, type: 'linear', domain },
    [],
    pixels,
    spacing,
  );
  return {
    ...axis,
    scale: scaleLinear([centre - reach, centre + reach], pixels),
    ticks: axis.ticks.map(([value, text]) => [origin + unit * value, text]),
  };
}

/** Points in the complex plane, on equal axes, with the unit circle. */
export function ComplexPlane({ clouds, label, zoom, onZoom, reach, ...size }: ComplexPlaneProps): ReactNode {
  const clip = useId();
  const legend = layOutLegend(clouds, size.width < 420 ? 8 : 54, size.width);
  const area = {
    x: 54,
    y: legend.height,
    width: size.width - 54 - 22,
    height: size.height - legend.height - 40,
  };
  const radius =
    reach ??
    1.12 * Math.max(1, ...clouds.flatMap(({ values }) => values.map((value) => Math.hypot(...value))));
  const fit = Math.min(area.width, area.height) / (2 * radius);
  const unit = fit * zoom[0];
  const x = closeAxis('real part', zoom[1], area.width / (2 * unit), [area.x, area.x + area.width], 56);
  const y = closeAxis(
    'imaginary part',
    -zoom[2],
    area.height / (2 * unit),
    [area.y + area.height, area.y],
    48,
  );
  const zooming = useZoom({
    width: 2 * area.x + area.width,
    height: 2 * area.y + area.height,
    zoom,
    unit: [fit, fit],
    maxScale: MAX_ZOOM,
    onZoom,
  });
  const spots = clouds
    .flatMap((cloud) =>
      cloud.values.map((value) => ({ x: x.scale(value[0]), y: y.scale(value[1]), value, cloud })),
    )
    .filter(
      (at) => at.x >= area.x && at.x <= area.x + area.width && at.y >= area.y && at.y <= area.y + area.height,
    );
  const [spot, handlers] = useNearest(spots);

  return (
    <svg {...size} {...handlers} {...zooming} role="img" aria-label={label}>
      <Legend {...legend} />
      <Axes x={x} y={y} area={area} />
      <clipPath id={clip}>
        <rect {...area} />
      </clipPath>
      {zoom[0] < 50 && (
        <circle cx={x.scale(0)} cy={y.scale(0)} r={unit} className="rule" clipPath={`url(#${clip})`} />
      )}
      {clouds.map(({ label: name, colour, marker = 'circle', values }, k) => (
        <g key={name} fill={colour} data-series={name} data-points={values.length}>
          {spots
            .filter(({ cloud }) => cloud.label === name)
            .map((at, i) => (
              <path
                key={i}
                d={markerPath(marker, k === 0 || zoom[0] > 50 ? 16 : 56)}
                transform={`translate(${at.x},${at.y})`}
                opacity={0.8}
              />
            ))}
        </g>
      ))}
      {spot && (
        <>
          <circle cx={spot.x} cy={spot.y} r={6} className="ring" />
          <Readout at={spot} within={size} lines={[spot.cloud.label, complexText(spot.value)]} />
        </>
      )}
    </svg>
  );
}
