import type { ReactNode } from 'react';
import { dimensionOf } from '../../../src/core/kernels/catalogue';
import { greyShades, realShades, sliceOf } from '../../../src/core/pictures/shades';
import { scientific } from '../../../src/core/units';
import { Stepper } from '../../controls/Stepper';
import { ChartFigure } from '../../plots/ChartFigure';
import { type ImagePanel, ImagePanels, panelRows, panelsHeight } from '../../plots/ImagePanels';
import { Figure } from '../../plots/parts/Figure';
import { IMAGING } from '../../state/showcase';
import { useShownRun } from '../../state/shown-run';
import { raceChart } from '../solve/RaceFigure';
import { useScrubbed } from '../solve/SolutionFigure';
import { SolveFigures } from '../solve/SolveFigures';
import { useSlice } from './slices';

const TITLES = { cg: 'Without Ġ', inverse: 'With Ġ' };

export function IterationsFigure(): ReactNode {
  const { run, stale } = useShownRun('traces', 'posed');
  const { iteration, last, pointOf } = useScrubbed(run?.report.traces ?? {}, 1);
  const slice = useSlice();
  const truth = run?.report.posed?.truth;
  const contenders = Object.entries(TITLES).filter(
    ([contender]) => contender === 'cg' || dimensionOf(run?.settings ?? IMAGING) === 2,
  );
  const panels = contenders.flatMap(([contender, title]): ImagePanel[] => {
    const point = pointOf(contender);
    const estimate = point?.estimate;
    const n = run?.settings.n ?? 0;
    const miss = truth && estimate?.map((value, k) => value - truth[k]);
    return [
      {
        title,
        picture: estimate && greyShades(sliceOf(estimate, n, slice)),
        note: point ? `iteration ${point.iteration}` : 'not built yet',
      },
      {
        title: `${title}: what is off`,
        picture: miss && realShades(sliceOf(miss, n, slice)),
        note: point && `error ${scientific(point.error)}`,
      },
    ];
  });
  return (
    <Figure
      id="iterations"
      title="Iteration by iteration"
      stale={stale}
      height={(width) => panelsHeight(panels.length, width)}
      data={() => panelRows(panels)}
      controls={
        <Stepper view="iteration" name="iteration" value={iteration} last={last} milliseconds={450} />
      }
      caption="The first iteration without Ġ is the adjoint alone: the edges are in the right places, but unless K is unitary their strength is wrong. Mind the scale under each picture of what is off."
    >
      {run && ((size) => <ImagePanels {...size} panels={panels} />)}
    </Figure>
  );
}

export function ConvergenceFigures(): ReactNode {
  const { run, stale } = useShownRun('traces', 'solves');
  const captions = {
    residual: 'How well the estimate explains the data. It goes on falling whatever is wrong with them.',
    error:
      'How far it is from the image. It stops at the noise, at the error of K̇, or at what K does not see.',
  };
  return (['residual', 'error'] as const).map((measure) => {
    const chart = run && raceChart(run, 'iterations', measure);
    const series = chart?.series.filter(({ unlisted }) => !unlisted) ?? [];
    return (
      <ChartFigure
        key={measure}
        id={`image-${measure}`}
        title={measure === 'error' ? 'The error' : 'The residual'}
        stale={stale}
        chart={chart && { ...chart, series, x: { label: 'iteration', type: 'count' } }}
        caption={
          <>
            {captions[measure]}
            {measure === 'error' && <SolveFigures solve={Object.values(run?.report.solves ?? {}).at(-1)} />}
          </>
        }
      />
    );
  });
}
