import { type ReactNode, useState } from 'react';
import type { Scattered } from '../../../src/core/scattering/scatterer';
import { BLANK } from '../../../src/core/scattering/settings';
import { describeCurves, formatShare } from '../../../src/core/scattering/words';
import { shareOfDense } from '../../../src/core/methods/precision';
import { settingsOf } from '../../../src/core/settings/experiment';
import { count, formatBytes, formatSeconds, percent, scientific } from '../../../src/core/units';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { Fact } from '../../shell/Fact';
import { PageIntro } from '../../shell/PageIntro';
import { RunNotices } from '../../shell/RunNotices';
import { ToolLayout } from '../../shell/ToolLayout';
import { openFile } from '../../state/opening';
import { linkTo } from '../../state/route';
import { Term } from '../../text/Term';
import { ScatterControls } from './ScatterControls';
import { CurveFigures, FieldFigure } from './ScatterFigures';
import { SCATTER, useScattering } from './useScattering';

function Headline({ found, stale }: { found?: Scattered; stale: boolean }): ReactNode {
  const built = found?.factorization;
  const error = found?.segmentError;
  const matrix = found && settingsOf({ ...found.experiment, until: 'factorize' });
  return (
    <>
      <dl className="headline of-five" data-stale={stale}>
        <Fact name="Size" value={found && scientific(found.span / found.wavelength)}>
          wavelengths across
        </Fact>
        <Fact name="Unknowns" value={built && count(built.rows)}>
          {built && `built in ${formatSeconds(built.buildSeconds)}`}
        </Fact>
        <Fact name={<Term id="memory">Memory</Term>} value={built && formatBytes(built.bytes)}>
          {built && percent(shareOfDense(built))} of dense
        </Fact>
        <Fact name="Solve" value={found && count(found.solve.iterations)}>
          steps of GMRES
        </Fact>
        <Fact name="Far field’s error" value={found && (error === undefined ? '…' : formatShare(error))}>
          {error === undefined ? 'a quick draft' : 'estimated'}
        </Fact>
      </dl>
      {found && (
        <p className="hint method-line">
          {describeCurves(found.curves)}. <a href={linkTo('factorize', matrix)}>Open its matrix</a>, or{' '}
          <a href={linkTo('solve', matrix)}>race the preconditioners on it</a>.
        </p>
      )}
    </>
  );
}

export function ScatterPage(): ReactNode {
  const scattering = useScattering();
  const { settings, change, found, stale } = scattering;
  const [isDrawing, setIsDrawing] = useState(settings.curve === BLANK);
  // The wavelength and the source were in the units of the curve before.
  const take = (curve: string): void => change({ curve, wavelength: undefined, source: undefined });
  const onFile = (file: File): void => openFile(file, { flag: 'curve', label: 'Use as the curve', take });
  return (
    <ToolLayout
      use={SCATTER}
      controls={<ScatterControls {...{ scattering, isDrawing, setIsDrawing, onFile }} />}
      onFile={onFile}
    >
      <PageIntro title="Draw an obstacle, and watch it scatter">
        Each piece of a curve sends waves to every other, and butterflies solve for them all as you drag.
      </PageIntro>
      <RunNotices use={SCATTER} warnings={stale ? [] : found?.warnings} />
      <WhenVisible>
        <FieldFigure scattering={scattering} isDrawing={isDrawing} />
      </WhenVisible>
      <Headline found={found} stale={stale} />
      <WhenVisible className="pair">
        <CurveFigures scattering={scattering} />
      </WhenVisible>
    </ToolLayout>
  );
}
