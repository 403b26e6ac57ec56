// The spectrum as it is plotted and downloaded.
import type { Scanner } from './candidates';
import type { Model } from './model';
import type { Peak } from './peaks';
import type { Samples } from './samples';
import { addWaves, amplitudeOf, firstPhaseOf, fitAt, type Wave } from './wave-fit';

/** Columns of one length, in the user's units. Each peak has a row of its own, with the numbers of the table. */
export interface SpectrumRows {
  readonly frequencies: Float64Array;
  /** Of the cosine at each frequency, once the peaks' side lobes and aliases are removed. Phases are at the first time. */
  readonly amplitudes: Float64Array;
  readonly phases: Float64Array;
  /** The periodogram of the series less its trend: the amplitude of the best single wave, and its share of the variance. */
  readonly plainAmplitudes: Float64Array;
  readonly powers: Float64Array;
}

/** A longer grid keeps only the highest row of each run. */
const MAX_ROWS = 2 ** 19;

/** A peak's wave in the form that the fits use. */
function waveOf({ frequency, amplitude, phase }: Peak, { span, size }: Samples): Wave {
  const angle = phase + Math.PI * ((frequency * span) % 2);
  return {
    frequency: frequency * span,
    cosine: (amplitude / size) * Math.cos(angle),
    sine: (-amplitude / size) * Math.sin(angle),
  };
}

/** Draws a wave's lobe over the residual's spectrum, 1/span to each side. Its skirts give way to anything higher. */
function addLobe(
  { amplitudes, phases }: Record<'amplitudes' | 'phases', Float32Array>,
  step: number,
  wave: Wave,
): void {
  const end = Math.min(amplitudes.length, (wave.frequency + 1) / step);
  for (let k = Math.max(1, Math.ceil((wave.frequency - 1) / step)); k < end; k++) {
    const share = Math.cos((Math.PI / 2) * (k * step - wave.frequency)) ** 2;
    if (share < 0.5 && share * amplitudeOf(wave) < amplitudes[k]) continue;
    amplitudes[k] = share * amplitudeOf(wave);
    phases[k] = firstPhaseOf({ ...wave, frequency: k * step });
  }
}

/**
 * The periodogram of what the peaks leave, with each peak put back as one smooth lobe, as the CLEAN method
 * does (Roberts, Lehár and Dreher, 1987). It covers the frequencies up to `highest` cycles a span.
 */
export function spectrumRowsOf(
  scanner: Scanner,
  model: Model,
  peaks: readonly Peak[],
  highest: number,
): SpectrumRows {
  const { modeller, grid } = scanner;
  const { places, variances, span, size } = modeller.samples;
  const count = Math.min(grid.count, Math.ceil(highest / grid.step) + 1);
  const { periodogram } = scanner.periodogramFor(0);
  const stated = { places, noise: modeller.statedNoise, degree: 0 };
  const scan = (values: Float64Array): ReturnType<typeof periodogram.waves> & { square: number } => {
    const { trend, square } = fitAt({ ...stated, values }, []);
    return {
      ...periodogram.waves(
        values.map((value, k) => (value - trend[0]) / variances[k]),
        count,
      ),
      square,
    };
  };
  const level = modeller.lessTrend(model);
  const waves = peaks.map((peak) => waveOf(peak, modeller.samples));
  const plain = scan(level);
  const clean = peaks.length > 0 ? scan(addWaves(level.slice(), places, waves, -1)) : plain;
  for (const wave of waves) addLobe(clean, grid.step, wave);

  const run = Math.ceil(count / MAX_ROWS);
  const [frequencies, amplitudes, phases, plainAmplitudes, powers] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(Math.ceil(count / run) + peaks.length),
  );
  const waiting = peaks.toSorted((a, b) => b.frequency - a.frequency);
  let rows = 0;
  const addPeaksUpTo = (frequency: number): void => {
    for (let peak; (peak = waiting.at(-1)) && peak.frequency <= frequency; waiting.pop(), rows++) {
      const alone = fitAt({ ...stated, values: level }, [peak.frequency * span]);
      frequencies[rows] = peak.frequency;
      amplitudes[rows] = peak.amplitude;
      phases[rows] = peak.phase;
      plainAmplitudes[rows] =
        size * plain.amplitudes[Math.min(count - 1, Math.round((peak.frequency * span) / grid.step))];
      powers[rows] = 1 - alone.square / plain.square;
    }
  };
  for (let first = 1; first < count; first += run) {
    let k = first;
    for (let other = first + 1; other < Math.min(count, first + run); other++)
      if (plain.gains[other] > plain.gains[k]) k = other;
    const frequency = (k * grid.step) / span;
    const hair = (1e-6 * grid.step) / span;
    addPeaksUpTo(frequency + hair);
    if (rows > 0 && frequencies[rows - 1] > frequency - hair) continue;
    frequencies[rows] = frequency;
    amplitudes[rows] = size * clean.amplitudes[k];
    phases[rows] = clean.phases[k];
    plainAmplitudes[rows] = size * plain.amplitudes[k];
    powers[rows++] = plain.gains[k] / plain.square;
  }
  addPeaksUpTo(Infinity);
  const cut = (column: Float64Array): Float64Array => column.slice(0, rows);
  return {
    frequencies: cut(frequencies),
    amplitudes: cut(amplitudes),
    phases: cut(phases),
    plainAmplitudes: cut(plainAmplitudes),
    powers: cut(powers),
  };
}
