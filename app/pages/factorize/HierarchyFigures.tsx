import { type ReactNode, useEffect } from 'react';
import type { LevelRanks } from '../../../src/core/pictures/run/hierarchy-blocks';
import { withEvent } from '../../../src/core/pipeline/report';
import { ChartFigure } from '../../plots/ChartFigure';
import { HierarchyPlot } from '../../plots/HierarchyPlot';
import type { Chart } from '../../plots/LineChart';
import { Figure } from '../../plots/parts/Figure';
import { useExperimentStore, useView } from '../../state/experiment-store';
import { useShownRun } from '../../state/shown-run';
import { openedPart, useRunQuery } from '../../state/worker-queries';

const TOP_RIGHT = 2;
const height = (width: number): number => Math.min(width + 54, 370);

/** Makes the run's report picture the block in the address, which every other figure then follows. */
function useOpenedBlock(): number {
  const { runs } = useExperimentStore().experiment;
  const { run } = useShownRun('factorization', 'trees');
  const part = useView('part') ?? TOP_RIGHT;
  const isOpen = !run?.report.factorization?.hierarchyDepth || openedPart(run) === part;
  const { query, value: events } = useRunQuery(run, 'block', isOpen ? undefined : { part });
  const id = query?.part === part && !isOpen ? run?.id : undefined;
  useEffect(() => {
    const { current, finished } = runs.getState();
    if (!events || !current || current.id !== id) return;
    const opened = { ...current, report: events.reduce(withEvent, current.report) };
    runs.setState({ current: opened, finished: finished?.id === id ? opened : finished });
  }, [events, id, runs]);
  return part;
}

function chartOf(levels: readonly LevelRanks[]): Chart {
  const rising = levels.toReversed();
  return {
    x: { label: 'rows of the block', type: 'size' },
    y: { label: 'rank', type: 'log' },
    series: [
      {
        label: 'plain low rank',
        colour: 'var(--muted)',
        marker: 'square',
        dash: '5 3',
        points: rising.map(({ side, plain }) => [side, plain]),
      },
      {
        label: 'butterfly',
        colour: 'var(--accent)',
        marker: 'circle',
        points: rising.map(({ side, butterfly }) => [side, butterfly]),
      },
    ],
    notes: levels
      .filter(({ isLowerBound }) => isLowerBound)
      .map(({ side, plain }) => ({ at: [side, plain], text: 'at least' })),
  };
}

export function HierarchyFigures(): ReactNode {
  const { changeView } = useExperimentStore();
  const { run, stale } = useShownRun('factorization');
  const opened = useOpenedBlock();
  const asked = run?.report.factorization?.hierarchyDepth ? {} : undefined;
  const blocks = useRunQuery(run, 'hierarchy', asked).value;
  const levels = useRunQuery(run, 'plainRanks', asked).value;
  return (
    <>
      <Figure
        id="hierarchy"
        title="The hierarchy of blocks"
        stale={stale}
        height={height}
        data={() => [
          ['level', 'first row', 'first column', 'rows', 'columns', 'factors', 'rank', 'entries'],
          ...(blocks ?? []).map((block) => [
            block.level,
            block.firstRow,
            block.firstCol,
            block.rows,
            block.cols,
            block.factors,
            block.rank,
            block.entries,
          ]),
        ]}
        caption="Only the thin diagonal is stored whole. Click any other block, and the figures below open it into its own factors."
      >
        {blocks &&
          ((size) => (
            <HierarchyPlot
              {...size}
              blocks={blocks}
              opened={opened}
              onOpen={(part) => changeView({ part, step: undefined, zoom: undefined })}
            />
          ))}
      </Figure>
      <ChartFigure
        id="plain-ranks"
        title="Why low rank is not enough"
        stale={stale}
        height={height}
        readings={levels && { plain: levels[0].plain, butterfly: levels[0].butterfly, side: levels[0].side }}
        chart={levels && chartOf(levels)}
        caption="Taken whole, a block needs a rank that grows with the wavelengths across it. Cut up as a butterfly, its ranks grow far more slowly."
      />
    </>
  );
}
