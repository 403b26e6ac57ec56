import type { ReactNode } from 'react';
import type { Tradeoff } from '../../../src/core/learning/tradeoff';
import { percent } from '../../../src/core/units';
import { Button } from '../../controls/Button';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Series } from '../../plots/LineChart';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { RIVALS } from './ModelFigures';
import { type Trainer, useFinished } from './useTrainer';

/** Errors come from differences of squares, so smaller ones cannot be told from 0. */
const FLOOR = 1e-7;
const NOISE = 0.05;

export function TradeoffFigure({ trainer }: { trainer: Trainer }): ReactNode {
  const tradeoffs = useFinished(trainer, 'tradeoffs', {});
  const curve = (style: SeriesStyle, key: keyof Tradeoff): Series => ({
    marker: 'circle',
    ...style,
    points: tradeoffs?.map((point) => [point.entries, Math.max(FLOOR, point[key])]) ?? [],
  });
  const isExact = tradeoffs?.every(({ butterfly }) => butterfly <= FLOOR);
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
      controls={
        isExact && (
          <Button onClick={() => trainer.change({ noise: NOISE, method: 'nearest' })}>
            Add {percent(NOISE)} noise
          </Button>
        )
      }
      caption={`${isExact ? 'This target is a butterfly exactly, which is drawn at 10⁻⁷. ' : ''}The blocks have size ${tradeoffs?.map(({ block }) => block).join(', ') ?? '2, 4 and so on'}; 2 and 4 store about as much. The largest needs only two factors, and is called a Monarch matrix.`}
    />
  );
}
