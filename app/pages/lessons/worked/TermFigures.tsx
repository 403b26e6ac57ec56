// Approximations with as many terms as the reader asks for: by nodes, and by a block's own columns.

import type { ReactNode } from 'react';
import { ViewChoice, ViewSlider } from '../../../controls/view-controls';
import { interpolatedBlock, interpolatedRow } from './numerics/interpolant';
import { skeletonColumns } from './numerics/no-formula';
import { tipErrors } from './numerics/plane';
import { BoxErrors } from './BoxErrors';
import { ChartFigure } from '../../../plots/ChartFigure';
import { Figure } from '../../../plots/parts/Figure';
import { clamp } from '../../../plots/parts/geometry';
import { useView } from '../../../state/experiment-store';
import { EquationFigure } from './EquationFigure';
import { useWorked } from './useWorked';

const USUAL_TERMS = 4;
const MIN_TERMS = 2;
const MAX_TERMS = 12;

function useTerms(name: string): [terms: number, slider: ReactNode] {
  const terms = clamp(useView('keep') ?? USUAL_TERMS, MIN_TERMS, MAX_TERMS);
  return [terms, <ViewSlider view="keep" name={name} value={terms} range={[MIN_TERMS, MAX_TERMS]} />];
}

export function InterpolantFigure(): ReactNode {
  const [order, slider] = useTerms('nodes');
  const { value: row, fresh } = useWorked(interpolatedRow, order);
  return (
    <ChartFigure
      id="interpolant"
      title="One row of a block, and its interpolant"
      caption="No polynomial of low degree follows the entries, but one follows their smooth part."
      placeholder="Computing…"
      controls={slider}
      readings={fresh && { order }}
      chart={
        row && {
          x: {
            label: 'frequency ξ',
            type: 'linear',
            domain: [row.smooth[0][0], row.smooth[row.smooth.length - 1][0]],
          },
          y: { label: 'real part', type: 'linear', domain: [-1.2, 1.2] },
          series: [
            { label: 'entries', colour: 'var(--faint)', thin: true, points: row.entries },
            { label: 'smooth part', colour: 'var(--ink)', points: row.smooth },
            { label: 'polynomial', colour: 'var(--accent)', dash: '7 4', points: row.polynomial },
            { label: 'nodes', colour: 'var(--col)', marker: 'star', scattered: true, points: row.nodes },
          ],
        }
      }
    />
  );
}

export function InterpolatedBlockFigure(): ReactNode {
  const [order, slider] = useTerms('nodes');
  const { value, fresh } = useWorked(interpolatedBlock, order);
  return (
    <EquationFigure
      id="interpolated-block"
      title="The whole block, interpolated"
      caption="Each node adds one column to the first factor, and one row to the second."
      controls={slider}
      readings={fresh?.readings}
      equation={value?.equation}
    />
  );
}

export function SkeletonColumnsFigure(): ReactNode {
  const [count, slider] = useTerms('columns');
  const { value, fresh } = useWorked(skeletonColumns, count);
  return (
    <EquationFigure
      id="skeleton-columns"
      title="A block from its own columns"
      caption="The outlined columns are the skeleton. T says how much of each goes into every other column."
      controls={slider}
      readings={fresh?.readings}
      equation={value?.equation}
    />
  );
}

export function TipFigure(): ReactNode {
  const [order, slider] = useTerms('nodes a side');
  const partition = useView('partition') === 'coronas' ? 'coronas' : 'squares';
  const { value: errors, fresh } = useWorked(tipErrors, order, partition === 'coronas');
  return (
    <Figure
      id="tip"
      title="Where interpolation fails"
      caption="With more nodes every box gains digits, except those that touch the tip."
      height={(width) => Math.min(width + 56, 400)}
      placeholder="Computing…"
      readings={
        fresh && {
          order,
          nodes: order ** 2,
          points: Math.max(...fresh.boxes.map(({ side }) => side)) ** 2,
          worst: Math.max(...fresh.boxes.map(({ error = 0 }) => error)),
        }
      }
      data={() => [
        ['first ξ₁', 'first ξ₂', 'side', 'error'],
        ...(errors?.boxes.map(({ corner, side, error }) => [...corner, side, error]) ?? []),
      ]}
      controls={
        <>
          {slider}
          <ViewChoice
            view="partition"
            label="Partition"
            value={partition}
            options={{ squares: 'Squares', coronas: 'Coronas' }}
          />
        </>
      }
    >
      {errors && ((size) => <BoxErrors {...size} errors={errors} />)}
    </Figure>
  );
}
