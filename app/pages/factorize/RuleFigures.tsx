// Breaking the rule: rectangles that are too large, trees out of step, and boxes that are not neighbourhoods.

import { range } from 'd3';
import { useState, type ReactNode } from 'react';
import { pairAt, windowOf, type Place } from '../../../src/core/butterfly/wiring';
import { definitionOf } from '../../../src/core/kernels/catalogue';
import type { Window } from '../../../src/core/linalg/window';
import type { MeasuredRank } from '../../../src/core/pictures/kernel/rectangles';
import { count } from '../../../src/core/units';
import { ViewChoice, ViewSlider } from '../../controls/view-controls';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Chart, Point } from '../../plots/LineChart';
import { Figure } from '../../plots/parts/Figure';
import type { Size } from '../../plots/parts/geometry';
import type { Trees } from '../../plots/parts/matrix-frame';
import { RectanglePicker, windowOfRectangle, type Rectangle } from '../../plots/RectanglePicker';
import { usePicture } from '../../state/worker-queries';
import { type Run, useExperimentStore, useView } from '../../state/experiment-store';
import { useShownRun } from '../../state/shown-run';
import { useLevel, usePlace } from './selection';
import { matrixHeight, picturedSpec, toleranceOf, useKernelPicture } from './useKernelPicture';

const USUAL_RECTANGLE: Rectangle = [0.2, 0.6, 0.125, 0.125];
const MAX_TRAIL = 40;

function rankText({ rows, cols, rank, certainty }: MeasuredRank): string {
  return `${count(rows)} × ${count(cols)}: rank ${{ exact: '', sampled: '≈ ', 'at-least': '≥ ' }[certainty]}${rank}`;
}

function Plot({
  run,
  trees,
  shuffled,
  ...picker
}: Size & {
  run: Run;
  trees: Trees;
  shuffled: boolean;
  levels: readonly [number, number];
  rectangle: Rectangle;
  label: string;
}): ReactNode {
  const { changeView } = useExperimentStore();
  return (
    <RectanglePicker
      {...picker}
      trees={trees}
      variables={definitionOf(run.settings).variables}
      picture={useKernelPicture(run, picker, {
        shuffled,
        cut: useView('colour') === 'phase' ? undefined : picker.levels,
      })}
      onChange={(rectangle) => changeView({ rectangle })}
    />
  );
}

/** The blocks around a place on every level, with the column tree `shift` levels too high. */
function blocksAround({ rowTree, colTree }: Trees, place: Place, shift: number): Window[] {
  return range(Math.max(1, rowTree.depth - shift + 1)).map((level) =>
    windowOf(
      rowTree,
      colTree,
      pairAt(place, rowTree.arity, level, Math.max(0, colTree.depth - level - shift)),
    ),
  );
}

/** The square blocks around a place, of every size. */
function squaresAround({ rowTree, colTree }: Trees, place: Place): Window[] {
  return range(rowTree.depth + 1)
    .map((level) => windowOf(rowTree, colTree, pairAt(place, rowTree.arity, level, level)))
    .filter(({ rows, cols }) => rows * cols >= 16);
}

function chartOf(
  squares: readonly MeasuredRank[],
  blocks: readonly MeasuredRank[],
  trail: readonly MeasuredRank[],
): Chart {
  const points = (ranks: readonly MeasuredRank[], isBound: boolean): Point[] =>
    ranks
      .filter(({ certainty, rank }) => rank > 0 && (certainty === 'at-least') === isBound)
      .map(({ rows, cols, rank }) => [rows * cols, rank]);
  // A thin block's short side caps its rank, whatever its area.
  const uncapped = blocks.filter(({ rows, cols, rank }) => rank < 0.8 * Math.min(rows, cols));
  const bounds = points([...squares, ...blocks, ...trail], true);
  return {
    x: { label: 'area, in entries', type: 'log' },
    y: { label: 'numerical rank', type: 'log' },
    series: [
      {
        label: 'full rank',
        colour: 'var(--ink)',
        dash: '1 4',
        points: squares.map(({ rows, cols }) => [rows * cols, Math.min(rows, cols)]),
      },
      { label: 'squares', colour: 'var(--faint)', marker: 'square', points: points(squares, false) },
      {
        label: 'the trees’ blocks',
        colour: 'var(--middle)',
        marker: 'diamond',
        scattered: true,
        points: points(uncapped.length > 0 ? uncapped : blocks, false),
      },
      {
        label: 'yours',
        colour: 'var(--accent)',
        marker: 'circle',
        scattered: true,
        points: points(trail, false),
      },
      ...(bounds.length > 0
        ? [
            {
              label: 'at least',
              colour: 'var(--muted)',
              marker: 'triangle',
              scattered: true,
              points: bounds,
            } as const,
          ]
        : []),
    ],
  };
}

