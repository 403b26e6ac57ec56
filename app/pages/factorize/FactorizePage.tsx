import type { ReactNode } from 'react';
import { reaches } from '../../../src/core/experiment/experiment';
import { AdvancedControls } from '../../controls/AdvancedControls';
import { KernelControls } from '../../controls/KernelControls';
import { MethodControls } from '../../controls/MethodControls';
import { RunButton } from '../../controls/RunButton';
import { RunNotices } from '../../shell/Notices';
import { Workbench } from '../../shell/Workbench';
import { changeExperiment, useSettings } from '../../state/settings';
import { Term } from '../../text/Term';
import { ChainFigure } from './ChainFigure';
import { Comparison } from './Comparison';
import { Headline } from './Headline';
import { HodlrFigure } from './HodlrFigure';
import { MatrixFigure } from './MatrixFigure';
import { RanksFigure } from './RanksFigure';
import { ResidualsFigure } from './ResidualsFigure';
import { RunTable } from './RunTable';
import { SpectraFigures } from './SpectraFigures';
import { StageBar } from './StageBar';

export function FactorizePage(): ReactNode {
  const inverts = useSettings(({ experiment }) => reaches(experiment, 'invert'));
  const controls = (
    <>
      <KernelControls />
      <MethodControls />
      <AdvancedControls />
      <RunButton />
    </>
  );
  return (
    <Workbench controls={controls}>
      <StageBar />
      <RunNotices />
      <Headline />
      <ChainFigure />
      <section className="chapter">
        <h2>Why it compresses</h2>
        <p>
          As a whole, <Term id="K" /> has full <Term id="rank">rank</Term>. But go down one tree while you go
          up the other, and every block on the way has low rank.
        </p>
        <div className="pair">
          <MatrixFigure />
          <RanksFigure />
        </div>
      </section>
      <section className="chapter">
        <h2>Inverting it</h2>
        <p>
          The factors are rectangular and have no inverses. But <Term id="normal" /> is nearly banded, and its
          inverse <Term id="Gdot" /> can be built from products alone.
        </p>
        {inverts ? (
          <div className="pair">
            <HodlrFigure />
            <ResidualsFigure />
            <SpectraFigures />
          </div>
        ) : (
          <button type="button" className="button" onClick={() => changeExperiment({ until: 'spectra' })}>
            Invert and solve too
          </button>
        )}
      </section>
      <Comparison />
      <RunTable />
    </Workbench>
  );
}
