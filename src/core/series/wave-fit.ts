// A polynomial and some waves, fitted together to whitened samples by least squares. Gauss–Newton steps move the frequencies.
import { addScaled, adjointTimes, norm, realScratch, unitNumbers } from '../linalg/arithmetic';
import { blank, colRange, entriesOf, type Matrix } from '../linalg/matrix';
import { sweepPivot } from '../linalg/symmetric';
import { sumBy } from '../numbers';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { type Noise, whiten } from './noise';

/** cosine·cos θ + sine·sin θ, where θ is 2π·frequency·(place − ½). */
export interface Wave {
  readonly frequency: number;
  readonly cosine: number;
  readonly sine: number;
}

export interface FittedWave extends Wave {
  /** How far the sum of squares would rise without it. */
  readonly gain: number;
  /** The share of it that the trend and the other waves cannot imitate. */
  readonly distinctness: number;
  /** Of its cosine and sine, for noise of variance 1: the entries cc, cs and ss. */
  readonly covariance: readonly [number, number, number];
}

export interface FitProblem {
  readonly places: Float64Array;
  readonly values: Float64Array;
  readonly noise: Noise;
  readonly degree: number;
}

export interface WaveFit {
  /** Of the powers of 2·place − 1, and what each power gains over the lower ones. */
  readonly trend: readonly number[];
  readonly trendGains: readonly number[];
  readonly waves: readonly FittedWave[];
  /** Of the whitened residual. */
  readonly square: number;
}

/** It picks the shortest wave where the samples miss its sine or its cosine altogether. */
const RIDGE = 1e-13;
/** Below this, waves cancel each other or the trend, and their amplitudes mean nothing. */
const LEAST_DISTINCT = 0.04;
/** In cycles a span. */
const LONGEST_STEP = 0.25;
const LEAST_FREQUENCY = 0.5;
const MAX_STEPS = 24;
const MAX_HALVINGS = 3;
/** Steps end when the next would gain less log-likelihood than this. */
const SETTLED = 1e-3;

export function amplitudeOf({ cosine, sine }: Wave): number {
  return Math.hypot(cosine, sine);
}

