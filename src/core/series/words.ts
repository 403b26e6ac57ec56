// What the page and the command say of a spectrum.
import type { Rows } from '../formats/csv';
import type { SeriesSpectrum } from './spectrum';

/** What a series' times and values are called. */
export interface SeriesNames {
  readonly timeLabel: string;
  readonly valueLabel: string;
  /** Of time, where the times were dates. */
  readonly unit?: string;
}

export function frequencyUnit({ unit, timeLabel }: SeriesNames): string {
  return unit ? `cycles ${unit === 'hour' ? 'an' : 'a'} ${unit}` : `cycles a unit of ${timeLabel}`;
}

/** The periodogram is computed to about seven digits. */
const rounded = (value: number): number => Number(value.toPrecision(7));

/** The least-squares spectrum where it is given, and otherwise the periodogram. */
export function spectrumTable(
  { rows, leastSquares }: Pick<SeriesSpectrum, 'rows' | 'leastSquares'>,
  names: SeriesNames,
): Rows {
  const { frequencies, amplitudes, phases } = leastSquares ?? rows;
  const headings = [
    `frequency (${frequencyUnit(names)})`,
    `amplitude (${names.valueLabel})`,
    'phase (radians)',
  ];
  if (leastSquares)
    return [headings, ...Array.from(frequencies, (frequency, k) => [frequency, amplitudes[k], phases[k]])];
  return [
    [...headings, `plain amplitude (${names.valueLabel})`, 'power (share of the variance)'],
    ...Array.from(frequencies, (frequency, k) => [
      frequency,
      ...[amplitudes[k], phases[k], rows.plainAmplitudes[k], rows.powers[k]].map(rounded),
    ]),
  ];
}

/** A frequency or its period, with digits down to about a tenth of a cycle in the span, and four at least. */
export function cycleText(value: number, cycles: number): string {
  const text = value.toPrecision(Math.min(12, Math.max(4, Math.ceil(Math.log10(cycles)) + 1)));
  return text.includes('e+') ? String(Number(text)) : text;
}

/** Smaller chances differ by more in their assumptions than in their size. */
export const LEAST_FALSE_ALARM = 1e-30;

export function noPeakText({ candidate, span }: SeriesSpectrum): string {
  const best =
    candidate &&
    ` The best wave has the period ${cycleText(candidate.period, candidate.frequency * span)}, and noise alone gives one as good with probability ${candidate.falseAlarm.toPrecision(1)}.`;
  return `No peak stands out from the noise.${best ?? ''}`;
}
