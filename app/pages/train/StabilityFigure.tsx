import type { ReactNode } from 'react';
import type { Basis } from '../../../src/core/learning/polynomial-factors';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Point } from '../../plots/LineChart';
import { type Trainer, useFinished } from './useTrainer';

const ROUNDING = 1e-16;

export function StabilityFigure({ trainer }: { trainer: Trainer }): ReactNode {
  const stability = useFinished(trainer, 'stability', {});
  const errors = (basis: Basis): Point[] =>
    stability?.map((own) => [own.size, Math.max(ROUNDING, own[basis])]) ?? [];
  return (
    <ChartFigure
      id="stability"
      title="Where the construction loses its digits"
      height={320}
      placeholder="Appears when training has ended."
      chart={
        stability && {
          x: { label: 'N', type: 'size' },
          y: { label: 'relative error of the worst column', type: 'log' },
          series: [
            {
              label: 'in powers of x, as in the paper',
              colour: 'var(--cg)',
              marker: 'square',
              dash: '6 3',
              points: errors('powers'),
            },
            {
              label: 'in Chebyshev polynomials, as constructed here',
              colour: 'var(--accent)',
              marker: 'circle',
              points: errors('chebyshev'),
            },
          ],
          rules: [{ axis: 'x', at: trainer.settings.n, label: 'your N' }],
        }
      }
      caption="Both are exact but for rounding. At an error of 1, no digit is right. The second holds as long as the family’s values are of one size all over [−1, 1]. Nine columns are compared with the recurrence itself."
    />
  );
}
