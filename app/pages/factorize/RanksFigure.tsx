import type { ReactNode } from 'react';
import type { ChainStep } from '../../../src/core/experiment/report';
import type { Stage } from '../../../src/core/experiment/stages';
import { type Chart, chartRows, LineChart } from '../../plots/LineChart';
import { Figure } from '../../plots/parts/Figure';
import type { Look } from '../../plots/parts/Legend';
import { useShownRun } from '../../state/runs';
import { useSettings } from '../../state/settings';
import { matrixHeight } from './MatrixFigure';

const LOOKS: Partial<Record<Stage, Look>> = {
  interpolate: { label: 'preliminary', colour: 'var(--faint)', dash: '2 3', marker: 'diamond' },
  'sweep-out': { label: 'swept out', colour: 'var(--muted)', dash: '5 3', marker: 'square' },
  'sweep-in': { label: 'swept in', colour: 'var(--accent)', marker: 'circle' },
};

/** One line for each stage, as its latest step left it. */
function chartOf(steps: readonly ChainStep[]): Chart {
  const latest = steps.filter(({ stage }, k) => steps[k + 1]?.stage !== stage);
  const levels = steps[steps.length - 1].ranks.map(({ rowLevel }) => rowLevel);
  return {
    x: {
      label: 'level of the row tree',
      type: 'count',
      domain: [Math.min(...levels) - 0.4, Math.max(...levels) + 0.4],
    },
    y: {
      label: 'mean rank',
      type: 'count',
      domain: [0, 1.1 * Math.max(1, ...latest.flatMap(({ ranks }) => ranks.map(({ max }) => max)))],
    },
    series: latest.map(({ stage, ranks }, k) => ({
      ...(LOOKS[stage] ?? { label: 'stored', colour: 'var(--accent)', marker: 'circle' }),
      points: ranks.map(({ rowLevel, mean }) => [rowLevel, mean]),
      band: k === latest.length - 1 ? ranks.map(({ min, max }) => [min, max]) : undefined,
    })),
  };
}

export function RanksFigure(): ReactNode {
  const { run, stale } = useShownRun('steps');
  const step = useSettings(({ view }) => view.step);
  const chart = run && chartOf(run.report.steps.slice(0, (step ?? Infinity) + 1));
  return (
    <Figure
      id="ranks"
      title="Ranks by level"
      stale={stale}
      height={matrixHeight}
      data={() => (chart ? chartRows(chart) : [])}
      caption="The band runs from the lowest rank to the highest. Sweeping out finds the true ranks; sweeping in gains only where boxes hold few points, as in a clustered nufft."
    >
      {chart &&
        ((size) => (
          <LineChart {...size} chart={chart} label="Mean rank on each level, before and after each sweep" />
        ))}
    </Figure>
  );
}
