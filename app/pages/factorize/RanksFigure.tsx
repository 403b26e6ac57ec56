import type { ReactNode } from 'react';
import type { ChainStep } from '../../../src/core/pipeline/report';
import type { Stage } from '../../../src/core/settings/stages';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Chart, Series } from '../../plots/LineChart';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { useExperimentStore, useHover, useView } from '../../state/experiment-store';
import { useShownRun } from '../../state/shown-run';
import { useLevel } from './selection';
import { matrixHeight } from './useKernelPicture';

const STYLES: Partial<Record<Stage, SeriesStyle>> = {
  interpolate: { label: 'preliminary', colour: 'var(--faint)', dash: '2 3', marker: 'diamond' },
  'sweep-out': { label: 'swept out', colour: 'var(--muted)', dash: '5 3', marker: 'square' },
  'sweep-in': { label: 'swept in', colour: 'var(--accent)', marker: 'circle' },
};

const STORED: SeriesStyle = { label: 'stored', colour: 'var(--accent)', marker: 'circle' };
const FULL: SeriesStyle = { label: 'full rank', colour: 'var(--ink)', dash: '1 4' };

/** A line for the latest step, and one for what each earlier sweep left. */
function chartOf(steps: readonly ChainStep[], level: number): Chart {
  const shown = steps.filter(
    ({ stage }, k) => k === steps.length - 1 || (STYLES[stage] && steps[k + 1].stage !== stage),
  );
  const { ranks: latest } = shown[shown.length - 1];
  const levels = latest.map(({ rowLevel }) => rowLevel);
  const highest = Math.max(1, ...shown.flatMap(({ ranks }) => ranks.map(({ max }) => max)));
  const fullest = Math.max(...latest.map(({ full }) => full));
  return {
    x: {
      label: 'level of the row tree',
      type: 'count',
      domain: [Math.min(...levels) - 0.4, Math.max(...levels) + 0.4],
    },
    y: {
      label: 'mean rank',
      type: 'count',
      domain: [0, 1.1 * Math.max(highest, Math.min(fullest, 3 * highest))],
    },
    rules: levels.includes(level) ? [{ axis: 'x', at: level, label: 'selected' }] : [],
    series: [
      ...shown.map(({ stage, ranks }, k): Series => ({
        ...(STYLES[stage] ?? STORED),
        points: ranks.map(({ rowLevel, mean }) => [rowLevel, mean]),
        band: k === shown.length - 1 ? ranks.map(({ min, max }) => [min, max]) : undefined,
      })),
      { ...FULL, points: latest.map(({ rowLevel, full }) => [rowLevel, full]) },
    ],
  };
}

export function RanksFigure(): ReactNode {
  const { run, stale } = useShownRun('steps');
  const { changeView } = useExperimentStore();
  const step = useView('step');
  const selected = useLevel(run?.report.trees);
  const level = useHover()?.level ?? selected;
  const sweeps = run?.report.steps.some(({ stage }) => stage === 'sweep-in');
  return (
    <ChartFigure
      id="ranks"
      title="Ranks by level"
      stale={stale}
      height={matrixHeight}
      chart={
        run && {
          ...chartOf(run.report.steps.slice(0, (step ?? Infinity) + 1), level),
          onPick: ([picked]) => changeView({ level: picked }),
        }
      }
      caption={`The band runs from the lowest rank to the highest. The gap up to the dotted line, the smaller side of a block, is all that a butterfly saves.${sweeps ? ' Sweeping in gains only where boxes hold few points, as with clustered samples.' : ''}`}
    />
  );
}
