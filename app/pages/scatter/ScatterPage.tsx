import { type ReactNode, useState } from 'react';
import { densityRows, farFieldRows } from '../../../src/core/scattering/rows';
import type { Scattered } from '../../../src/core/scattering/scatterer';
import { SCATTER_FIELDS } from '../../../src/core/scattering/settings';
import { describeCurves, formatShare } from '../../../src/core/scattering/words';
import { shareOfDense } from '../../../src/core/methods/precision';
import { formatBytes, formatSeconds } from '../../../src/core/units';
import { useDroppedFile } from '../../controls/FileButton';
import { download } from '../../plots/parts/download';
import { csvBlob } from '../../plots/parts/DownloadMenu';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { copyText } from '../../shell/ExportMenu';
import { Fact } from '../../shell/Fact';
import { JobBar, JobNotices } from '../../shell/JobBar';
import { PageIntro } from '../../shell/PageIntro';
import { ToolLayout } from '../../shell/ToolLayout';
import { openFile } from '../../state/opening';
import { ownPairs, useExports } from '../../state/own-settings';
import { formatRoute, HOME } from '../../state/route';
import { commandLine, COPY_COMMAND_LABEL } from '../../state/snippets';
import { count, percent, scientific } from '../../text/numbers';
import { Term } from '../../text/Term';
import { ScatterControls } from './ScatterControls';
import { CurveFigures, FieldFigure } from './ScatterFigures';
import { BLANK, useScattering } from './useScattering';

function Headline({ found }: { found?: Scattered }): ReactNode {
  const built = found?.factorization;
  const error = found?.segmentError;
  const linkTo = (page: 'factorize' | 'solve'): string | undefined =>
    found && formatRoute({ ...HOME, page, experiment: { ...found.experiment, until: 'factorize' } });
  return (
    <>
      <dl className="headline of-five">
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
          {describeCurves(found.curves)}. <a href={linkTo('factorize')}>Open its matrix</a>, or{' '}
          <a href={linkTo('solve')}>race the preconditioners on it</a>.
        </p>
      )}
    </>
  );
}

const openCurve = (file: File): void => openFile(file, 'curve');

export function ScatterPage(): ReactNode {
  const scattering = useScattering();
  const { values, problems, job, found } = scattering;
  const [isDrawing, setIsDrawing] = useState(values.curve === BLANK);
  useDroppedFile(openCurve);
  const final = job.state === 'done' ? found : undefined;
  useExports([
    {
      label: 'Density (.csv)',
      disabled: !final,
      act: () => final && download('density.csv', csvBlob(densityRows(final))),
    },
    {
      label: 'Far field (.csv)',
      disabled: !final,
      act: () => final && download('far-field.csv', csvBlob(farFieldRows(final.farField))),
    },
    {
      label: COPY_COMMAND_LABEL,
      disabled: !found,
      act: () => copyText(commandLine(['scatter'], ownPairs(SCATTER_FIELDS, values))),
    },
  ]);
  return (
    <ToolLayout controls={<ScatterControls {...{ scattering, isDrawing, setIsDrawing }} />} state={job.state}>
      <JobBar job={job} />
      <PageIntro title="Draw an obstacle, and watch it scatter">
        Each piece of a curve sends waves to every other, and butterflies solve for them all as you drag.
      </PageIntro>
      <JobNotices job={job} problems={problems} warnings={found?.warnings} />
      <WhenVisible>
        <FieldFigure scattering={scattering} isDrawing={isDrawing} />
      </WhenVisible>
      <Headline found={found} />
      <WhenVisible className="pair">
        <CurveFigures scattering={scattering} />
      </WhenVisible>
    </ToolLayout>
  );
}
