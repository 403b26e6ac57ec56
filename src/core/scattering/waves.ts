// The incoming wave, and the waves that leave for far away.
import type { Vertex } from '../kernels/named-curves';
import type { SegmentWaves } from '../kernels/segment-waves';
import { GAUSS_RULE, type Segments } from '../kernels/segments';
import { writeHankel } from '../special/hankel-envelope';
import {
  addProduct,
  addScaled,
  multiply,
  realScratch,
  scaleEntries,
  unitNumbers,
} from '../linalg/arithmetic';
import { blank, copy, entriesOf, type Matrix, rowRange, zeros } from '../linalg/matrix';
import { sumSeparable } from '../linalg/separable';
import { turnEntries } from '../linalg/tensor';
import { doublesAt, type Pointer } from '../simd/machine';
import { checkpoint, defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { byAxis, indexRange } from '../trees/points';

/** exp(ik·d·x) for the direction d, or else H₀(k·|x − source|). */
export interface Incoming {
  readonly wavenumber: number;
  /** In radians. */
  readonly angle: number;
  readonly source?: Vertex;
}

/** In a picture, a point source is taken to be no nearer than this, in radians of its wave. */
const NEAREST_PHASE = 0.05;

/** At points with two coordinates each. */
export function incomingAt({ wavenumber, angle, source }: Incoming, points: Float64Array): Matrix {
  const count = points.length / 2;
  const wave = blank(count, 1);
  const turns = realScratch(count);
  const slow = entriesOf(wave);
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  for (let k = 0; k < 2 * count; k += 2) {
    if (!source) {
      turns[k >> 1] = (wavenumber * (cosine * points[k] + sine * points[k + 1])) / (2 * Math.PI);
      slow[k] = 1;
      slow[k + 1] = 0;
      continue;
    }
    const dx = wavenumber * (points[k] - source[0]);
    const dy = wavenumber * (points[k + 1] - source[1]);
    turns[k >> 1] = writeHankel(0, Math.max(NEAREST_PHASE, Math.sqrt(dx * dx + dy * dy)), slow, k);
  }
  return turnEntries(wave, turns);
}

/**
 * Minus the incoming wave on each segment, with i/k times its derivative along the slant there. A source may be nearer
 * to a segment than that is long, so its wave is averaged over the segment.
 */
export function rightHandSide(incoming: Incoming, waves: SegmentWaves, slants: Float64Array): Matrix {
  const { count, midpoints, lengths } = waves.segments;
  const { angle, source } = incoming;
  const factors = realScratch(count);
  if (!source) {
    for (let j = 0; j < count; j++)
      factors[j] = Math.cos(angle) * slants[2 * j] + Math.sin(angle) * slants[2 * j + 1] - 1;
    return scaleEntries(incomingAt(incoming, midpoints), factors);
  }
  const sums = blank(count, 1);
  const out = { turns: realScratch(count), slow: entriesOf(sums) };
  // To move a segment one way is to move the source the other.
  const targets = { points: slants.map((_, k) => source[k % 2]), slants: slants.map((part) => -part) };
  for (let j = 0; j < count; j++) {
    waves.write(j, targets, Int32Array.of(j), out, j);
    factors[j] = -1 / lengths[j];
  }
  return scaleEntries(turnEntries(sums, out.turns), factors);
}

const SEGMENTS_AT_ONCE = 256;

export function scatteredAt(waves: SegmentWaves, density: Matrix, points: readonly Vertex[]): Matrix {
  const targets = { points: Float64Array.from(points.flat()), slants: new Float64Array(2 * points.length) };
  const all = indexRange(0, points.length);
  const field = zeros(points.length, 1);
  for (let first = 0; first < density.rows; first += SEGMENTS_AT_ONCE)
    scoped(() => {
      checkpoint();
      const block = blank(points.length, Math.min(SEGMENTS_AT_ONCE, density.rows - first));
      const out = { turns: realScratch(block.rows * block.cols), slow: entriesOf(block) };
      for (let j = 0; j < block.cols; j++) waves.write(first + j, targets, all, out, j * block.rows);
      addProduct(field, turnEntries(block, out.turns), rowRange(density, first, block.cols));
    });
  return field;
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

/** One node at each midpoint. */
const DRAFT_RULE = [[0.5, 1]] as const;

/** F at `count` even angles from 0, where the scattered wave tends to F·√(2/πkr)·exp(i(kr − π/4)). */
export function farField(
  { midpoints, tangents, lengths }: Segments,
  wavenumber: number,
  density: Matrix,
  count: number,
  isDraft = false,
): Matrix {
  const pattern = zeros(count, 1);
  for (const [share, weight] of isDraft ? DRAFT_RULE : GAUSS_RULE)
    scoped(() => {
      const nodes = midpoints.map((at, k) => at + (share - 0.5) * lengths[k >> 1] * tangents[k]);
      const places = byAxis(nodes, 2).map((along) => {
        const shared = realScratch(along.length);
        shared.set(along.map((at) => (-wavenumber * at) / (2 * Math.PI)));
        return shared.byteOffset;
      });
      const part = blank(count, 1);
      sumFarField(
        { places, strengths: strengthsOf(lengths, density), pattern: part },
        Math.ceil(count / ANGLES_AT_ONCE),
        4 * ANGLES_AT_ONCE * lengths.length,
      );
      addScaled(pattern, weight, part);
    });
  return pattern;
}

/** The density times each segment's length. */
export function strengthsOf(lengths: Float64Array, density: Matrix): Matrix {
  const weights = realScratch(lengths.length);
  weights.set(lengths);
  return scaleEntries(copy(density), weights);
}
