// The sinusoids that stand out of a spectrum. Each is fitted to the samples themselves, so it may lie between two bins.
import { checkpoint } from '../simd/parallel';
import { largestOf, removeTrend, type Samples } from './samples';

/** amplitude·cos(2π·frequency·t + phase) */
export interface Sinusoid {
  readonly frequency: number;
  readonly amplitude: number;
  readonly phase: number;
}

const MAX_PEAKS = 10;
const MAX_CANDIDATES = 16;
/** A peak is this many times the median of so many bins on either side. */
const PROMINENCE = 3;
const NEIGHBOURS = 20;
/** The chance that white noise passes for a peak somewhere in the spectrum. */
const FALSE_ALARM = 0.001;
const FAINTEST = 1e-3;
/** In bins: the steps by which a peak is looked for, and then polished with the others out of its way. */
const SEARCH = [0.4, 0.1];
const POLISH = [0.03, 0.005];

export function medianOf(values: Float64Array): number {
  return values.toSorted()[values.length >> 1];
}

/** The best sinusoid of one frequency, and how much of the weighted sum of squares it explains. */
function fitAt({ places, values, weights }: Samples, frequency: number): Sinusoid & { gain: number } {
  let cosCos = 0;
  let cosSin = 0;
  let sinSin = 0;
  let byCos = 0;
  let bySin = 0;
  for (let k = 0; k < places.length; k++) {
    const angle = 2 * Math.PI * ((frequency * places[k]) % 1);
    const cosine = weights[k] * Math.cos(angle);
    const sine = weights[k] * Math.sin(angle);
    cosCos += cosine * cosine;
    cosSin += cosine * sine;
    sinSin += sine * sine;
    byCos += cosine * weights[k] * values[k];
    bySin += sine * weights[k] * values[k];
  }
  // At the Nyquist frequency of even samples, the sine and the cosine are one.
  const ridge = 1e-9 * (cosCos + sinSin);
  const determinant = (cosCos + ridge) * (sinSin + ridge) - cosSin ** 2;
  const a = ((sinSin + ridge) * byCos - cosSin * bySin) / determinant;
  const b = ((cosCos + ridge) * bySin - cosSin * byCos) / determinant;
  return { frequency, amplitude: Math.hypot(a, b), phase: Math.atan2(-b, a), gain: a * byCos + b * bySin };
}

/** Climbs by parabolas through three fits, a step apart. */
function refine(samples: Samples, start: number, steps: readonly number[]): ReturnType<typeof fitAt> {
  let best = fitAt(samples, start);
  for (const step of steps) {
    checkpoint();
    const [below, above] = [-step, step].map((offset) => fitAt(samples, best.frequency + offset).gain);
    const bend = 2 * best.gain - below - above;
    const move = bend > 0 ? (above - below) / (2 * bend) : Math.sign(above - below);
    const next = fitAt(samples, best.frequency + step * Math.max(-1.5, Math.min(1.5, move)));
    if (next.gain > best.gain) best = next;
  }
  return best;
}

function add({ places, values }: Samples, { frequency, amplitude, phase }: Sinusoid, sign: number): void {
  for (let k = 0; k < places.length; k++)
    values[k] += sign * amplitude * Math.cos(2 * Math.PI * ((frequency * places[k]) % 1) + phase);
}

function candidatesIn(amplitudes: Float64Array): number[] {
  const isProminent = (bin: number): boolean =>
    amplitudes.length < NEIGHBOURS ||
    amplitudes[bin] >
      PROMINENCE * medianOf(amplitudes.subarray(Math.max(1, bin - NEIGHBOURS), bin + NEIGHBOURS + 1));
  return [...amplitudes.keys()]
    .filter(
      (bin) => bin > 0 && amplitudes[bin] > amplitudes[bin - 1] && !(amplitudes[bin] < amplitudes[bin + 1]),
    )
    .filter(isProminent)
    .sort((a, b) => amplitudes[b] - amplitudes[a])
    .slice(0, MAX_CANDIDATES);
}

/**
 * From a spectrum's local maxima, strongest first, in cycles a period. Each is taken off the samples before the next is
 * tried, so what only leaked from it, or came through a gap, is not found again.
 */
export function findPeaks(given: Samples, amplitudes: Float64Array, degree: number): Sinusoid[] {
  const size = largestOf(given.values);
  const samples = { ...given, values: given.values.map((value) => value / size) };
  const { values, weights } = samples;
  const peaks: Sinusoid[] = [];
  for (const bin of candidatesIn(amplitudes)) {
    const peak = refine(samples, bin, SEARCH);
    const square = values.reduce((sum, value, k) => sum + (value * weights[k]) ** 2, 0);
    const variance = (square - peak.gain) / Math.max(1, values.length - 3 * peaks.length - degree - 4);
    const isNew = peaks.every(({ frequency }) => Math.abs(frequency - peak.frequency) > 1);
    const isClear = peak.gain > 2 * variance * Math.log(amplitudes.length / FALSE_ALARM);
    if (!isNew || !isClear || peak.amplitude < FAINTEST * (peaks[0]?.amplitude ?? 0)) continue;
    add(samples, peak, -1);
    if (peaks.push(peak) === MAX_PEAKS) break;
  }
  for (const step of POLISH) {
    removeTrend(samples, degree);
    peaks.forEach((peak, k) => {
      add(samples, peak, 1);
      add(samples, (peaks[k] = refine(samples, peak.frequency, [step])), -1);
    });
  }
  const strongest = Math.max(...peaks.map(({ amplitude }) => amplitude));
  return peaks
    .filter(({ amplitude }) => amplitude >= FAINTEST * strongest)
    .map(({ frequency, amplitude, phase }) => ({ frequency, amplitude: size * amplitude, phase }))
    .sort((a, b) => b.amplitude - a.amplitude);
}