/** Of the wave as one cosine, at the place 0. */
export function firstPhaseOf({ frequency, cosine, sine }: Wave): number {
  const angle = Math.atan2(-sine, cosine) - Math.PI * (frequency % 2);
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

/** cos θ and sin θ in turn, in scratch memory. */
function unitWave(places: Float64Array, frequency: number): Float64Array {
  const turns = realScratch(places.length);
  for (let k = 0; k < places.length; k++) turns[k] = frequency * (places[k] - 0.5);
  return entriesOf(unitNumbers(turns, places.length, 1));
}

/** In place: adds `sign` times each wave. */
export function addWaves(
  values: Float64Array,
  places: Float64Array,
  waves: readonly Wave[],
  sign: 1 | -1,
): Float64Array {
  for (const { frequency, cosine, sine } of waves)
    scoped(() => {
      const unit = unitWave(places, frequency);
      for (let k = 0; k < places.length; k++)
        values[k] += sign * (cosine * unit[2 * k] + sine * unit[2 * k + 1]);
    });
  return values;
}

/** Real columns lie in a complex matrix two entries to one, so the real parts of its products are theirs. */
function productsOf(a: Matrix, b: Matrix): Float64Array[] {
  const products = entriesOf(adjointTimes(a, b));
  return Array.from({ length: b.cols }, (_, j) =>
    new Float64Array(a.cols).map((__, i) => products[2 * (i + j * a.cols)]),
  );
}

/** The next power of 2·place − 1 after `lower`, or else the zeroth. */
function fillPower(column: Float64Array, places: Float64Array, lower?: Float64Array): void {
  for (let k = 0; k < places.length; k++) column[k] = lower ? lower[k] * (2 * places[k] - 1) : 1;
}

function fillWave(column: Float64Array, unit: Float64Array, cosine: number, sine: number): void {
  for (let k = 0; 2 * k < unit.length; k++) column[k] = cosine * unit[2 * k] + sine * unit[2 * k + 1];
}

interface Regression {
  readonly fit: WaveFit;
  /** The Gauss–Newton step of each frequency, and the fall in the sum of squares that it promises. */
  readonly step: () => { moves: number[]; promise: number };
}

/** The columns are the powers, each wave's cosine and sine, the values, and then each wave's derivative by its frequency. */
function regress({ places, values, noise, degree }: FitProblem, frequencies: readonly number[]): Regression {
  checkpoint();
  const count = places.length;
  const linear = degree + 1 + 2 * frequencies.length;
  const design = blank(Math.ceil(count / 2), linear + 1 + frequencies.length);
  const columns = Array.from({ length: design.cols }, (_, j) =>
    entriesOf(colRange(design, j, 1)).fill(0, count),
  );
  const cosineAt = (wave: number): number => degree + 1 + 2 * wave;
  for (let power = 0; power <= degree; power++) fillPower(columns[power], places, columns[power - 1]);
  const units = frequencies.map((frequency) => unitWave(places, frequency));
  units.forEach((unit, wave) => {
    fillWave(columns[cosineAt(wave)], unit, 1, 0);
    fillWave(columns[cosineAt(wave) + 1], unit, 0, 1);
  });
  columns[linear].set(values);
  for (const column of columns.slice(0, linear + 1)) whiten(noise, column);

  const known = colRange(design, 0, linear + 1);
  const gram = productsOf(known, known);
  const ridge = RIDGE * gram[0][0];
  for (let j = 0; j < linear; j++) gram[j][j] += j > 0 ? ridge : 0;
  sweepPivot(gram, 0);
  const alone = gram.map((row) => row.slice());
  for (let j = degree + 1; j < linear; j++) sweepPivot(gram, j);
  const trendGains = [Infinity];
  for (let power = 1; power <= degree; power++) {
    trendGains.push(gram[power][linear] ** 2 / gram[power][power]);
    sweepPivot(gram, power);
  }
  const residual = colRange(design, linear, 1);
  for (let j = 0; j < linear; j++) addScaled(residual, -gram[j][linear], colRange(design, j, 1));

  const waves = frequencies.map((frequency, wave): FittedWave => {
    const c = cosineAt(wave);
    const s = cosineAt(wave) + 1;
    const cosine = gram[c][linear];
    const sine = gram[s][linear];
    const cc = -gram[c][c];
    const cs = -gram[c][s];
    const ss = -gram[s][s];
    const gain = cosine ** 2 / cc + (sine - (cs / cc) * cosine) ** 2 / (ss - cs ** 2 / cc);
    const energy = alone[c][c] * cosine ** 2 + 2 * alone[c][s] * cosine * sine + alone[s][s] * sine ** 2;
    return { frequency, cosine, sine, gain, distinctness: gain / energy, covariance: [cc, cs, ss] };
  });
  const trend = trendGains.map((_, power) => gram[power][linear]);
  const square = norm(residual) ** 2;

  const step: Regression['step'] = () => {
    waves.forEach(({ cosine, sine }, wave) => {
      const column = columns[linear + 1 + wave];
      fillWave(column, units[wave], 2 * Math.PI * sine, -2 * Math.PI * cosine);
      for (let k = 0; k < count; k++) column[k] *= places[k] - 0.5;
      whiten(noise, column);
    });
    const rows = productsOf(design, colRange(design, linear + 1, waves.length));
    // What the linear terms cannot follow of each derivative, and last its product with the residual.
    const system = rows.map((row, i) => {
      const followed = gram
        .slice(0, linear)
        .map((line) => line.reduce((sum, entry, j) => (j < linear ? sum + entry * row[j] : sum), 0));
      const entries = rows.map((other, j) =>
        followed.reduce((sum, part, k) => sum + part * other[k], row[linear + 1 + j]),
      );
      entries[i] = Math.max(entries[i], 0) + 1e-9 * row[linear + 1 + i] + Number.MIN_VALUE;
      return Float64Array.of(...entries, row[linear]);
    });
    system.forEach((_, pivot) => sweepPivot(system, pivot));
    const moves = system.map((row) => row[waves.length]);
    return { moves, promise: sumBy(moves, (move, i) => move * rows[i][linear]) };
  };
  return { fit: { trend, trendGains, waves, square }, step };
}

export function fitAt(problem: FitProblem, frequencies: readonly number[]): WaveFit {
  return scoped(() => regress(problem, frequencies).fit);
}

export function isDistinct({ waves }: WaveFit): boolean {
  return waves.every(({ distinctness }) => distinctness >= LEAST_DISTINCT);
}

/** Moves the frequencies to the nearest best fit, up to `highest`, as far as the waves stay distinct. */
export function polish(problem: FitProblem, start: readonly number[], highest: number): WaveFit {
  let best: WaveFit | undefined;
  let from = start;
  let moves = start.map(() => 0);
  for (let steps = 0, halvings = 0; steps < MAX_STEPS && halvings <= MAX_HALVINGS; steps++) {
    const frequencies = from.map((one, k) => Math.min(highest, Math.max(LEAST_FREQUENCY, one + moves[k])));
    const isSettled = scoped(() => {
      const { fit, step } = regress(problem, frequencies);
      if (best && !(fit.square < best.square && (isDistinct(fit) || !isDistinct(best)))) {
        moves = moves.map((move) => move / 3);
        halvings++;
        return false;
      }
      [best, from] = [fit, frequencies];
      if (start.length === 0) return true;
      const next = step();
      const longest = Math.max(LONGEST_STEP, ...next.moves.map(Math.abs));
      moves = next.moves.map((move) => (move * LONGEST_STEP) / longest);
      return !(next.promise * problem.places.length > 2 * SETTLED * fit.square);
    });
    if (isSettled) break;
  }
  return best as WaveFit;
}
