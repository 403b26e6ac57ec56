// What the page and the command say of a spectrum.
import type { Rows } from '../formats/csv';
import type { SeriesSpectrum } from './spectrum';

export function spectrumRows({ amplitudes: { step, values }, phases }: SeriesSpectrum): Rows {
  return [
    ['frequency', 'amplitude', 'phase'],
    ...Array.from(values, (amplitude, bin) => [bin * step, amplitude, phases[bin]]),
  ];
}

/** With digits down to a tenth of a bin, and three at least. */
export function frequencyText(frequency: number, step: number): string {
  return frequency.toPrecision(Math.min(12, Math.max(3, Math.ceil(Math.log10(frequency / step)) + 1)));
}

export function frequencyUnit(unit: string | undefined, timeLabel: string): string {
  return unit ? `cycles ${unit === 'hour' ? 'an' : 'a'} ${unit}` : `cycles a unit of ${timeLabel}`;
}
