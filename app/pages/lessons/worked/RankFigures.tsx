// Ranks of single blocks: by their shape, and on a line beside those in the plane.

import type { ReactNode } from 'react';
import { ViewSlider } from '../../../controls/view-controls';
import { ranksByShape } from './numerics/block-ranks';
import { lineAndPlane } from './numerics/plane';
import { ChartFigure } from '../../../plots/ChartFigure';
import type { Point } from '../../../plots/LineChart';
import { useView } from '../../../state/experiment-store';
import { useWorked } from './useWorked';

const SMALL = 128;
const LARGE = 1024;
const MAX_DOUBLINGS = 3;

export function ShapesFigure(): ReactNode {
  const doublings = Math.min(useView('shift') ?? 2, MAX_DOUBLINGS);
  const small = useWorked(ranksByShape, SMALL, SMALL * 2 ** doublings);
  const large = useWorked(ranksByShape, LARGE, LARGE * 2 ** doublings);
  const pointsOf = (blocks: typeof small.value = []): Point[] => blocks.map(({ rows, rank }) => [rows, rank]);
  const highest = (blocks: typeof small.value = []): number => Math.max(...blocks.map(({ rank }) => rank));
  return (
    <ChartFigure
      id="shapes"
      title="Blocks of one area, from wide to tall"
      caption="Only a short side lowers the rank. The level part hardly depends on N."
      placeholder="Computing…"
      readings={
        small.fresh &&
        large.fresh && {
          multiple: 2 ** doublings,
          small: highest(small.fresh),
          large: highest(large.fresh),
          thinnest: small.fresh[0].rank,
          rows: small.fresh[0].rows,
        }
      }
      chart={
        large.value && {
          x: {
            label: `rows of a block of ${2 ** doublings > 1 ? 2 ** doublings : ''}N entries`,
            type: 'size',
          },
          y: { label: 'rank at 10⁻⁶', type: 'count', domain: [0, 20] },
          series: [
            {
              label: `N = ${LARGE}`,
              colour: 'var(--accent)',
              marker: 'circle',
              points: pointsOf(large.value),
            },
            {
              label: `N = ${SMALL}`,
              colour: 'var(--middle)',
              marker: 'diamond',
              dash: '5 3',
              points: pointsOf(small.value),
            },
          ],
        }
      }
      controls={
        <ViewSlider view="shift" name="doublings of the area" value={doublings} range={[0, MAX_DOUBLINGS]} />
      }
    />
  );
}

const MAX_DIGITS = 10;

export function PlaneRanksFigure(): ReactNode {
  const digits = Math.max(1, Math.min(useView('keep') ?? 6, MAX_DIGITS));
  const tol = Number(`1e-${digits}`);
  const { value: values } = useWorked(lineAndPlane);
  const rankOf = (shares: number[]): number => shares.filter((share) => share > tol).length;
  const pointsOf = (shares: number[]): Point[] => shares.map((share, k) => [k + 1, share]);
  return (
    <ChartFigure
      id="plane-ranks"
      title="A block of 64 × 64 entries, on a line and in the plane"
      caption="The rank is the number of singular values above the dotted line."
      placeholder="Computing…"
      readings={values && { tol, line: rankOf(values.line), plane: rankOf(values.plane) }}
      chart={
        values && {
          x: { label: 'index', type: 'count' },
          y: { label: 'singular value', type: 'log' },
          rules: [{ axis: 'y', at: tol, label: 'tolerance' }],
          series: [
            {
              label: `line: rank ${rankOf(values.line)}`,
              colour: 'var(--accent)',
              marker: 'circle',
              scattered: true,
              points: pointsOf(values.line),
            },
            {
              label: `plane: rank ${rankOf(values.plane)}`,
              colour: 'var(--middle)',
              marker: 'diamond',
              scattered: true,
              points: pointsOf(values.plane),
            },
          ],
        }
      }
      controls={<ViewSlider view="keep" name="digits" value={digits} range={[1, MAX_DIGITS]} />}
    />
  );
}
