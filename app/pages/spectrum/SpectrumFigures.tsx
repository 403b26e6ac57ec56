import { useMemo, useState, type ReactNode } from 'react';
import type { Curve, SeriesSpectrum } from '../../../src/core/series/spectrum';
import { frequencyText, frequencyUnit, spectrumRows } from '../../../src/core/series/words';
import { Segmented } from '../../controls/Choice';
import { type Chart, LineChart, type Point } from '../../plots/LineChart';
import { Figure } from '../../plots/parts/Figure';
import { type Dots, SamplesPlot, type Stretch } from '../../plots/SamplesPlot';
import { scientific } from '../../text/numbers';

export interface Shown {
  readonly found?: SeriesSpectrum;
  readonly stale: boolean;
  readonly timeLabel: string;
  readonly valueLabel: string;
  readonly unit?: string;
}

const DRAWN_POINTS = 900;
const LABELLED_PEAKS = 4;
/** On a linear axis, the label of a lower peak than this share of the top would lie on the curves. */
const LEAST_LABELLED = 0.15;
/** On a logarithmic axis, the spectrum is drawn down to this share of its top. */
const FLOOR = 1e-5;

/** The highest of each run of values, so that no peak is lost. */
function drawnPoints({ step, values }: Curve): Point[] {
  const run = Math.ceil(values.length / DRAWN_POINTS);
  return Array.from({ length: Math.ceil((values.length - 1) / run) }, (_, group) => {
    const own = values.subarray(1 + group * run, 1 + (group + 1) * run);
    const highest = Math.max(...own);
    return [step * (1 + group * run + own.indexOf(highest)), highest];
  });
}

function chartOf(
  { amplitudes, periodogram, peaks }: SeriesSpectrum,
  shown: Shown,
  scale: 'linear' | 'log',
): Chart {
  const [fitted, plain] = [amplitudes, periodogram].map(drawnPoints);
  const top = Math.max(
    ...[...fitted, ...plain].map(([, value]) => value),
    ...peaks.map(({ amplitude }) => amplitude),
  );
  const least = Math.max(FLOOR * top, Math.min(...fitted.map(([, value]) => value)));
  const labelled = peaks.filter(({ amplitude }) => scale === 'log' || amplitude > LEAST_LABELLED * top);
  return {
    x: {
      label: `frequency, in ${frequencyUnit(shown.unit, shown.timeLabel)}`,
      type: 'linear',
      domain: [0, amplitudes.step * (amplitudes.values.length - 1)],
    },
    y: { label: 'amplitude', type: scale, domain: scale === 'log' ? [least, 1.5 * top] : [0, 1.15 * top] },
    series: [
      { label: 'plain periodogram', colour: 'var(--col)', thin: true, dash: '3 2', points: plain },
      { label: 'least squares', colour: 'var(--accent)', points: fitted },
      {
        label: 'peaks, between bins',
        colour: 'var(--ink)',
        marker: 'diamond',
        scattered: true,
        points: peaks.map((peak) => [peak.frequency, peak.amplitude]),
      },
    ],
    notes: labelled.slice(0, LABELLED_PEAKS).map(({ frequency, amplitude }) => ({
      at: [frequency, amplitude],
      text: `${scientific(amplitude, 3)} at ${frequencyText(frequency, amplitudes.step)}`,
    })),
  };
}

export function SpectrumFigure({ shown }: { shown: Shown }): ReactNode {
  const { found, stale } = shown;
  const [scale, setScale] = useState<'linear' | 'log'>('linear');
  return (
    <Figure
      id="spectrum"
      title={`The spectrum of ${shown.valueLabel}`}
      stale={stale}
      height={230}
      placeholder="There is no spectrum yet."
      data={() => (found ? spectrumRows(found) : [])}
      controls={
        <Segmented
          label="Scale"
          value={scale}
          options={[
            { value: 'linear', label: 'Linear' },
            { value: 'log', label: 'Logarithmic' },
          ]}
          onChange={setScale}
        />
      }
      caption="The periodogram treats the samples as even, so gaps smear each peak and raise false ones. Least squares fits all the waves together."
    >
      {found &&
        ((size) => (
          <LineChart {...size} chart={chartOf(found, shown, scale)} label="Amplitude against frequency" />
        ))}
    </Figure>
  );
}

