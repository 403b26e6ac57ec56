import { useMemo, useState, type ReactNode } from 'react';
import { realPartsOf } from '../../../src/core/formats/arrays';
import type { ComplexArray } from '../../../src/core/linalg/matrix';
import { fundamentalOf } from '../../../src/core/series/model-values';
import type { Series } from '../../../src/core/series/reading/read-series';
import { READING_FIELDS } from '../../../src/core/series/reading/settings';
import { settingsFromSeries } from '../../../src/core/series/settings';
import { cycleText } from '../../../src/core/series/words';
import { namesOf, pick, unset } from '../../../src/core/settings/field';
import { MAUNA_LOA, seriesNames } from '../../../src/core/tools/spectrum/example';
import { judgeLeastSquares, type SpectrumTypes, tool } from '../../../src/core/tools/spectrum/tool';
import { count, scientific } from '../../../src/core/units';
import type { Dots, Stretch } from '../../plots/SamplesPlot';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { Fact } from '../../shell/Fact';
import { PageIntro } from '../../shell/PageIntro';
import { RunNotices } from '../../shell/RunNotices';
import { ToolLayout } from '../../shell/ToolLayout';
import { useExperimentStore, useView } from '../../state/experiment-store';
import { heldFile, keepFile } from '../../state/files';
import { missingFileFor, openSeries, useOpening } from '../../state/opening';
import type { ToolUse } from '../../state/tool-use';
import { useTool } from '../../state/useTool';
import { Term } from '../../text/Term';
import { PeakTable } from './PeakTable';
import { FoldFigure, ResidualFigure, SamplesFigure } from './SampleFigures';
import { SeriesDialog, type SeriesReading } from './SeriesDialog';
import { SpectrumControls } from './SpectrumControls';
import { SpectrumFigure } from './SpectrumFigure';
import { falseAlarmText, type Shown } from './shown';

const SPECTRUM: ToolUse<SpectrumTypes> = { tool };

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
  const store = useExperimentStore();
  const { settings, change, found: latest, answered: latestSettings, stale } = useTool(SPECTRUM);
  const { series, gap, leftOut } = settings;
  const answered = latestSettings?.series === series ? latestSettings : undefined;
  const reply = answered && latest;
  const { remark, doubt } = reply ? judgeLeastSquares(reply, answered) : {};
  const found = useMemo(
    () => (reply && doubt ? { ...reply, leastSquares: undefined } : reply),
    [reply, doubt],
  );
  const peak = useView('peak');
  const shown: Shown = {
    ...{ found, ...seriesNames(settings) },
    stale: stale && found !== undefined,
    chosen: found && ((peak ? found.peaks.at(peak - 1) : undefined) ?? fundamentalOf(found)),
    onChoose: (chosen) => store.changeView({ peak: found && found.peaks.indexOf(chosen) + 1 }),
  };
  const dots = dotsOf(series ? heldFile(series) : MAUNA_LOA);
  const withheld =
    doubt &&
    `These samples do not determine the inverse nonuniform FFT, so the periodogram is shown. ${reply?.leastSquares?.undetermined ?? 'Its solve did not settle.'}`;
  const warnings = [found?.warnings ?? [], withheld ?? remark ?? []].flat();
  const [isLevel, setIsLevel] = useState(false);

  const file = useOpening((opening) => opening.series);
  // The file that a link lacks is read as it was, and the link's other settings stay.
  const missing = file && missingFileFor(file);
  const startAfresh = (): void => store.change(tool, unset(namesOf(tool.fields)), { peak: undefined });
  const take = (read: Series, { asked, choices }: SeriesReading): void => {
    const reference = keepFile(read.array, [file?.name ?? 'series', asked ?? []].flat().join(':'));
    const reading = {
      ...unset(namesOf(READING_FIELDS)),
      ...choices,
      ...settingsFromSeries(read),
      series: reference,
    };
    if (missing) change(reading);
    else store.change(tool, { ...unset(namesOf(tool.fields)), ...reading }, { peak: undefined });
    openSeries(undefined);
  };

  const controls = (
    <SpectrumControls
      values={settings}
      {...{ found, change, isLevel, setIsLevel }}
      times={dots?.times}
      onClose={startAfresh}
    />
  );
  return (
    <ToolLayout use={SPECTRUM} controls={controls} onFile={openSeries}>
      <PageIntro title="Find the rhythms in uneven samples">
        An FFT needs even samples. A nonuniform FFT tries every period on samples at any times, gaps and all.
      </PageIntro>
      <RunNotices use={SPECTRUM} warnings={warnings} />
      <Headline shown={shown} note={leftOut > 0 ? `${count(leftOut)} without a value` : undefined} />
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
          first={missing && { asked: missing.asked, choices: pick(settings, namesOf(READING_FIELDS)) }}
          onSeries={take}
          onClose={() => openSeries(undefined)}
        />
      )}
    </ToolLayout>
  );
}
