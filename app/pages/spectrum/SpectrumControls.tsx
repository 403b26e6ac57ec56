import type { ReactNode } from 'react';
import { describeFile } from '../../../src/core/kernels/files';
import { SPECTRUM_FIELDS, TRENDS } from '../../../src/core/series/settings';
import type { SeriesSpectrum } from '../../../src/core/series/spectrum';
import { Segmented, Select } from '../../controls/Choice';
import { DampSlider } from '../../controls/DampSlider';
import { FileButton } from '../../controls/FileButton';
import { FileChip } from '../../controls/FileChip';
import { linearScale, parserOf, Slider } from '../../controls/Slider';
import { openSeries } from '../../state/opening';
import type { PageValues } from './series';

interface SpectrumControlsProps {
  readonly values: PageValues;
  readonly isOwn: boolean;
  readonly found?: SeriesSpectrum;
  readonly change: (changes: PageValues) => void;
  readonly isLevel: boolean;
  readonly setIsLevel: (isLevel: boolean) => void;
  readonly onClose: () => void;
}

function Reset({
  when,
  onClick,
  children,
}: {
  when: unknown;
  onClick: () => void;
  children: string;
}): ReactNode {
  return (
    when !== undefined && (
      <button type="button" className="link-button" onClick={onClick}>
        {children}
      </button>
    )
  );
}

const rounded = (value: number): number => Number(value.toPrecision(3));

/** The gap by keyboard: a share of the span, in its middle. */
function GapSlider({
  found: { fit },
  values: { gap },
  change,
}: Pick<SpectrumControlsProps, 'values' | 'change'> & { found: SeriesSpectrum }): ReactNode {
  const span = fit.step * fit.values.length;
  const middle = gap ? (gap[0] + gap[1]) / 2 : fit.start + span / 2;
  const cut = (percent: number): number[] =>
    [-1, 1].map((side) => Number((middle + (side * percent * span) / 200).toPrecision(13)));
  return (
    <Slider
      name="gap"
      label="Gap, in % of the span"
      value={gap ? Math.round((1000 * Math.abs(gap[1] - gap[0])) / span) / 10 : 0}
      scale={linearScale(0, 50, 0.5)}
      onChange={(percent) => change({ gap: percent > 0 ? cut(percent) : undefined })}
    />
  );
}

export function SpectrumControls({
  values,
  isOwn,
  found,
  change,
  isLevel,
  setIsLevel,
  onClose,
}: SpectrumControlsProps): ReactNode {
  const { series, trend = 'none', maxFrequency, damp } = values;
  return (
    <>
      <section aria-labelledby="series-heading">
        <h2 id="series-heading">Series</h2>
        {isOwn && series ? (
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
          options={TRENDS.map((value) => ({ value, label: value }))}
          onChange={(to) => change({ trend: to })}
        />
        {trend !== 'none' && (
          <Segmented
            label="How the samples are drawn"
            value={isLevel ? 'level' : 'whole'}
            options={[
              { value: 'whole', label: 'As measured' },
              { value: 'level', label: 'Less the trend' },
            ]}
            onChange={(value) => setIsLevel(value === 'level')}
          />
        )}
        {found && <GapSlider {...{ found, values, change }} />}
      </section>
      <section aria-labelledby="fit-heading">
        <h2 id="fit-heading">Fit</h2>
        {found && (
          <Slider
            name="max-frequency"
            label="Highest frequency"
            value={maxFrequency ?? rounded(found.amplitudes.step * (found.amplitudes.values.length - 1))}
            scale={{
              track: [0.02, 0.99, 0.01],
              toPosition: (value) => value / found.supported,
              toValue: (share) => rounded(share * found.supported),
            }}
            parse={parserOf(SPECTRUM_FIELDS.maxFrequency)}
            onChange={(to) => change({ maxFrequency: to })}
          />
        )}
        <Reset when={maxFrequency} onClick={() => change({ maxFrequency: undefined })}>
          Let the samples choose it
        </Reset>
        {found && (
          <DampSlider
            value={typeof damp === 'number' ? damp : found.damp}
            least={1e-6 * found.largest}
            most={found.largest}
            onChange={(to) => change({ damp: to })}
          />
        )}
        <Reset when={damp} onClick={() => change({ damp: undefined })}>
          Let cross-validation choose it
        </Reset>
      </section>
    </>
  );
}
