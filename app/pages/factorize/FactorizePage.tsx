import type { ReactNode } from 'react';
import { extentFor } from '../../../src/core/butterfly/shapes';
import { dimensionOf } from '../../../src/core/kernels/catalogue';
import { reaches } from '../../../src/core/settings/experiment';
import { AdvancedControls } from '../../controls/AdvancedControls';
import { KernelControls } from '../../controls/KernelControls';
import { MethodControls } from '../../controls/MethodControls';
import { OnceVisible, WhenVisible } from '../../plots/parts/WhenVisible';
import { Chapter, Chapters } from '../../shell/Chapter';
import { ExperimentNotices, SolveNotices } from '../../shell/ExperimentNotices';
import { PageIntro } from '../../shell/PageIntro';
import { ToolLayout } from '../../shell/ToolLayout';
import { onDemand } from '../../shell/on-demand';
import { useExperiment, useRuns } from '../../state/experiment-store';
import { EXPERIMENT } from '../../state/experiment-use';
import { Term } from '../../text/Term';
import { ChainFigure } from './ChainFigure';
import { FillFigure } from './FillFigure';
import { FlowFigure } from './FlowFigure';
import { Headline } from './Headline';
import { HodlrFigure } from './HodlrFigure';
import { InspectorFigure } from './InspectorFigure';
import { InversionOffer } from './InversionOffer';
import { LensFigure } from './LensFigure';
import { MatrixFigure } from './MatrixFigure';
import { PinnedRunNotice } from './PinnedRunNotice';
import { RanksFigure } from './RanksFigure';
import { ResidualsFigure } from './ResidualsFigure';
import { RuleFigures } from './RuleFigures';
import { EigenvalueFigure, NormalSpectrumFigure } from './SpectraFigures';
import { Tour } from './Tour';
import { VectorChapter } from './VectorChapter';
import { WiringFigure } from './WiringFigure';

const CrossoverFigure = onDemand(async () => (await import('./PlaneFigures')).CrossoverFigure);
const PartitionFigures = onDemand(async () => (await import('./PlaneFigures')).PartitionFigures);
const CellFigure = onDemand(async () => (await import('../solve/CellFigures')).CellFigure);

const DampingControls = onDemand(async () => (await import('../damping/DampingControls')).DampingControls);
const HierarchyFigures = onDemand(async () => (await import('./HierarchyFigures')).HierarchyFigures);
const NeedChapter = onDemand(async () => (await import('./NeedChapter')).NeedChapter);

export function FactorizePage(): ReactNode {
  const inverts = useExperiment((experiment) => reaches(experiment, 'invert'));
  const dimension = useExperiment((experiment) => dimensionOf(experiment));
  const isPlanar = useExperiment((experiment) => extentFor(experiment).filling === 2);
  const isFitted = useExperiment(({ solve, damp, weights }) => (solve ?? damp ?? weights) !== undefined);
  const isHierarchy = useRuns(
    ({ current, finished }) =>
      (current?.report.factorization ?? finished?.report.factorization)?.hierarchyDepth !== undefined,
  );
  const controls = (
    <>
      <KernelControls linksToImage />
      <MethodControls />
      {isFitted && <DampingControls />}
      <AdvancedControls choosesEnd />
    </>
  );
  return (
    <ToolLayout use={EXPERIMENT} controls={controls}>
      <PageIntro
        title="A huge matrix, as a few sparse ones"
        actions={
          <>
            <a className="button primary" href="#/lessons?lesson=1">
              Start the course
            </a>
            <Tour />
          </>
        }
      >
        The FFT is fast because the Fourier matrix splits into sparse factors. A butterfly factorization finds
        such factors for other matrices of waves, here in your browser.
      </PageIntro>
      <ExperimentNotices isForFactors />
      <PinnedRunNotice />
      {isHierarchy && (
        <WhenVisible className="pair spaced">
          <HierarchyFigures />
        </WhenVisible>
      )}
      <WhenVisible>
        <ChainFigure />
      </WhenVisible>
      <Headline />
      <Chapters>
        {dimension > 1 && (
          <Chapter
            title="Beyond the line"
            lead="The rule is the same along every axis, so a box has four children in the plane and eight in space. The figures further down list the points box by box, which lays them along a line again."
            figures="pair"
          >
            {dimension === 2 && <PartitionFigures />}
            <CrossoverFigure />
          </Chapter>
        )}
        <Chapter
          title="Why it compresses"
          lead={
            <>
              As a whole, <Term id="K" /> has full <Term id="rank">rank</Term>. But go down one tree while you
              go up the other, and every block on the way has low rank. Point at one.
            </>
          }
          figures="pair"
        >
          <MatrixFigure />
          <InspectorFigure />
        </Chapter>
        <Chapter
          title="Break the rule"
          lead="The rule is that a block’s height times its width stays near N, and that each side is a neighbourhood. Try going against it."
          figures="pair"
        >
          <RuleFigures />
        </Chapter>
        <Chapter
          title="Inside the factors"
          lead="Each factor takes the coefficients of one level’s pairs to those of the next. Each of its blocks does that for a single pair."
        >
          <WhenVisible className="pair">
            <LensFigure />
            <WiringFigure />
          </WhenVisible>
          <WhenVisible className="pair">
            <FillFigure />
            <RanksFigure />
          </WhenVisible>
        </Chapter>
        <Chapter
          title="Follow a signal"
          lead={
            <>
              A product with <Term id="K" /> passes through one factor after another. Drawn as a graph, their
              blocks make the wings that the method is named for.
            </>
          }
          figures="stack"
        >
          <FlowFigure />
        </Chapter>
        <Chapter
          title="Inverting it"
          lead={
            <>
              The factors are rectangular and have no inverses. But <Term id="normal" /> is nearly banded, and
              its inverse <Term id="Gdot" /> can be built from products alone.
            </>
          }
        >
          <SolveNotices />
          {dimension > 2 ? (
            <p className="hint">
              Ġ is built in one and two dimensions only. The Solve page has the other preconditioners.
            </p>
          ) : inverts ? (
            <WhenVisible className="pair">
              {isPlanar ? <CellFigure /> : <HodlrFigure />}
              <ResidualsFigure />
              <EigenvalueFigure />
              <NormalSpectrumFigure />
            </WhenVisible>
          ) : (
            <InversionOffer />
          )}
        </Chapter>
        <Chapter
          title="Your own vector"
          lead="Open a file, drop it on the page, or paste cells from a spreadsheet. Each column is one vector."
        >
          <VectorChapter />
        </Chapter>
        <Chapter
          title="Do you need a butterfly?"
          lead="Where FFTs can apply a kernel they usually win, and a small matrix is quickest as it is. Measure all three on this kernel."
        >
          <WhenVisible className="awaited-controls">
            <OnceVisible>
              <NeedChapter />
            </OnceVisible>
          </WhenVisible>
        </Chapter>
      </Chapters>
    </ToolLayout>
  );
}
