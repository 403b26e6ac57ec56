// Peeling in the plane: who a cell's blocks are with, and who shares its probes.

import { range } from 'd3';
import { useState, type ReactNode } from 'react';
import { extentFor } from '../../../src/core/butterfly/shapes';
import {
  boxAt,
  cellAt,
  cellDepth,
  colourOf,
  FAR_PERIOD,
  type GridCell,
  INTERACTIONS,
  interactionsOf,
  NEAR_PERIOD,
  neighboursOf,
} from '../../../src/core/inverse/cells';
import { Segmented } from '../../controls/Choice';
import { ViewSlider } from '../../controls/view-controls';
import { CellGrid, type CellStyle } from '../../plots/CellGrid';
import { Figure } from '../../plots/parts/Figure';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { clamp } from '../../plots/parts/geometry';
import { useExperiment, useExperimentStore, useView } from '../../state/experiment-store';
import { useShownRun } from '../../state/shown-run';

const squareHeight = (width: number): number => Math.min(width + 30, 440);
const swatch = (label: string, colour: string): SeriesStyle => ({
  label,
  colour,
  marker: 'square',
  scattered: true,
});

interface Picked {
  readonly level: number;
  readonly depth: number;
  readonly cell: GridCell;
  readonly box: number;
  readonly onPick: (cell: GridCell) => void;
}

function usePickedCell(): Picked {
  const { changeView } = useExperimentStore();
  const depth = useExperiment((experiment) =>
    Math.min(MAX_DRAWN_LEVEL, cellDepth(Math.min(extentFor(experiment).rows, extentFor(experiment).cols))),
  );
  const level = clamp(useView('peeled') ?? depth, 2, depth);
  const [i, j] = (useView('cell') ?? [0.3, 0.05]).map((share) =>
    Math.min(2 ** level - 1, Math.floor(share * 2 ** level)),
  );
  return {
    level,
    depth,
    cell: [i, j],
    box: boxAt(level, [i, j]),
    onPick: (cell) => changeView({ cell: cell.map((index) => (index + 0.5) / 2 ** level) }),
  };
}

const MAX_DRAWN_LEVEL = 5;

export function CellFigure(): ReactNode {
  const picked = usePickedCell();
  const { level, depth, box } = picked;
  const { run, stale } = useShownRun('hodlr');
  const ranks = stale ? undefined : run?.report.hodlr?.ranks.at(level - 1)?.subarray(INTERACTIONS * box);
  const near = neighboursOf(level, box);
  const far = interactionsOf(level, box);
  const styleOf = (other: number): CellStyle => {
    if (near.includes(other))
      return {
        fill: 'var(--dense)',
        opacity: 0.75,
        role: level < depth ? 'neighbour: left to the next level' : 'neighbour: stored densely',
      };
    const rank = ranks?.[far.indexOf(other)];
    if (far.includes(other))
      return {
        fill: 'var(--inverse)',
        opacity: rank ? 0.45 : 0.18,
        text: rank?.toString(),
        role: 'interaction list: low rank',
      };
    return { fill: 'var(--well)', role: 'peeled on a level above' };
  };
  return (
    <Figure
      id="cells"
      title="A cell’s blocks in K̇*K̇"
      height={squareHeight}
      data={() => [
        ['cell row', 'cell column', 'rank'],
        ...far.map((other, k) => [...cellAt(level, other), ranks?.[k]]),
      ]}
      controls={
        <ViewSlider
          view="peeled"
          name="cell level"
          label="level"
          value={level}
          range={[2, Math.max(3, depth)]}
          disabled={depth === 2}
        />
      }
      caption="Click a cell. Only blocks with cells that do not touch it have low rank, and on a large grid most of those have rank 0. Frequencies wrap around, so the lists do too."
    >
      {(size) => (
        <CellGrid
          {...size}
          {...picked}
          styleOf={styleOf}
          styles={[
            swatch('neighbours', 'var(--dense)'),
            swatch('interaction list, with ranks', 'var(--inverse)'),
          ]}
          label="A cell’s neighbour and interaction lists"
        />
      )}
    </Figure>
  );
}

export function ColouringFigure(): ReactNode {
  const picked = usePickedCell();
  const { level, depth, box } = picked;
  const [isNear, setIsNear] = useState(true);
  const period = isNear && level === depth ? NEAR_PERIOD : FAR_PERIOD;
  const probed = range(4 ** level).filter((other) => colourOf(other, period) === colourOf(box, period));
  const listeners = new Set(
    probed.flatMap((one) => (period === NEAR_PERIOD ? neighboursOf : interactionsOf)(level, one)),
  );
  const styleOf = (other: number): CellStyle => ({
    text: String(colourOf(other, period) + 1),
    ...(probed.includes(other)
      ? { fill: 'var(--col)', role: 'probed together' }
      : listeners.has(other)
        ? { fill: 'var(--col)', opacity: 0.25, role: 'hears exactly one of them' }
        : { fill: 'var(--well)', role: 'waits for another colour' }),
  });
  return (
    <Figure
      id="colouring"
      title="Cells that share a probe"
      height={squareHeight}
      data={() => [
        ['cell row', 'cell column', 'colour'],
        ...range(4 ** level).map((other) => [...cellAt(level, other), colourOf(other, period) + 1]),
      ]}
      controls={
        <Segmented
          label="Probes for"
          value={period === NEAR_PERIOD ? 'near' : 'far'}
          options={[
            { value: 'far', label: 'For far blocks' },
            { value: 'near', label: 'For neighbours', disabled: level < depth },
          ]}
          onChange={(value) => setIsNear(value === 'near')}
        />
      }
      caption={`Cells with one number are ${period} apart, too far to be confused, so they are probed at once. That takes at most ${period ** 2} rounds, however large the grid.`}
    >
      {(size) => (
        <CellGrid
          {...size}
          {...picked}
          styleOf={styleOf}
          styles={[swatch('probed together, and who hears them', 'var(--col)')]}
          label="The colouring of the probes"
        />
      )}
    </Figure>
  );
}
