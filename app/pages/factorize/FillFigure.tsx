import type { ReactNode } from 'react';
import { METHODS } from '../../../src/core/methods/registry';
import { count, percent } from '../../../src/core/units';
import { Stepper } from '../../controls/Stepper';
import { PicturePlot } from '../../plots/PicturePlot';
import { Figure } from '../../plots/parts/Figure';
import { clamp } from '../../plots/parts/geometry';
import { linkName } from '../../plots/parts/links';
import { shadesRows } from '../../plots/parts/shade-values';
import { useView } from '../../state/experiment-store';
import { useRunQuery } from '../../state/worker-queries';
import { useChain } from './selection';
import { matrixHeight } from './useKernelPicture';

/** From one factor, neighbours join in turn on the right and on the left. */
function multipliedRange(
  factors: number,
  start: number,
  neighbours: number,
): { first: number; last: number } {
  const first = clamp(start - Math.floor(neighbours / 2), 0, factors - 1 - neighbours);
  return { first, last: first + neighbours };
}

export function FillFigure(): ReactNode {
  const { run, stale, factor } = useChain();
  const links = run?.report.steps.at(-1)?.links ?? [];
  const method = run?.report.factorization?.method;
  const neighbours = Math.min(useView('multiplied') ?? 1, Math.max(0, links.length - 1));
  const { query, value, fresh, error } = useRunQuery(
    run,
    'product',
    method && !METHODS[method].storesNoFactors && links.length > 0
      ? multipliedRange(links.length, factor, neighbours)
      : undefined,
  );
  const names = query ? links.slice(query.first, query.last + 1).map(linkName) : [];
  const product = (names.length > 7 ? [...names.slice(0, 3), '…', ...names.slice(-2)] : names).join(' · ');
  return (
    <Figure
      id="fill"
      title="Multiply them back"
      readings={fresh && { filled: fresh.filled, count: names.length }}
      stale={stale}
      height={matrixHeight}
      placeholder={
        error ??
        (method && METHODS[method].storesNoFactors
          ? 'This method stores no factors.'
          : 'Appears when the run has ended.')
      }
      data={() => (value ? shadesRows(value.shades) : [])}
      controls={
        <Stepper
          view="multiplied"
          name="neighbour"
          value={neighbours}
          last={Math.max(0, links.length - 1)}
          milliseconds={1200}
        />
      }
      caption="Each neighbour that is multiplied in fills in more of the product, until K is back. The saving lies in never doing this."
    >
      {value &&
        ((size) => (
          <PicturePlot
            {...size}
            picture={value.shades}
            rows={value.rows}
            cols={value.cols}
            heading={names.length === links.length ? `${product} ≈ K` : product}
            note={`${count(value.rows)} × ${count(value.cols)}, about ${percent(value.filled)} nonzero`}
          />
        ))}
    </Figure>
  );
}
