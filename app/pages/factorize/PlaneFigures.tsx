import type { ReactNode } from 'react';
import { boxAt } from '../../../src/core/inverse/cells';
import { definitionOf } from '../../../src/core/kernels/catalogue';
import { kernelSpecOf } from '../../../src/core/kernels/problem';
import { METHODS } from '../../../src/core/methods/registry';
import type { Polyline } from '../../../src/core/pictures/kernel/partition';
import { DEFAULTS } from '../../../src/core/settings/experiment';
import { hasFixedShape } from '../../../src/core/settings/source';
import { outlookOf } from '../../../src/core/studies/crossover';
import { cellOf } from '../../../src/core/trees/tree';
import { formatBytes } from '../../../src/core/units';
import { Stepper } from '../../controls/Stepper';
import { ViewChoice } from '../../controls/view-controls';
import { singularValueChart } from '../../plots/BlockInspector';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Chart } from '../../plots/LineChart';
import { PairedSquares } from '../../plots/PairedSquares';
import { Figure } from '../../plots/parts/Figure';
import { type Run, useExperimentStore, useView } from '../../state/experiment-store';
import { useShownRun } from '../../state/shown-run';
import { usePicture } from '../../state/worker-queries';
import { roundedPlace, useLevel, usePlace } from './selection';
import { toleranceOf } from './useKernelPicture';

const BITS = 12;

/** A place along a quadtree's boxes is a point of its square, and the other way round. */
const pointOf = (share: number): Polyline[number] =>
  [0, 1].map((axis) => (cellOf(2, BITS, Math.floor(share * 4 ** BITS), axis) + 0.5) / 2 ** BITS) as [
    number,
    number,
  ];
const shareOf = (point: Polyline[number]): number =>
  (boxAt(BITS, [Math.floor(point[0] * 2 ** BITS), Math.floor(point[1] * 2 ** BITS)]) + 0.5) / 4 ** BITS;

const CAPTIONS = {
  squares:
    'As the boxes of one square shrink, those of the other grow. Click to pick a pair. A box that touches ξ = 0, in the middle, is the hard one for interpolation.',
  polar:
    'In radius and angle the phase is smooth, even at ξ = 0. The matrix-free algorithm uses these boxes, which have to be narrow in angle.',
  coronas:
    'mibf gives each square ring its own butterfly, so that no box touches ξ = 0, and stores the centre densely.',
};

export function PartitionFigures(): ReactNode {
  const { changeView } = useExperimentStore();
  const { run, stale } = useShownRun('trees', 'factorization');
  const trees = run?.report.trees;
  const level = useLevel(trees);
  const depth = trees?.rowTree.depth ?? 0;
  const picked = usePlace().map(pointOf);
  const { conical, variables, dimension } = definitionOf(run?.settings ?? DEFAULTS);
  const asked = useView('partition');
  const method = run?.report.factorization?.method;
  const kind = conical ? (asked ?? (method && METHODS[method].partition) ?? 'squares') : 'squares';
  const request =
    run && dimension === 2
      ? {
          spec: kernelSpecOf(run.settings),
          kind,
          rowLevel: level,
          colLevel: depth - level,
          picked,
          tol: toleranceOf(run),
        }
      : undefined;
  const { query, value: partition, fresh } = usePicture('partition', request);
  const rank = partition?.singularValues.filter((value) => value > (query?.tol ?? 0)).length ?? 0;
  return (
    <>
      <Figure
        id="partition"
        title="The paired quadtrees"
        readings={fresh && { rows: fresh.sides[0].members, cols: fresh.sides[1].members, rank }}
        className="wide"
        stale={stale}
        height={(width) => Math.min(width / 2 + 40, 440)}
        data={() => [
          ['side', 'line', 'down', 'across'],
          ...(partition?.sides.flatMap(({ lines }, side) =>
            lines.flatMap((outline, k) => outline.map((point) => [variables[side], k, ...point])),
          ) ?? []),
        ]}
        caption={CAPTIONS[kind]}
        controls={
          <>
            <Stepper view="level" name="row level" value={level} last={depth} />
            {conical && (
              <ViewChoice
                view="partition"
                label="Partition"
                value={kind}
                options={{ squares: 'Squares', polar: 'Polar', coronas: 'Coronas' }}
              />
            )}
          </>
        }
      >
        {partition &&
          ((size) => (
            <PairedSquares
              {...size}
              {...{ partition, variables, picked }}
              onPick={([row, col]) => changeView({ at: roundedPlace([shareOf(row), shareOf(col)]) })}
            />
          ))}
      </Figure>
      <ChartFigure
        id="pair-values"
        title={`That pair has rank ${rank}`}
        stale={stale}
        chart={partition && query && singularValueChart({ ...partition, rank }, query.tol)}
        caption="In the plane a block is smooth in two directions at once, so its singular values fall more slowly than on a line."
      />
    </>
  );
}

function crossoverChart({ settings: experiment, report: { factorization } }: Run): Chart | undefined {
  if (!factorization || METHODS[factorization.method].storesNoFactors) return undefined;
  const { sizes, smallerAt } = outlookOf(experiment, factorization);
  if (sizes.length === 1) return undefined;
  const label =
    smallerAt === experiment.n
      ? `already smaller at n = ${smallerAt}`
      : `smaller from about n = ${smallerAt}`;
  return {
    x: { label: 'n, points on each axis', type: 'size' },
    y: { label: 'bytes', type: 'log', format: formatBytes },
    rules: smallerAt ? [{ axis: 'x', at: smallerAt, label }] : [],
    series: [
      {
        label: 'dense',
        colour: 'var(--dense)',
        dash: '6 3',
        points: sizes.map(({ n, denseBytes }) => [n, denseBytes]),
      },
      {
        label: 'factors, estimated',
        colour: 'var(--accent)',
        points: sizes.map(({ n, factorBytes }) => [n, factorBytes]),
      },
      {
        label: 'this run',
        colour: 'var(--accent)',
        marker: 'circle',
        scattered: true,
        points: [[experiment.n, factorization.bytes]],
      },
    ],
  };
}

export function CrossoverFigure(): ReactNode {
  const { run, stale } = useShownRun('factorization');
  return (
    <ChartFigure
      id="crossover"
      title="Where the factors start to pay"
      stale={stale}
      placeholder={
        run &&
        (hasFixedShape(run.settings)
          ? 'Your files set the size, so there are no other grids to compare.'
          : 'This method stores no factors.')
      }
      chart={run && crossoverChart(run)}
      caption="While ranks fill their boxes, the factors are no smaller than the dense matrix. But they grow as N log N, and it as N². The dot is measured, and the line beyond it is a rough estimate."
    />
  );
}
