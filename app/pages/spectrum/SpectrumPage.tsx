import { useMemo, useState, type ReactNode } from 'react';
import { realPartsOf } from '../../../src/core/formats/arrays';
import { describeFile } from '../../../src/core/kernels/files';
import type { ComplexArray } from '../../../src/core/linalg/matrix';
import { fundamentalOf } from '../../../src/core/series/model-values';
import type { Series } from '../../../src/core/series/reading/read-series';
import { READING_FIELDS } from '../../../src/core/series/reading/settings';
import { SPECTRUM_FIELDS } from '../../../src/core/series/settings';
import type { SeriesSpectrum, SpectrumRequest } from '../../../src/core/series/spectrum';
import { cycleText, spectrumTable } from '../../../src/core/series/words';
import { readFields } from '../../../src/core/settings/fields';
import { sliceText } from '../../../src/core/user-text';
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
import { commandLine, COPY_COMMAND_LABEL } from '../../state/snippets';
import { useJob } from '../../state/useJob';
import { memoryLimit } from '../../state/workers';
import { Term } from '../../text/Term';
import { count, scientific } from '../../text/numbers';
import { PeakTable } from './PeakTable';
import { FoldFigure, ResidualFigure, SamplesFigure } from './SampleFigures';
import { SeriesDialog, type SeriesReading } from './SeriesDialog';
import { SpectrumControls } from './SpectrumControls';
import { SpectrumFigure } from './SpectrumFigure';
import { MAUNA_LOA, MAX_LABEL, PAGE_FIELDS, type PageValues } from './series';
import { falseAlarmText, type Shown } from './shown';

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

function Headline({ shown, note }: { shown: Shown; note?: string }): ReactNode {
  const { found, stale, chosen, unit } = shown;
  const isNone = found && !chosen;
  return (
    <dl className="headline opening" data-stale={stale}>
      <Fact
        name="Period"
        value={isNone ? 'None' : found && chosen && cycleText(chosen.period, chosen.frequency * found.span)}
      >
        {isNone ? 'stands out' : unit && `${unit}s`}
      </Fact>
      <Fact name={<Term id="false-alarm">False alarm</Term>} value={chosen && falseAlarmText(chosen)}>
        by noise alone
      </Fact>
      <Fact name="Samples" value={found && count(found.samples)}>
        {note}
      </Fact>
      <Fact name="Frequencies tried" value={found && count(Math.round(found.maxFrequency / found.spacing))}>
        {found && `up to ${scientific(found.maxFrequency, 3)}`}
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
    memoryLimit,
  });
  const answered = job.answered?.spectrum.series === series ? job.answered.spectrum : undefined;
  const reply = answered && job.reply;
  const withheld =
    reply?.leastSquares &&
    (reply.leastSquares.undetermined ??
      (reply.leastSquares.isSolved ? undefined : 'Its solve did not settle.'));
  const found = useMemo(
    () => (reply && withheld ? { ...reply, leastSquares: undefined } : reply),
    [reply, withheld],
  );
  const shown: Shown = {
    ...{ found, timeLabel, valueLabel, unit },
    stale: job.stale && found !== undefined,
    chosen: found && ((values.peak ? found.peaks.at(values.peak - 1) : undefined) ?? fundamentalOf(found)),
    onChoose: (peak) => change({ peak: found && found.peaks.indexOf(peak) + 1 }),
  };
  const dots = dotsOf(heldFile(series));
  const warnings = [
    ...(found?.warnings ?? []),
    ...(withheld
      ? [
          `These samples do not determine the inverse nonuniform FFT, so the periodogram is shown. ${withheld}`,
        ]
      : []),
  ];

  const [isLevel, setIsLevel] = useState(false);

  const file = useOpening((opening) => opening.series);
  const [leftOut, setLeftOut] = useState<{ series: string; rows: number }>();
  useDroppedFile(openSeries);
  const take = (read: Series, { asked, choices }: SeriesReading): void => {
    const reference = keepFile(read.array, [file?.name ?? 'series', asked ?? []].flat().join(':'));
    const [time, value] = [read.timeLabel, read.valueLabel].map((label) => sliceText(label, 0, MAX_LABEL));
    const flags =
      new URLSearchParams(ownPairs(READING_FIELDS, { ...choices, unit: undefined })).toString() || undefined;
    change({ ...UNSET, flags, series: reference, timeLabel: time, valueLabel: value, unit: read.unit });
    setLeftOut({ series: reference, rows: read.leftOut });
    openSeries(undefined);
  };

  const readWith = readFields(
    READING_FIELDS,
    new URLSearchParams(given.series ? values.flags : 'value=CO2'),
  ).values;
  const flags = ownPairs({ ...READING_FIELDS, ...SPECTRUM_FIELDS }, { ...readWith, ...values });
  useExports([
    {
      label: 'Spectrum (.csv)',
      disabled: !found,
      act: () => found && download('spectrum.csv', csvBlob(spectrumTable(found, shown))),
    },
    {
      label: COPY_COMMAND_LABEL,
      act: () => copyText(commandLine(['spectrum', describeFile(series).name], flags)),
    },
  ]);

  const controls = (
    <SpectrumControls
      {...{ values, found, change, isLevel, setIsLevel }}
      times={dots?.times}
      isUserSeries={given.series !== undefined}
      onClose={() => change(UNSET)}
    />
  );
  return (
    <ToolLayout controls={controls} state={job.state}>
      <JobBar job={job} />
      <PageIntro title="Find the rhythms in uneven samples">
        An FFT needs even samples. A nonuniform FFT tries every period on samples at any times, gaps and all.
      </PageIntro>
      <JobNotices job={job} problems={problems} warnings={warnings} />
      <Headline
        shown={shown}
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
            isLevel={isLevel && found !== undefined && found.trend.length > 1}
            onGap={(to) => change({ gap: to })}
          />
        </WhenVisible>
        <WhenVisible>
          <SpectrumFigure shown={shown} />
        </WhenVisible>
        <PeakTable shown={shown} />
        <WhenVisible className="pair">
          <FoldFigure shown={shown} samples={dots} gap={answered?.gap} />
          <ResidualFigure shown={shown} samples={dots} gap={answered?.gap} />
        </WhenVisible>
      </div>
      {file && (
        <SeriesDialog
          key={`${file.name} ${file.lastModified}`}
          file={file}
          onSeries={take}
          onClose={() => openSeries(undefined)}
        />
      )}
    </ToolLayout>
  );
}
