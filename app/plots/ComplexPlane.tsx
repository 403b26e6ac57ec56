import type { ReactNode } from 'react';
import type { Complex } from '../../src/core/linalg/matrix';
import { Axes, axisOf } from './parts/Axes';
import type { Size } from './parts/geometry';
import { layOutLegend, Legend, type Look, markerPath } from './parts/Legend';
import { Readout } from './parts/Readout';
import { useNearest } from './parts/useNearest';

export interface Cloud extends Look {
  readonly values: readonly Complex[];
}

function complexText([re, im]: Complex): string {
  return `${re.toPrecision(7)} ${im < 0 ? '−' : '+'} ${Math.abs(im).toPrecision(3)}i`.replaceAll('-', '−');
}

/** Points in the complex plane, on equal axes, with the unit circle. */
export function ComplexPlane({
  clouds,
  label,
  ...size
}: Size & { clouds: readonly Cloud[]; label: string }): ReactNode {
  const legend = layOutLegend(clouds, size.width < 420 ? 8 : 54, size.width);
  const area = {
    x: 54,
    y: legend.height,
    width: size.width - 54 - 22,
    height: size.height - legend.height - 40,
  };
  const radius =
    1.12 * Math.max(1, ...clouds.flatMap(({ values }) => values.map((value) => Math.hypot(...value))));
  const unit = Math.min(area.width, area.height) / (2 * radius);
  const [xReach, yReach] = [area.width / (2 * unit), area.height / (2 * unit)];
  const x = axisOf(
    { label: 'real part', type: 'linear', domain: [-xReach, xReach] },
    [],
    [area.x, area.x + area.width],
    56,
  );
  const y = axisOf(
    { label: 'imaginary part', type: 'linear', domain: [-yReach, yReach] },
    [],
    [area.y + area.height, area.y],
    48,
  );
  const spots = clouds.flatMap((cloud) =>
    cloud.values.map((value) => ({ x: x.scale(value[0]), y: y.scale(value[1]), value, cloud })),
  );
  const [spot, handlers] = useNearest(spots);

  return (
    <svg {...size} {...handlers} role="img" aria-label={label}>
      <Legend {...legend} />
      <Axes x={x} y={y} area={area} />
      <circle cx={x.scale(0)} cy={y.scale(0)} r={unit} className="rule" />
      {clouds.map(({ label: name, colour, marker = 'circle', values }, k) => (
        <g key={name} fill={colour} data-series={name} data-points={values.length}>
          {spots
            .filter(({ cloud }) => cloud.label === name)
            .map((at, i) => (
              <path
                key={i}
                d={markerPath(marker, k === 0 ? 16 : 56)}
                transform={`translate(${at.x},${at.y})`}
                opacity={0.8}
              />
            ))}
        </g>
      ))}
      {spot && (
        <>
          <circle cx={spot.x} cy={spot.y} r={6} className="ring" />
          <Readout x={spot.x} y={spot.y} within={size} lines={[spot.cloud.label, complexText(spot.value)]} />
        </>
      )}
    </svg>
  );
}