function valueAt({ start, step }: Curve, values: Float64Array, time: number): number {
  const place = Math.max(0, Math.min(values.length - 2, (time - start) / step));
  const below = Math.floor(place);
  return values[below] + (place - below) * (values[below + 1] - values[below]);
}

interface SamplesFigureProps {
  readonly shown: Shown;
  readonly samples?: Dots;
  readonly gap?: Stretch;
  /** Whether they are drawn less their trend. */
  readonly isLevel: boolean;
  readonly onGap: (gap: Stretch | undefined) => void;
}

export function SamplesFigure({ shown, samples, gap, isLevel, onGap }: SamplesFigureProps): ReactNode {
  const { found, timeLabel, valueLabel } = shown;
  const drawn = useMemo(() => {
    if (!samples || !found || !isLevel) return { samples, fit: found?.fit };
    const { fit, trend } = found;
    const values = Float64Array.from(
      samples.values,
      (value, k) => value - valueAt(fit, trend, samples.times[k]),
    );
    return {
      samples: { ...samples, values },
      fit: { ...fit, values: fit.values.map((value, k) => value - trend[k]) },
    };
  }, [samples, found, isLevel]);
  const dots = drawn.samples;
  return (
    <Figure
      id="samples"
      title="The samples, and the sum of waves through them"
      height={190}
      placeholder="The series is not here. Open its file again."
      data={() => [
        [timeLabel, valueLabel],
        ...Array.from(dots?.times ?? [], (time, k) => [time, dots?.values[k]]),
      ]}
      caption="Drag across the samples to cut a gap, and watch the condition number soar: nothing but damping holds the fit there. A click closes it."
    >
      {dots &&
        ((size) => (
          <SamplesPlot
            {...size}
            {...{ timeLabel, gap, onGap }}
            valueLabel={isLevel && found ? 'less the trend' : valueLabel}
            samples={dots}
            fit={drawn.fit}
          />
        ))}
    </Figure>
  );
}

export function ResidualFigure({ shown: { found, stale, timeLabel } }: { shown: Shown }): ReactNode {
  const dots = useMemo(() => found && { times: found.times, values: found.residuals }, [found]);
  return (
    <Figure
      id="residual"
      title="The residual"
      stale={stale}
      height={220}
      placeholder="There is no fit yet."
      data={() => [
        [timeLabel, 'residual'],
        ...Array.from(dots?.times ?? [], (time, k) => [time, dots?.values[k]]),
      ]}
      caption="Each sample less the fit. It should look like noise: a pattern is a wave above the highest frequency, or too much damping."
    >
      {dots &&
        ((size) => <SamplesPlot {...size} samples={dots} timeLabel={timeLabel} valueLabel="residual" />)}
    </Figure>
  );
}

export function PeakTable({ shown: { found, stale, unit, timeLabel } }: { shown: Shown }): ReactNode {
  return (
    <div className="figure" data-stale={stale}>
      <div className="figure-head">
        <h3>The peaks</h3>
      </div>
      <div className="table-scroll" tabIndex={0} role="group" aria-label="The peaks">
        <table data-table="peaks">
          <thead>
            <tr>
              {['Frequency', `Period${unit ? `, in ${unit}s` : ''}`, 'Amplitude', 'Phase'].map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {found?.peaks.map(({ frequency, amplitude, phase }) => (
              <tr key={frequency} data-frequency={frequency} data-amplitude={amplitude}>
                <th scope="row">{frequencyText(frequency, found.amplitudes.step)}</th>
                <td>{scientific(1 / frequency, 4)}</td>
                <td>{scientific(amplitude, 3)}</td>
                <td>{phase.toFixed(2).replace('-', '−')}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="hint">
        {found?.peaks.length === 0 && 'No peak stands out from the noise. '}
        Frequencies are in {frequencyUnit(unit, timeLabel)}. Each peak is a cosine fitted to the samples, with
        its phase in radians at the first of them.
      </p>
    </div>
  );
}
