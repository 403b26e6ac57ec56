import type { ReactNode } from 'react';
import type { Link } from '../../../src/core/butterfly/butterfly';
import { wiringAt, type Region, type Wiring } from '../../../src/core/butterfly/wiring';
import { definitionOf } from '../../../src/core/kernels/catalogue';
import { MatrixAndTrees } from '../../plots/MatrixAndTrees';
import { Figure } from '../../plots/parts/Figure';
import type { Size } from '../../plots/parts/geometry';
import { linkName } from '../../plots/parts/links';
import type { Trees } from '../../plots/parts/matrix-frame';
import { type Run, useExperimentStore, useHover } from '../../state/experiment-store';
import { roundedPlace, useChain, usePlace } from './selection';
import { matrixHeight, useKernelPicture } from './useKernelPicture';

function regionText({ rowBox, colBox, rowBoxes, colBoxes }: Region): string {
  const boxes = (side: string, first: number, boxCount: number): string =>
    boxCount === 1 ? `${side} box ${first}` : `${side} boxes ${first}–${first + boxCount - 1}`;
  if (rowBoxes * colBoxes === 0)
    return `the points of ${rowBoxes ? boxes('row', rowBox, 1) : boxes('column', colBox, 1)}`;
  return `${boxes('row', rowBox, rowBoxes)} with ${boxes('column', colBox, colBoxes)}`;
}

function Plot({
  run,
  trees,
  link,
  wiring,
  ...size
}: Size & { run: Run; trees: Trees; link: Link; wiring: Wiring }): ReactNode {
  const { changeView, hoverOn } = useExperimentStore();
  const level = link.symbol === 'H' ? link.level - 1 : link.level;
  const levels = [level, trees.colTree.depth - level] as const;
  return (
    <MatrixAndTrees
      {...{ ...size, trees, levels, wiring }}
      variables={definitionOf(run.settings).variables}
      picture={useKernelPicture(run, size, { cut: levels })}
      selected={usePlace()}
      hovered={useHover()?.place}
      onHover={(place) => hoverOn(place && { place })}
      onSelect={(place) => changeView({ at: roundedPlace(place) })}
    />
  );
}

export function WiringFigure(): ReactNode {
  const { run, stale, step, factor } = useChain();
  const place = usePlace();
  const hover = useHover();
  const link = step?.links.at(hover?.factor ?? factor);
  const trees = run?.report.trees;
  const wiring = link && trees && wiringAt(link, trees.rowTree, hover?.place ?? place);
  return (
    <Figure
      id="wiring"
      title="What that block does"
      stale={stale}
      height={matrixHeight}
      data={() => [
        ['', 'row level', 'first row box', 'row boxes', 'column level', 'first column box', 'column boxes'],
        ...Object.entries<Region>({ ...wiring }).map(([role, at]) => [
          role,
          at.rowLevel,
          at.rowBox,
          at.rowBoxes,
          at.colLevel,
          at.colBox,
          at.colBoxes,
        ]),
      ]}
      controls={
        link &&
        wiring && (
          <p className="two-lines">
            A block of <b>{linkName(link)}</b> reads {regionText(wiring.reads)}, and writes{' '}
            {regionText(wiring.writes)}.
          </p>
        )
      }
      caption="Between two levels, a block trades half of its rows for twice the columns. The area, and so the rank, stays the same."
    >
      {run && trees && link && wiring && ((size) => <Plot {...{ ...size, run, trees, link, wiring }} />)}
    </Figure>
  );
}
