import { range } from 'd3';
import { polyline } from './geometry';

/** The corners of one sector of a shape, as angles from the top in turns, and radii. */
type Sector = readonly (readonly [turns: number, radius: number])[];

const arm = (count: number, halfAngle: number): Sector => [
  [-halfAngle, 1],
  [halfAngle, 1],
  [0.5 / count, Math.sin(2 * Math.PI * halfAngle) / Math.sin(Math.PI / count)],
];

/** How often each repeats its sector, and a size that gives it an area near 1. */
const SHAPES = {
  circle: { count: 16, size: 0.57, sector: [[0, 1]] },
  square: { count: 4, size: 0.71, sector: [[1 / 8, 1]] },
  triangle: { count: 3, size: 0.88, sector: [[0, 1]] },
  diamond: {
    count: 2,
    size: 0.93,
    sector: [
      [0, 1],
      [1 / 4, 0.58],
    ],
  },
  cross: { count: 4, size: 0.71, sector: arm(4, 0.051) },
  star: {
    count: 5,
    size: 0.94,
    sector: [
      [0, 1],
      [1 / 10, 0.38],
    ],
  },
  wye: { count: 3, size: 0.74, sector: arm(3, 0.059) },
  nabla: { count: 3, size: 0.88, sector: [[1 / 2, 1]] },
} satisfies Record<string, { count: number; size: number; sector: Sector }>;

export type Marker = keyof typeof SHAPES;

export const MARKER_NAMES = Object.keys(SHAPES) as Marker[];

export function markerPath(marker: Marker, area = 30): string {
  const { count, size, sector } = SHAPES[marker];
  const corners = range(count).flatMap((k) =>
    sector.map(([turns, radius]) => {
      const angle = 2 * Math.PI * (turns + k / count);
      const length = radius * size * Math.sqrt(area);
      return [length * Math.sin(angle), -length * Math.cos(angle)];
    }),
  );
  return `${polyline(corners)}Z`;
}
