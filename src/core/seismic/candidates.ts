// Where events may lie: the summits of coarse panels, one for each octave of frequency, over every slowness that the
// record can hold.
import { InputError } from '../errors';
import { copy, entriesOf, type Matrix, rowRange } from '../linalg/matrix';
import { powerAbove } from '../numbers';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { farthestOffset, type Gather, lineOf, type Lines, zeroLines } from './gather';
import { scanInTime } from './scan';
import { bandOf, spectraOf, tracesOf } from './spectra';
import { distinctDistances, type Hyperbola, medianOf, offsetsNeeded, type Residual } from './traces';

/** An octave, in which the traces are filtered by a Ricker wavelet and only every `skip`-th sample is kept. */
export interface Band {
  readonly skip: number;
  readonly moveouts: readonly number[];
}

const SAMPLES_A_PERIOD = 6;
/** The record holds at least this many periods of the lowest band. */
const MIN_PERIODS = 5;
/** The highest frequency of the traces leaves out this share of their norm: more, where the search would be long. */
const NEGLIGIBLE = { usually: 1e-3, atMost: 1e-2 };
/** A Ricker wavelet reaches about this many times its peak frequency, less half an octave. */
const RICKER_REACH = 1.8;
/** From one line of a panel to the next, no arrival moves by more than this many periods. */
const LINE_STEP = 0.5;
/** The gain evens out the traces over this many samples to either side. */
const GAIN_REACH = 2 * SAMPLES_A_PERIOD;
const LINES_AT_ONCE = 192;
const MAX_CANDIDATES = 100;
/** In the sums of one round. Reading a panel takes as long as adding a few more traces to it. */
const TERMS = { usual: 1e9, most: 3e10 };
const TRACES_OF_OVERHEAD = 20;
/** The median size of a standard normal number. */
const NORMAL_MEDIAN = 0.6745;

function paddedLength({ length }: Lines): number {
  return powerAbove(1.1 * length);
}

/** A steep hyperbola leaves the record early, so the steps grow with the moveout. */
function moveoutsFor(residual: Residual, period: number): number[] {
  const { length } = residual.lines;
  const distances = distinctDistances(residual.traces);
  const steepest = length / distances[offsetsNeeded(residual) - 1];
  const moveouts: number[] = [];
  for (let moveout = 0; moveout < steepest; moveout += LINE_STEP * period * Math.max(1, moveout / length))
    moveouts.push(moveout);
  return moveouts;
}

/** `maxFrequency` is in cycles a sample. It throws `InputError` if the search would take minutes. */
export function bandsFor(residual: Residual, maxFrequency: number): Band[] {
  const { lines } = residual;
  const padded = paddedLength(lines);
  const skipsFor = (share: number): number[] => {
    const highest = Math.min(maxFrequency, bandOf(lines, padded, share) / padded / RICKER_REACH);
    const skips: number[] = [];
    for (let skip = 1; skip === 1 || MIN_PERIODS * SAMPLES_A_PERIOD * skip <= lines.length; skip *= 2)
      if (SAMPLES_A_PERIOD * skip * highest >= 1) skips.push(skip);
    return skips;
  };
  const periodsIn = ([skip = Infinity]: number[]): number => lines.length / (SAMPLES_A_PERIOD * skip);
  const termsOf = (skips: number[]): number =>
    ((2 * SAMPLES_A_PERIOD) / LINE_STEP) * periodsIn(skips) ** 2 * (lines.count + TRACES_OF_OVERHEAD);
  const thorough = skipsFor(NEGLIGIBLE.usually);
  const skips = termsOf(thorough) <= TERMS.usual ? thorough : skipsFor(NEGLIGIBLE.atMost);
  if (termsOf(skips) > TERMS.most)
    throw new InputError(
      `The record is ${Math.round(periodsIn(skips))} periods long, which is too many to search on ${lines.count} traces. Lower max-frequency, or cut the record.`,
    );
  return skips.map((skip) => ({ skip, moveouts: moveoutsFor(residual, SAMPLES_A_PERIOD * skip) }));
}