export function RuleFigures(): ReactNode {
  const { run, stale } = useShownRun('trees', 'factorization');
  const trees = run?.report.trees;
  const depth = trees?.rowTree.depth ?? 0;
  const level = useLevel(trees);
  const place = usePlace();
  const rectangle = useView('rectangle') ?? USUAL_RECTANGLE;
  const shift = Math.min(useView('shift') ?? 0, depth);
  const shuffled = useView('columns') === 'shuffled';
  const common = run && { spec: picturedSpec(run, shuffled), tol: toleranceOf(run) };
  const own = usePicture(
    'ranks',
    common && trees && { ...common, windows: [windowOfRectangle(trees, rectangle)] },
  );
  const squares = usePicture(
    'ranks',
    common && trees && { ...common, windows: squaresAround(trees, place) },
  ).value;
  const blocks = usePicture(
    'ranks',
    common && trees && { ...common, windows: blocksAround(trees, place, shift) },
  ).value;

  // Earlier rectangles stay on the chart for as long as they are of the same matrix.
  const matrix = JSON.stringify({ ...own.query, windows: undefined });
  const [trail, setTrail] = useState<{ matrix: string; ranks: readonly MeasuredRank[] }>({
    matrix,
    ranks: [],
  });
  const latest = own.value?.[0];
  if (latest && latest !== trail.ranks.at(-1))
    setTrail({ matrix, ranks: [...(trail.matrix === matrix ? trail.ranks.slice(-MAX_TRAIL) : []), latest] });

  const rowLevel = Math.min(depth - shift, Math.max(0, level - Math.floor(shift / 2)));
  const chart = squares && blocks && chartOf(squares, blocks, trail.ranks);
  return (
    <>
      <Figure
        id="rectangle"
        title="Any rectangle"
        readings={
          own.fresh && {
            rows: own.fresh[0].rows,
            cols: own.fresh[0].cols,
            area: own.fresh[0].rows * own.fresh[0].cols,
            rank: own.fresh[0].rank,
          }
        }
        stale={stale}
        height={matrixHeight}
        data={() => [
          ['first row', 'first column', 'rows', 'columns', 'rank', 'certainty'],
          ...trail.ranks.map((one) => [one.row, one.col, one.rows, one.cols, one.rank, one.certainty]),
        ]}
        caption="Drag out a rectangle to measure its rank. Put the trees out of step, or shuffle the columns, and the blocks stop being smooth."
        controls={
          <>
            <ViewSlider
              view="shift"
              name="levels out of step"
              label="out of step"
              value={shift}
              range={[0, Math.min(6, depth)]}
            />
            <ViewChoice
              view="columns"
              label="Columns"
              value={shuffled ? 'shuffled' : 'ordered'}
              options={{ ordered: 'In order', shuffled: 'Shuffled' }}
            />
          </>
        }
      >
        {run &&
          trees &&
          ((size) => (
            <Plot
              {...size}
              {...{ run, trees, shuffled, rectangle }}
              levels={[rowLevel, depth - shift - rowLevel]}
              label={latest ? rankText(latest) : ''}
            />
          ))}
      </Figure>
      <ChartFigure
        id="rank-area"
        title="Rank against area"
        stale={stale}
        height={matrixHeight}
        placeholder={own.error}
        chart={chart}
        caption="Rank follows area, whatever the shape, unless a side is shorter than the rank. Each level out of step doubles the area of the trees’ blocks and sends them up the curve."
      />
    </>
  );
}
