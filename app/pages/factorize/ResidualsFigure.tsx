import type { ReactNode } from 'react';
import type { Preconditioner } from '../../../src/core/experiment/events';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Chart } from '../../plots/LineChart';
import { PRECONDITIONER_LOOKS } from '../../plots/looks';
import type { Run } from '../../state/runs';
import { useShownRun } from '../../state/shown-run';
import { Term } from '../../text/Term';
import { Tex } from '../../text/Tex';
import { iterationsText } from './Headline';

function chartOf({ report: { residuals, solves }, experiment }: Run): Chart {
  return {
    x: { label: 'iteration', type: 'count' },
    y: { label: 'relative residual', type: 'log' },
    rules: [{ axis: 'y', at: experiment.solveTol, label: '' }],
    series: (Object.keys(residuals) as Preconditioner[]).map((id) => {
      const look = PRECONDITIONER_LOOKS[id];
      const solve = solves[id];
      const label = solve
        ? `${look.label}: ${solve.outcome === 'converged' ? iterationsText(solve) : 'not converged'}`
        : look.label;
      return {
        ...look,
        label,
        points: residuals[id]?.map((residual, iteration) => [iteration, residual]) ?? [],
      };
    }),
  };
}

export function ResidualsFigure(): ReactNode {
  const { run, stale } = useShownRun('residuals', 'solves');
  return (
    <ChartFigure
      id="residuals"
      title="Conjugate gradients"
      stale={stale}
      chart={run && chartOf(run)}
      caption={
        <>
          Solving <Tex>{'\\dot K f = u'}</Tex> for a random signal, down to the dotted line. With{' '}
          <Term id="Gdot" /> each iteration gains several digits.
        </>
      }
    />
  );
}
