import type { ReactNode } from 'react';
import { extentFor } from '../../../src/core/butterfly/shapes';
import { AdvancedControls } from '../../controls/AdvancedControls';
import { KernelControls } from '../../controls/KernelControls';
import { MethodControls } from '../../controls/MethodControls';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { Chapter, Chapters } from '../../shell/Chapter';
import { ExperimentNotices } from '../../shell/ExperimentNotices';
import { PageIntro } from '../../shell/PageIntro';
import { ToolLayout } from '../../shell/ToolLayout';
import { useExperiment, usePageExperiment } from '../../state/experiment-store';
import { EXPERIMENT } from '../../state/experiment-use';
import { Term } from '../../text/Term';
import { DampingControls } from '../damping/DampingControls';
import { DampingChapter } from '../damping/DampingFigures';
import { EigenvalueFigure } from '../factorize/SpectraFigures';
import { AmplitudeFigure } from './AmplitudeFigure';
import { CellFigure, ColouringFigure } from './CellFigures';
import {
  BasisNote,
  InverseFactorsFigure,
  NormalFigures,
  PeelingFigure,
  SkeletonFigure,
} from './InverseFigures';
import { RaceControls } from './RaceControls';
import { RaceFigure } from './RaceFigure';
import { BoundFigure, StripsFigure } from './RaceSpectra';
import { SolutionFigure } from './SolutionFigure';
import { CostFigure, VerdictTable } from './Verdict';

export function SolvePage(): ReactNode {
  const filling = useExperiment((experiment) => extentFor(experiment).filling);
  const { rhs } = usePageExperiment();
  const controls = (
    <>
      <KernelControls />
      <RaceControls />
      <DampingControls />
      <MethodControls />
      <AdvancedControls />
    </>
  );
  return (
    <ToolLayout use={EXPERIMENT} controls={controls}>
      <PageIntro title="Run the matrix backwards">
        Given the result of a product, find what went in: solvers race to do so, and a curve that falls sooner
        needs fewer steps.
      </PageIntro>
      <ExperimentNotices />
      <WhenVisible>
        <RaceFigure />
      </WhenVisible>
      <Chapters>
        <Chapter
          title="The verdict"
          lead="The fewest iterations do not always win. It depends on how hard the problem is, and on how many times you will solve it."
        >
          <VerdictTable />
          <WhenVisible className="pair">
            <CostFigure />
            <AmplitudeFigure />
          </WhenVisible>
        </Chapter>
        <Chapter
          title="Why the winner wins"
          lead={
            <>
              An iterative solver is fast when the eigenvalues huddle together, away from zero. A
              preconditioner is a cheap guess at the inverse that herds them there.
            </>
          }
        >
          <WhenVisible>
            <StripsFigure />
          </WhenVisible>
          <WhenVisible className="pair">
            <EigenvalueFigure />
            <BoundFigure />
          </WhenVisible>
        </Chapter>
        <Chapter
          title="Inside the inverse"
          lead={
            <>
              Away from its diagonal, every block of <Term id="normal" /> has low rank. Peeling finds those
              blocks from products alone, and skeletonization turns them into <Term id="Gdot" />.
            </>
          }
        >
          {filling === 1 && (
            <>
              <WhenVisible className="pair">
                <NormalFigures />
                <BasisNote />
              </WhenVisible>
              <WhenVisible>
                <PeelingFigure />
              </WhenVisible>
            </>
          )}
          {filling === 2 && (
            <WhenVisible className="pair">
              <CellFigure />
              <ColouringFigure />
            </WhenVisible>
          )}
          {filling > 2 ? (
            <p className="hint">Ġ is built in one and two dimensions only.</p>
          ) : (
            <WhenVisible className="pair">
              <SkeletonFigure />
              <InverseFactorsFigure />
            </WhenVisible>
          )}
        </Chapter>
        <Chapter
          title="The solution"
          lead={
            rhs
              ? 'The data are yours, and you can watch each contender solve for them.'
              : 'The data were made from a known signal, so you can watch each contender find it.'
          }
          figures="stack"
        >
          <SolutionFigure />
        </Chapter>
        <DampingChapter title="Noise and damping" />
      </Chapters>
    </ToolLayout>
  );
}
