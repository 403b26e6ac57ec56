import { useState, type ReactNode } from 'react';
import { realPartsOf } from '../../../src/core/formats/arrays';
import { describeFile } from '../../../src/core/kernels/files';
import type { ComplexArray } from '../../../src/core/linalg/matrix';
import type { Series } from '../../../src/core/series/columns';
import { SPECTRUM_FIELDS } from '../../../src/core/series/settings';
import type { SeriesSpectrum, SpectrumRequest } from '../../../src/core/series/spectrum';
import { spectrumRows } from '../../../src/core/series/words';
import { useDroppedFile } from '../../controls/FileButton';
import type { Dots, Stretch } from '../../plots/SamplesPlot';
import { csvBlob } from '../../plots/parts/DownloadMenu';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { download } from '../../plots/parts/download';
import { copyText } from '../../shell/ExportMenu';
import { Fact } from '../../shell/Fact';
import { JobBar, JobNotices } from '../../shell/JobBar';
import { PageIntro } from '../../shell/PageIntro';
import { ToolLayout } from '../../shell/ToolLayout';
import { heldFile, keepFile } from '../../state/files';
import { openSeries, useOpening } from '../../state/opening';
import { ownPairs, useExports, useOwnSettings } from '../../state/own-settings';
import { commandLine } from '../../state/snippets';
import { useJob } from '../../state/useJob';
import { Term } from '../../text/Term';
import { count, scientific } from '../../text/numbers';
import { SeriesDialog } from './SeriesDialog';
import { SpectrumControls } from './SpectrumControls';
import { PeakTable, ResidualFigure, SamplesFigure, SpectrumFigure } from './SpectrumFigures';
import { MAUNA_LOA, MAX_LABEL, PAGE_FIELDS, type PageValues } from './series';

const UNSET: PageValues = Object.fromEntries(Object.keys(PAGE_FIELDS).map((name) => [name, undefined]));

const knownDots = new WeakMap<ComplexArray, Dots>();

/** The same object each time, so that they are not painted again. */
function dotsOf(array: ComplexArray | undefined): Dots | undefined {
  if (array && !knownDots.has(array)) {
    const parts = realPartsOf(array);
    knownDots.set(array, {
      times: parts.subarray(0, array.rows),
      values: parts.subarray(array.rows, 2 * array.rows),
    });
  }
  return array && knownDots.get(array);
}

function Headline({
  found,
  stale,
  note,
}: {
  found?: SeriesSpectrum;
  stale: boolean;
  note?: string;
}): ReactNode {
  const square = found?.residuals.reduce((sum, residual) => sum + residual ** 2, 0) ?? 0;
  return (
    <dl className="headline opening" data-stale={stale}>
      <Fact name="Samples" value={found && count(found.times.length)}>
        {note}
      </Fact>
      <Fact name="Frequencies" value={found && count(found.amplitudes.values.length - 1)}>
        {found && `${scientific(found.amplitudes.step)} apart`}
      </Fact>
      <Fact
        name={<Term id="condition">Condition number</Term>}
        value={found && `≥ ${scientific(found.condition)}`}
      >
        undamped
      </Fact>
      <Fact name="Residual" value={found && scientific(Math.sqrt(square / found.residuals.length))}>
        root mean square
      </Fact>
    </dl>
  );
}

export function SpectrumPage(): ReactNode {
  const { values: given, problems, change } = useOwnSettings(PAGE_FIELDS);
  const values = { ...(given.series ? { series: given.series } : MAUNA_LOA), ...given } as PageValues & {
    series: string;
  };
  const { series, timeLabel = 'time', valueLabel = 'value', unit, trend, maxFrequency, damp, gap } = values;
  const job = useJob<SpectrumRequest, SeriesSpectrum>({
    spectrum: { series, trend, maxFrequency, damp, gap },
  });
  const found = job.answered?.spectrum.series === series ? job.reply : undefined;
  const shown = { found, stale: job.stale && found !== undefined, timeLabel, valueLabel, unit };
  const dots = dotsOf(heldFile(series));

  const [isLevel, setIsLevel] = useState(false);

  const file = useOpening((opening) => opening.series);
  const [leftOut, setLeftOut] = useState<{ series: string; rows: number }>();
  useDroppedFile(openSeries);
  const take = (read: Series): void => {
    const reference = keepFile(read.array, file?.name ?? 'series');
    const [time, value] = [read.timeLabel, read.valueLabel].map((label) => label.slice(0, MAX_LABEL));
    change({ ...UNSET, series: reference, timeLabel: time, valueLabel: value, unit: read.unit });
    setLeftOut({ series: reference, rows: read.leftOut });
    openSeries(undefined);
  };

  const flags = ownPairs({ ...SPECTRUM_FIELDS, unit: PAGE_FIELDS.unit }, values);
  useExports([
    {
      label: 'Spectrum (.csv)',
      disabled: !found,
      act: () => found && download('spectrum.csv', csvBlob(spectrumRows(found))),
    },
    {
      label: 'Copy as command',
      act: () => copyText(commandLine(['spectrum', describeFile(series).name], flags)),
    },
  ]);

  const controls = (
    <SpectrumControls
      {...{ values, found, change, isLevel, setIsLevel }}
      isOwn={given.series !== undefined}
      onClose={() => change(UNSET)}
    />
  );
  return (
    <ToolLayout controls={controls} state={job.state}>
      <JobBar job={job} />
      <PageIntro title="Find the rhythms in uneven samples">
        An FFT needs evenly spaced samples; solving for the waves instead takes any times, with gaps and all.
      </PageIntro>
      <JobNotices job={job} problems={problems} warnings={found?.warnings} />
      <Headline
        {...shown}
        note={
          leftOut?.series === series && leftOut.rows > 0
            ? `${count(leftOut.rows)} without a value`
            : undefined
        }
      />
      <div className="stack">
        <WhenVisible>
          <SamplesFigure
            shown={shown}
            samples={dots}
            gap={gap as Stretch | undefined}
            isLevel={isLevel && (trend ?? 'none') !== 'none'}
            onGap={(to) => change({ gap: to })}
          />
        </WhenVisible>
        <WhenVisible>
          <SpectrumFigure shown={shown} />
        </WhenVisible>
        <WhenVisible className="pair">
          <ResidualFigure shown={shown} />
          <PeakTable shown={shown} />
        </WhenVisible>
      </div>
      {file && <SeriesDialog file={file} onSeries={take} onClose={() => openSeries(undefined)} />}
    </ToolLayout>
  );
}
