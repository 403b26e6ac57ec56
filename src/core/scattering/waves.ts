// The incoming wave, and the waves that leave for far away.
import type { Vertex } from '../kernels/named-curves';
import type { Segments } from '../kernels/segments';
import { writeHankel } from '../special/hankel-envelope';
import { multiply, realScratch, unitNumbers } from '../linalg/arithmetic';
import { blank, entriesOf, type Matrix, rowRange } from '../linalg/matrix';
import { sumSeparable } from '../linalg/separable';
import { turnEntries } from '../linalg/tensor';
import { doublesAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { byAxis } from '../trees/points';

/** exp(ik·d·x) for the direction d, or else H₀(k·|x − source|). */
export interface Incoming {
  readonly wavenumber: number;
  /** In radians. */
  readonly angle: number;
  readonly source?: Vertex;
}

/** A point source is taken to be no nearer than this, in radians of its wave. */
const NEAREST_PHASE = 0.05;

/** At points with two coordinates each. Where there is a slant, the wave plus i/k times its derivative along that. */
export function incomingAt(
  { wavenumber, angle, source }: Incoming,
  points: Float64Array,
  slants?: Float64Array,
): Matrix {
  const count = points.length / 2;
  const wave = blank(count, 1);
  const turns = realScratch(count);
  const slow = entriesOf(wave);
  const derivative = new Float64Array(2);
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  for (let k = 0; k < 2 * count; k += 2) {
    if (!source) {
      turns[k >> 1] = (wavenumber * (cosine * points[k] + sine * points[k + 1])) / (2 * Math.PI);
      slow[k] = slants ? 1 - cosine * slants[k] - sine * slants[k + 1] : 1;
      slow[k + 1] = 0;
      continue;
    }
    const dx = wavenumber * (points[k] - source[0]);
    const dy = wavenumber * (points[k + 1] - source[1]);
    const phase = Math.max(NEAREST_PHASE, Math.sqrt(dx * dx + dy * dy));
    turns[k >> 1] = writeHankel(0, phase, 1, slow, k);
    if (!slants) continue;
    writeHankel(1, phase, (dx * slants[k] + dy * slants[k + 1]) / phase, derivative, 0);
    slow[k] += derivative[1];
    slow[k + 1] -= derivative[0];
  }
  return turnEntries(wave, turns);
}

const ANGLES_AT_ONCE = 24;

const sumFarField = defineLoop(
  'scatter.far-field',
  ({ places, strengths, pattern }: { places: Pointer[]; strengths: Matrix; pattern: Matrix }, chunk) => {
    const first = chunk * ANGLES_AT_ONCE;
    const angles = new Float64Array(Math.min(ANGLES_AT_ONCE, pattern.rows - first)).map(
      (_, k) => (2 * Math.PI * (first + k)) / pattern.rows,
    );
    const turns = realScratch(angles.length * strengths.rows);
    const axes = places.map((pointer) => doublesAt(pointer, strengths.rows));
    sumSeparable({ terms: [angles.map(Math.cos), angles.map(Math.sin)] }, { terms: axes }, 0, turns);
    multiply(
      unitNumbers(turns, angles.length, strengths.rows),
      strengths,
      rowRange(pattern, first, angles.length),
    );
  },
);

/** F at `count` even angles from 0, where the scattered wave tends to F·√(2/πkr)·exp(i(kr − π/4)). */
export function farField(
  { midpoints }: Segments,
  wavenumber: number,
  strengths: Matrix,
  count: number,
): Matrix {
  const places = byAxis(midpoints, 2).map((along) => {
    const shared = realScratch(along.length);
    shared.set(along.map((at) => (-wavenumber * at) / (2 * Math.PI)));
    return shared.byteOffset;
  });
  const pattern = blank(count, 1);
  sumFarField(
    { places, strengths, pattern },
    Math.ceil(count / ANGLES_AT_ONCE),
    4 * ANGLES_AT_ONCE * strengths.rows,
  );
  return pattern;
}
