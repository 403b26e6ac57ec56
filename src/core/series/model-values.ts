// What the trend and the peaks of a spectrum amount to at any times, for its figures.
import { harmonicNumber } from './cycles';
import type { Peak } from './peaks';
import type { SeriesSpectrum } from './spectrum';
import { trendAt } from './trend';

export function trendOver({ trend, start, span }: SeriesSpectrum, times: Float64Array): Float64Array {
  return times.map((time) => trendAt(trend, (time - start) / span));
}

export function wavesOver(
  { start }: SeriesSpectrum,
  peaks: readonly Peak[],
  times: Float64Array,
): Float64Array {
  const sums = new Float64Array(times.length);
  for (const { frequency, amplitude, phase } of peaks)
    for (let k = 0; k < times.length; k++)
      sums[k] += amplitude * Math.cos(2 * Math.PI * ((frequency * (times[k] - start)) % 1) + phase);
  return sums;
}

/** The peaks that repeat with this one's period: itself and its harmonics. */
export function familyOf({ peaks, span }: SeriesSpectrum, fundamental: Peak): Peak[] {
  return peaks.filter(({ frequency }) => harmonicNumber(frequency * span, fundamental.frequency * span) > 0);
}

/** The slowest peak of which the strongest is a harmonic. An eclipsing pair of stars, say, has its strongest wave at half its period. */
export function fundamentalOf(found: SeriesSpectrum): Peak | undefined {
  return found.peaks
    .filter(
      (peak) =>
        familyOf(found, peak).includes(found.peaks[0]) && found.peaks[0].frequency < 4.5 * peak.frequency,
    )
    .sort((a, b) => a.frequency - b.frequency)
    .at(0);
}
