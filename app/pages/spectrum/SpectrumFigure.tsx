import { type ReactNode, useMemo, useState } from 'react';
import type { SeriesSpectrum } from '../../../src/core/series/spectrum';
import { cycleText, frequencyUnit, spectrumTable } from '../../../src/core/series/words';
import { scientific } from '../../../src/core/units';
import { Segmented } from '../../controls/Choice';
import { type Chart, LineChart, type Point, type Series } from '../../plots/LineChart';
import { Figure } from '../../plots/parts/Figure';
import type { Shown } from './shown';

type Scale = 'linear' | 'log';

const DRAWN_POINTS = 1200;
const LABELLED_PEAKS = 4;
/** On a linear axis, the label of a lower peak than this share of the top would lie on the curves. */
const LEAST_LABELLED = 0.15;
/** On a logarithmic axis, the spectrum is drawn down to this share of its top. */
const FLOOR = 1e-5;

/** The highest of each run of values, so that no peak is lost. */
function drawnPoints(frequencies: Float64Array, values: Float64Array): Point[] {
  const run = Math.ceil(values.length / DRAWN_POINTS);
  return Array.from({ length: Math.ceil(values.length / run) }, (_, group) => {
    const own = values.subarray(group * run, (group + 1) * run);
    const highest = Math.max(...own);
    return [frequencies[group * run + own.indexOf(highest)], highest];
  });
}

function curvesOf({ rows, leastSquares }: SeriesSpectrum): Series[] {
  const { frequencies, amplitudes } = leastSquares ?? rows;
  const end = frequencies[frequencies.length - 1];
  const shownRows = rows.frequencies.findLastIndex((frequency) => frequency <= end) + 1;
  return [
    {
      label: 'plain periodogram',
      colour: 'var(--faint)',
      thin: true,
      points: drawnPoints(rows.frequencies, rows.plainAmplitudes.subarray(0, shownRows)),
    },
    {
      label: leastSquares ? 'least squares' : 'without side lobes and aliases',
      colour: 'var(--accent)',
      thin: true,
      points: drawnPoints(frequencies, amplitudes),
    },
  ];
}

function chartOf(found: SeriesSpectrum, curves: Series[], shown: Shown, scale: Scale): Chart {
  const end = (found.leastSquares ?? found.rows).frequencies.at(-1) ?? 1;
  const peaks = found.peaks.filter(({ frequency }) => frequency <= end);
  const heights = curves.flatMap(({ points }) => points.map(([, height]) => height));
  const top = Math.max(...heights, ...peaks.map(({ amplitude }) => amplitude));
  const least = Math.max(FLOOR * top, heights.toSorted((a, b) => a - b)[heights.length >> 6]);
  const labelled = peaks.filter(({ amplitude }) => scale === 'log' || amplitude > LEAST_LABELLED * top);
  const aliases = peaks.flatMap(({ aliases = [], amplitude }) =>
    aliases.filter((alias) => alias <= end).map((alias): Point => [alias, amplitude]),
  );
  const marks: Series[] = [
    {
      label: 'peaks',
      colour: 'var(--ink)',
      marker: 'diamond',
      scattered: true,
      points: peaks.map((peak) => [peak.frequency, peak.amplitude]),
    },
    { label: 'their aliases', colour: 'var(--col)', marker: 'circle', scattered: true, points: aliases },
  ];
  return {
    x: {
      label: `frequency, in ${frequencyUnit(shown)}`,
      type: 'linear',
      domain: [0, end],
      format: (at) => cycleText(at, at * found.span),
    },
    y: { label: 'amplitude', type: scale, domain: scale === 'log' ? [least, 1.5 * top] : [0, 1.15 * top] },
    series: [...curves, ...marks.filter(({ points }) => points.length > 0)],
    notes: labelled.slice(0, LABELLED_PEAKS).map(({ frequency, amplitude }) => ({
      at: [frequency, amplitude],
      text: `${scientific(amplitude, 3)} at ${cycleText(frequency, frequency * found.span)}`,
    })),
    onPick: ([at]) => {
      const nearest = peaks.toSorted((a, b) => Math.abs(a.frequency - at) - Math.abs(b.frequency - at)).at(0);
      if (nearest) shown.onChoose(nearest);
    },
  };
}

export function SpectrumFigure({ shown }: { shown: Shown }): ReactNode {
  const { found, stale } = shown;
  const [scale, setScale] = useState<Scale>('linear');
  const curves = useMemo(() => (found ? curvesOf(found) : []), [found]);
  return (
    <Figure
      id="spectrum"
      title={`The spectrum of ${shown.valueLabel}`}
      stale={stale}
      height={230}
      placeholder="There is no spectrum yet."
      data={() => (found ? spectrumTable(found, shown) : [])}
      controls={
        <Segmented
          label="Scale"
          value={scale}
          options={{ linear: 'Linear', log: 'Logarithmic' }}
          onChange={setScale}
        />
      }
      caption={
        found?.leastSquares
          ? 'The inverse nonuniform FFT fits all the waves of a grid together. A peak between two of them is shared among its neighbours.'
          : 'The periodogram fits one wave at a time, so gaps give each peak side lobes. Fitting the peaks together takes those away.'
      }
    >
      {found &&
        ((size) => (
          <LineChart
            {...size}
            chart={chartOf(found, curves, shown, scale)}
            label="Amplitude against frequency"
          />
        ))}
    </Figure>
  );
}
