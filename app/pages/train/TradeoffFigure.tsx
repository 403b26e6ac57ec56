import type { ReactNode } from 'react';
import type { Tradeoff } from '../../../src/core/learning/tradeoff';
import type { Training } from '../../../src/core/learning/training';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Series } from '../../plots/LineChart';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { RIVALS } from './ModelFigures';
import { type Trained, useFinished } from './useTrainer';

/** Errors come from differences of squares, so smaller ones cannot be told from 0. */
const FLOOR = 1e-7;

export function TradeoffFigure({ training, trainer }: { training: Training; trainer: Trained }): ReactNode {
  const tradeoffs = useFinished(training, trainer, { wanted: ['tradeoffs'] })?.tradeoffs;
  const curve = (style: SeriesStyle, key: keyof Tradeoff): Series => ({
    marker: 'circle',
    ...style,
    points: tradeoffs?.map((point) => [point.entries, Math.max(FLOOR, point[key])]) ?? [],
  });
  return (
    <ChartFigure
      id="tradeoff"
      title="Error against parameters"
      height={320}
      placeholder="Appears when training has ended."
      chart={
        tradeoffs && {
          x: { label: 'entries stored', type: 'count' },
          y: { label: 'relative error', type: 'log' },
          series: [
            curve({ label: 'nearest butterfly', colour: 'var(--accent)' }, 'butterfly'),
            curve({ ...RIVALS.lowRank, marker: 'square' }, 'lowRank'),
            curve({ ...RIVALS.sparse, marker: 'diamond' }, 'sparse'),
          ],
        }
      }
      caption={`The blocks have size ${tradeoffs?.map(({ block }) => block).join(', ') ?? '2, 4 and so on'}; 2 and 4 store about as much. The largest needs only two factors, and is called a Monarch matrix. An exact fit is drawn at 10⁻⁷.`}
    />
  );
}