function filtered(spectra: Matrix, padded: number, { skip }: Band, length: number): Lines {
  const band = copy(rowRange(spectra, 0, padded / skip / 2));
  const parts = entriesOf(band);
  // The filter is scaled to leave the height of its own wavelet about as it is.
  const gains = new Float64Array(band.rows).map((_, bin) => {
    const square = ((bin * SAMPLES_A_PERIOD * skip) / padded) ** 2;
    return 4 * square * Math.exp(-square);
  });
  for (let trace = 0, at = 0; trace < band.cols; trace++)
    for (let bin = 0; bin < band.rows; bin++) {
      parts[at++] *= gains[bin];
      parts[at++] *= gains[bin];
    }
  return tracesOf(band, padded / skip, Math.ceil(length / skip));
}

/** Automatic gain control. After it a spike, a noisy trace or a strong event adds no more to a sum than any other. */
function evenOut(lines: Lines, faintest: number): void {
  const { length } = lines;
  const energies = new Float64Array(length + 1);
  for (let line = 0; line < lines.count; line++) {
    const values = lineOf(lines, line);
    for (let k = 0; k < length; k++) energies[k + 1] = energies[k] + values[k] * values[k];
    for (let k = 0; k < length; k++) {
      const from = Math.max(0, k - GAIN_REACH);
      const to = Math.min(length, k + GAIN_REACH + 1);
      values[k] /= Math.sqrt((energies[to] - energies[from]) / (to - from) + faintest * faintest);
    }
  }
}

/** Divides each sum by the root of the number of its terms, so that noise has one size everywhere. */
function standardize(sums: Float32Array, moveout: number, { traces }: Residual): void {
  let inside = traces.length;
  for (let time = 0; time < sums.length; time++) {
    const room = sums.length * sums.length - time * time;
    while (inside > 1 && (moveout * traces[inside - 1].distance) ** 2 >= room) inside--;
    sums[time] = Math.abs(sums[time]) / Math.sqrt(inside);
  }
}

interface Candidate extends Hyperbola {
  readonly height: number;
}

function summitsIn(gather: Gather, residual: Residual, { skip, moveouts }: Band, least: number): Candidate[] {
  const { length } = gather.traces;
  const farthest = farthestOffset(gather);
  const summits: Candidate[] = [];
  for (let first = 0; first < moveouts.length; first += LINES_AT_ONCE)
    scoped(() => {
      checkpoint();
      const from = Math.max(0, first - 1);
      const some = moveouts.slice(from, first + LINES_AT_ONCE + 1);
      const panel = scanInTime(gather, (line) => some[line] / farthest, zeroLines(length, some.length));
      const sums = some.map((_, line) => lineOf(panel, line));
      sums.forEach((line, k) => standardize(line, some[k] / skip, residual));
      for (let line = first - from; line < Math.min(some.length, first - from + LINES_AT_ONCE); line++) {
        const values = sums[line];
        const around = sums.slice(Math.max(0, line - 1), line + 2);
        let level: number | undefined;
        for (let time = 0; time < length; time++) {
          const value = values[time];
          if (value < least) continue;
          if (
            around.some((other) => other[time - 1] > value || other[time] > value || other[time + 1] > value)
          )
            continue;
          // Hum makes a ridge along a whole line, which would crowd the events out.
          level ??= Math.max(1, medianOf(length, (k) => values[k]) / NORMAL_MEDIAN);
          const period = SAMPLES_A_PERIOD * skip;
          summits.push({ time: time * skip, moveout: some[line], period, height: value / level });
        }
      }
    });
  return summits.sort((a, b) => b.height - a.height).slice(0, MAX_CANDIDATES);
}

/** Summits of at least `least` standard deviations. What is under `faintest` in the traces is not amplified. */
export function candidatesIn(
  gather: Gather,
  residual: Residual,
  bands: readonly Band[],
  least: number,
  faintest: number,
): Hyperbola[] {
  const { lines } = residual;
  const padded = paddedLength(lines);
  return scoped(() => {
    const spectra = spectraOf(lines, padded, padded / bands[0].skip / 2);
    return bands.flatMap((band) =>
      scoped(() => {
        const traces = filtered(spectra, padded, band, lines.length);
        evenOut(traces, faintest);
        return summitsIn({ ...gather, traces, dt: band.skip }, residual, band, least);
      }),
    );
  });
}
