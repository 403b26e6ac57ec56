// The views under the ladder.
import type { ReactNode } from 'react';
import { extentFor } from '../../../src/core/butterfly/shapes';
import { dimensionOf } from '../../../src/core/kernels/catalogue';
import { reaches, settingsOf } from '../../../src/core/settings/experiment';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { SolveNotices } from '../../shell/ExperimentNotices';
import { onDemand } from '../../shell/on-demand';
import { useExperiment } from '../../state/experiment-store';
import { linkTo } from '../../state/route';
import { Term } from '../../text/Term';
import { ChainFigure } from './ChainFigure';
import { DepthFigure } from './DepthFigure';
import { FillFigure } from './FillFigure';
import { FlowFigure } from './FlowFigure';
import { HodlrFigure } from './HodlrFigure';
import { InversionOffer } from './InversionOffer';
import { LensFigure } from './LensFigure';
import { NeedChapter } from './NeedChapter';
import { ResidualsFigure } from './ResidualsFigure';
import { useIsChainOnTop } from './selection';
import { EigenvalueFigure, NormalSpectrumFigure } from './SpectraFigures';
import { VectorChapter } from './VectorChapter';

const CellFigure = onDemand(async () => (await import('../solve/CellFigures')).CellFigure);

export function FactorsPanel(): ReactNode {
  const isChainOnTop = useIsChainOnTop();
  return (
    <>
      <p>The whole product, as it is stored. A vector meets its factors from right to left.</p>
      <WhenVisible>{!isChainOnTop && <ChainFigure />}</WhenVisible>
      <WhenVisible className="pair">
        <DepthFigure />
        <LensFigure />
      </WhenVisible>
    </>
  );
}

export function PathPanel(): ReactNode {
  return (
    <>
      <p>
        A product with <Term id="K" /> passes through one factor after another. Drawn as a graph, their blocks
        make the wings that the method is named for.
      </p>
      <WhenVisible>
        <FlowFigure />
      </WhenVisible>
      <WhenVisible>
        <FillFigure />
      </WhenVisible>
    </>
  );
}

export function InversePanel(): ReactNode {
  const experiment = useExperiment();
  return (
    <>
      <p>
        The factors are rectangular and have no inverses. But <Term id="normal" /> is nearly banded, and its
        inverse <Term id="Gdot" /> can be built from products alone.
      </p>
      <SolveNotices />
      {dimensionOf(experiment) > 2 ? (
        <p className="hint">Ġ is built in one and two dimensions only.</p>
      ) : reaches(experiment, 'invert') ? (
        <WhenVisible className="pair">
          {extentFor(experiment).filling === 2 ? <CellFigure /> : <HodlrFigure />}
          <ResidualsFigure />
          <EigenvalueFigure />
          <NormalSpectrumFigure />
        </WhenVisible>
      ) : (
        <InversionOffer />
      )}
      <p className="onward">
        <a className="button" href={linkTo('solve', settingsOf(experiment))}>
          Race the preconditioners on this matrix
        </a>
      </p>
    </>
  );
}

export function DataPanel(): ReactNode {
  return (
    <>
      <p>Open a file, drop it on the page, or paste cells from a spreadsheet. Each column is one vector.</p>
      <VectorChapter />
      <h2>Do you need a butterfly?</h2>
      <p>
        Where FFTs can apply a kernel they usually win, and a small matrix is quickest as it is. Measure all
        three on this kernel.
      </p>
      <NeedChapter />
    </>
  );
}
