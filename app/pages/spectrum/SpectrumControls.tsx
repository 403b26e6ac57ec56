import { extent } from 'd3';
import type { ReactNode } from 'react';
import { describeFile } from '../../../src/core/kernels/files';
import { type SpectrumSettings, TRENDS } from '../../../src/core/series/settings';
import type { SeriesSpectrum } from '../../../src/core/series/spectrum';
import { tool } from '../../../src/core/tools/spectrum/tool';
import { Button } from '../../controls/Button';
import { Segmented, Select } from '../../controls/Choice';
import { DampSlider } from '../../controls/DampSlider';
import { FileButton } from '../../controls/FileButton';
import { FileChip } from '../../controls/FileChip';
import { Section } from '../../controls/Section';
import { controlsOf } from '../../controls/setting-controls';
import { linearScale, powerScale, Slider } from '../../controls/Slider';
import { openSeries } from '../../state/opening';

interface SpectrumControlsProps {
  readonly values: SpectrumSettings;
  readonly found?: SeriesSpectrum;
  readonly times?: Float64Array;
  readonly change: (changes: Partial<SpectrumSettings>) => void;
  readonly isLevel: boolean;
  readonly setIsLevel: (isLevel: boolean) => void;
  readonly onClose: () => void;
}

const Setting = controlsOf(tool);
/** In the span: the ends of the slider for the highest frequency. */
const LEAST_CYCLES = 4;
const MOST_CYCLES = 3e5;

const exponentOf = (value: number): number => Math.ceil(10 * Math.log10(value)) / 10;
const rounded = (value: number): number => Number(value.toPrecision(3));

/** The gap by keyboard: a share of the span, in its middle. */
function GapSlider({
  times,
  values: { gap },
  change,
}: Pick<SpectrumControlsProps, 'values' | 'change'> & { times: Float64Array }): ReactNode {
  const [first = 0, last = 1] = extent(times);
  const span = last - first;
  const middle = gap ? (gap[0] + gap[1]) / 2 : first + span / 2;
  const cut = (percent: number): number[] =>
    [-1, 1].map((side) => Number((middle + (side * percent * span) / 200).toPrecision(13)));
  return (
    <Slider
      name="gap"
      label="Gap, in % of the span"
      value={gap ? Math.round((1000 * Math.abs(gap[1] - gap[0])) / span) / 10 : 0}
      scale={linearScale(0, 60, 0.5)}
      onChange={(percent) => change({ gap: percent > 0 ? cut(percent) : undefined })}
    />
  );
}

export function SpectrumControls({
  values,
  found,
  times,
  change,
  isLevel,
  setIsLevel,
  onClose,
}: SpectrumControlsProps): ReactNode {
  const { series, trend, damp } = values;
  return (
    <>
      <Section title="Series" changes="samples">
        {series ? (
          <FileChip removal="Back to Mauna Loa" onRemove={onClose}>
            {describeFile(series).name}
          </FileChip>
        ) : (
          <p className="hint">
            Monthly CO₂ at Mauna Loa, 1958 to 2020. From the Scripps CO₂ Program (C. D. Keeling and others),
            under CC BY 4.0.
          </p>
        )}
        <FileButton onFile={openSeries}>Open a table…</FileButton>
        <p className="hint">Or drop or paste one. It needs a column of times or dates, and one of values.</p>
        <Select
          label="Trend"
          value={trend}
          options={TRENDS.map((value) => ({
            value,
            label:
              value === 'auto' && trend === 'auto' && found ? `auto: ${TRENDS[found.trend.length]}` : value,
          }))}
          onChange={(to) => change({ trend: to })}
        />
        {found && found.trend.length > 1 && (
          <Segmented
            label="How the samples are drawn"
            value={isLevel ? 'level' : 'whole'}
            options={{ whole: 'As measured', level: 'Less the trend' }}
            onChange={(value) => setIsLevel(value === 'level')}
          />
        )}
        {times && <GapSlider {...{ times, values, change }} />}
      </Section>
      <Section title="Spectrum" changes="spectrum">
        <Segmented
          isList
          label="Method"
          value={damp === undefined ? 'periodogram' : 'inverse'}
          options={[
            { value: 'periodogram', label: 'Periodogram', detail: 'One wave at a time, for any samples.' },
            {
              value: 'inverse',
              label: 'Inverse nonuniform FFT',
              detail: 'All waves at once, if there are no wide gaps.',
            },
          ]}
          onChange={(method) => change({ damp: method === 'inverse' ? 'auto' : undefined })}
        />
        {found && (
          <Setting.Slider
            field="maxFrequency"
            usual={rounded(found.leastSquares?.frequencies.at(-1) ?? found.maxFrequency)}
            label="Highest frequency"
            scale={powerScale(
              10,
              exponentOf(LEAST_CYCLES / found.span),
              exponentOf(MOST_CYCLES / found.span),
              0.05,
            )}
          />
        )}
        <Setting.Reset fields={['maxFrequency']}>Let the samples choose it</Setting.Reset>
        {found?.leastSquares && (
          <DampSlider
            value={typeof damp === 'number' ? damp : found.leastSquares.damp}
            least={1e-6 * found.leastSquares.largest}
            most={found.leastSquares.largest}
            onChange={(to) => change({ damp: to })}
          />
        )}
        {typeof damp === 'number' && (
          <Button look="link" onClick={() => change({ damp: 'auto' })}>
            Let the samples choose λ
          </Button>
        )}
      </Section>
    </>
  );
}
