import type { ReactNode } from 'react';
import { pairAt, windowOf } from '../../../src/core/butterfly/wiring';
import type { Window } from '../../../src/core/linalg/window';
import { METHODS } from '../../../src/core/methods/registry';
import type { Inspection } from '../../../src/core/pictures/kernel/inspection';
import { Button } from '../../controls/Button';
import { ViewChoice, ViewSlider } from '../../controls/view-controls';
import { BlockInspector, singularValueChart } from '../../plots/BlockInspector';
import { chartRows } from '../../plots/LineChart';
import { Figure } from '../../plots/parts/Figure';
import { usePicture, useRunQuery } from '../../state/worker-queries';
import { useExperimentStore, useHover, useView } from '../../state/experiment-store';
import { useShownRun } from '../../state/shown-run';
import { useLevel, usePlace } from './selection';
import { matrixHeight, picturedSpec, toleranceOf } from './useKernelPicture';

function marksOf(
  { marks }: Inspection,
  interpolates: boolean,
  skeleton: number[] | undefined,
  block: Window,
): Inspection['marks'] & { label: string } {
  if (skeleton)
    return {
      rows: [],
      cols: skeleton.map((col) => (col - block.col + 0.5) / block.cols),
      label: `${skeleton.length} stored skeleton columns`,
    };
  return {
    ...marks,
    label: `${marks.cols.length} ${interpolates ? 'Chebyshev nodes a side' : 'columns that span it'}`,
  };
}

export function InspectorFigure(): ReactNode {
  const { changeView } = useExperimentStore();
  const { run, stale } = useShownRun('trees', 'factorization');
  const trees = run?.report.trees;
  const level = useLevel(trees);
  const place = usePlace();
  const hover = useHover();
  const keep = useView('keep');
  const isWhole = useView('block') === 'whole';
  const pair =
    trees &&
    pairAt(
      hover?.place ?? place,
      trees.rowTree.arity,
      isWhole ? 0 : level,
      isWhole ? 0 : trees.colTree.depth - level,
    );
  const { method, order } = run?.report.factorization ?? {};
  const request = run && pair && { spec: picturedSpec(run), pair, tol: toleranceOf(run), rank: keep, order };
  const { query, value: inspection, fresh, error } = usePicture('block', request);
  const hasSkeleton = method && METHODS[method].keepsSkeletons && !isWhole;
  const skeleton = useRunQuery(run, 'skeleton', hasSkeleton ? pair : undefined);
  const isSamePair = JSON.stringify(skeleton.query) === JSON.stringify(query?.pair);
  return (
    <Figure
      id="inspector"
      title={isWhole ? 'The whole matrix' : 'The selected block'}
      readings={
        fresh && {
          rows: fresh.rows,
          cols: fresh.cols,
          rank: fresh.numericalRank,
          kept: fresh.rank,
          error: fresh.error,
          stored: fresh.rank * (fresh.rows + fresh.cols),
          entries: fresh.rows * fresh.cols,
          skeleton: skeleton.fresh?.length,
        }
      }
      stale={stale}
      height={matrixHeight}
      placeholder={error ?? (query && 'One of these two boxes holds no points.')}
      data={() => (inspection && query ? chartRows(singularValueChart(inspection, query.tol)) : [])}
      caption="Dividing out the waves along its middle row and column changes no singular value, and leaves something smooth. Slide the rank and watch the residual fall."
      controls={
        <>
          <ViewSlider
            view="keep"
            name="rank kept"
            label="rank"
            value={inspection ? Math.min(keep ?? inspection.rank, inspection.singularValues.length) : 0}
            range={[0, inspection?.singularValues.length ?? 0]}
          />
          <Button look="quiet" disabled={keep === undefined} onClick={() => changeView({ keep: undefined })}>
            To the tolerance
          </Button>
          <ViewChoice
            view="block"
            label="Block"
            value={isWhole ? 'whole' : 'selected'}
            options={{ selected: 'Block', whole: 'All of K' }}
          />
        </>
      }
    >
      {inspection &&
        query &&
        trees &&
        ((size) => (
          <BlockInspector
            {...size}
            inspection={inspection}
            tol={query.tol}
            marks={marksOf(
              inspection,
              inspection.marks.rows.length > 0,
              isSamePair ? skeleton.value : undefined,
              windowOf(trees.rowTree, trees.colTree, query.pair),
            )}
          />
        ))}
    </Figure>
  );
}
