// The wave that a straight segment of unit density sends to a point: the integral of H₀ along it, to about 10⁻¹⁰.
import type { Waves } from '../linalg/tensor';
import { writeBothHankels } from '../special/hankel-envelope';
import { EULER_GAMMA } from '../special/hankel-function';
import type { Vertex } from './named-curves';
import { inFrameOf, type Segments } from './segments';

/** In lengths of the segment, from its midpoint. Beyond it, the terms of the far series fall at least fourfold an order. */
const NEAR = 2;
/** The far series has the even orders below twice this. */
const FAR_TERMS = 11;
/** It stops at a term this much below the first. The next is at least a hundred times smaller again. */
const LAST_TERM = 1e-8;
const MAX_NEAR_TERMS = 60;
/** A squared distance, in lengths. The slope is infinite at a segment's very end. */
const LEAST_SQUARE = 1e-24;
/** Gₙ₊₂ = GAINS[n]·(Δ/2r)·Gₙ₊₁ − LOSSES[n]·t²·Gₙ, from the recurrence of the Hankel functions. */
const GAINS = Float64Array.from({ length: 2 * FAR_TERMS }, (_, n) => (n + 1) / (n + 2));
const LOSSES = GAINS.map((_, n) => 1 / ((n + 1) * (n + 2)));

const hankels = new Float64Array(4);

/** For each segment and even n: the mean of Jₙ(k·s) along it, over tⁿ/n! with t = kΔ/4. It is doubled for n > 0. */
function momentsOf(lengths: Float64Array, wavenumber: number): Float64Array {
  const moments = new Float64Array(FAR_TERMS * lengths.length);
  for (let j = 0, at = 0; j < lengths.length; j++) {
    const square = ((wavenumber * lengths[j]) / 4) ** 2;
    for (let n = 0; n < 2 * FAR_TERMS; n += 2, at++)
      for (let l = 0, term = n ? 2 : 1; Math.abs(term) > 1e-16 && l < MAX_NEAR_TERMS; l++) {
        moments[at] += term / (n + 2 * l + 1);
        term *= -square / ((l + 1) * (n + l + 1));
      }
  }
  return moments;
}

/** The angle that a segment of unit length fills, from a point `along` it from its midpoint and `across` to its left. */
export function angleFilled(along: number, across: number): number {
  return Math.atan2(across, along * along + across * across - 0.25);
}

/** The squared distance to a segment's end, kept above zero. */
export function endSquare(along: number, across: number): number {
  return Math.max(LEAST_SQUARE, along * along + across * across);
}

/** Points, and a vector at each along which to differentiate. Both have two numbers a point. */
export interface Targets {
  readonly points: Float64Array;
  readonly slants: Float64Array;
}

export class SegmentWaves {
  readonly segments: Segments;
  readonly #wavenumber: number;
  readonly #moments: Float64Array;

  constructor(segments: Segments, wavenumber: number) {
    this.segments = segments;
    this.#wavenumber = wavenumber;
    this.#moments = momentsOf(segments.lengths, wavenumber);
  }

  /**
   * The wave of segment j at some of the targets, plus i/k times its derivative along their slants.
   * They are written from the place `first` on.
   */
  write(
    j: number,
    { points, slants }: Targets,
    picked: ArrayLike<number>,
    { slow, turns }: Waves,
    first: number,
  ): void {
    const { midpoints, tangents, lengths } = this.segments;
    const wavenumber = this.#wavenumber;
    const moments = this.#moments;
    const midX = midpoints[2 * j];
    const midY = midpoints[2 * j + 1];
    const tx = tangents[2 * j];
    const ty = tangents[2 * j + 1];
    const length = lengths[j];
    const t = 0.25 * wavenumber * length;
    const halfOverT = 0.5 / t;
    const square = t * t;
    for (let i = 0, at = first; i < picked.length; i++, at++) {
      const target = 2 * picked[i];
      const dx = points[target] - midX;
      const dy = points[target + 1] - midY;
      const along = dx * tx + dy * ty;
      const across = dy * tx - dx * ty;
      const slantAlong = slants[target] * tx + slants[target + 1] * ty;
      const slantAcross = slants[target + 1] * tx - slants[target] * ty;
      const distance = Math.sqrt(dx * dx + dy * dy);
      if (distance < NEAR * length) {
        this.#writeNear(length, along / length, across / length, slantAlong, slantAcross, slow, 2 * at);
        turns[at] = 0;
        continue;
      }

      // Graf's addition theorem gives Σ moment·Gₙ·cos nθ over even n, with Gₙ = Hₙ·tⁿ/n!. The derivative has the odd n.
      turns[at] = writeBothHankels(wavenumber * distance, hankels);
      const inverse = 1 / distance;
      const ratio = 0.5 * length * inverse;
      const isSlanted = slantAlong !== 0 || slantAcross !== 0;
      let evenRe = hankels[0];
      let evenIm = hankels[1];
      let oddRe = t * hankels[2];
      let oddIm = t * hankels[3];
      const enough = LAST_TERM * (Math.abs(evenRe) + Math.abs(evenIm));
      let oddCosine = along * inverse;
      let oddSine = across * inverse;
      const doubleCosine = 2 * oddCosine * oddCosine - 1;
      const doubleSine = 2 * oddCosine * oddSine;
      let cosine = 1;
      let lastCosine = doubleCosine;
      let re = 0;
      let im = 0;
      for (let n = 0, moment = FAR_TERMS * j; ; n += 2, moment++) {
        const weight = moments[moment] * cosine;
        re += weight * evenRe;
        im += weight * evenIm;
        if (isSlanted) {
          const above = 0.5 * moments[moment + 1] * t * (1 - GAINS[n]);
          const below = moments[moment] * (n ? n + 1 : 2) * halfOverT;
          const slope = (above - below) * slantAlong * oddCosine - (above + below) * slantAcross * oddSine;
          re -= slope * oddIm;
          im += slope * oddRe;
          const turned = oddCosine * doubleCosine - oddSine * doubleSine;
          oddSine = oddSine * doubleCosine + oddCosine * doubleSine;
          oddCosine = turned;
        }
        if (Math.abs(evenRe) + Math.abs(evenIm) < enough || n === 2 * FAR_TERMS - 4) break;
        const evenGain = GAINS[n] * ratio;
        const evenLoss = LOSSES[n] * square;
        evenRe = evenGain * oddRe - evenLoss * evenRe;
        evenIm = evenGain * oddIm - evenLoss * evenIm;
        const oddGain = GAINS[n + 1] * ratio;
        const oddLoss = LOSSES[n + 1] * square;
        oddRe = oddGain * evenRe - oddLoss * oddRe;
        oddIm = oddGain * evenIm - oddLoss * oddIm;
        const nextCosine = 2 * doubleCosine * cosine - lastCosine;
        lastCosine = cosine;
        cosine = nextCosine;
      }
      slow[2 * at] = length * re;
      slow[2 * at + 1] = length * im;
    }
  }

  /**
   * H₀ is a power series in ρ² plus ln ρ² times another, and each term has an integral in closed form. Distances are
   * in lengths of the segment. On the segment itself, the derivative across it is the mean of those on its two sides.
   */
  #writeNear(
    length: number,
    along: number,
    across: number,
    slantAlong: number,
    slantAcross: number,
    values: Float64Array,
    at: number,
  ): void {
    const phase = this.#wavenumber * length;
    const ahead = 0.5 - along;
    const behind = 0.5 + along;
    const aheadSquare = endSquare(ahead, across);
    const behindSquare = endSquare(behind, across);
    const aheadLog = Math.log(aheadSquare);
    const behindLog = Math.log(behindSquare);
    // At step l these are ρ²ˡ at the two ends, and `across` times the integrals of ρ²ˡ⁻² and of ρ²ˡ⁻²·ln ρ².
    let aheadPower = 1;
    let behindPower = 1;
    let lastPlain = across === 0 ? 0 : angleFilled(along, across);
    let lastLogged = 0;
    let coefficient = 1;
    let constant = 2 * (Math.log(phase / 2) + EULER_GAMMA);
    let re = 0;
    let im = 0;
    for (let l = 0; l < MAX_NEAR_TERMS; l++) {
      const plainSlope = 2 * l * lastPlain;
      const loggedSlope = 2 * l * lastLogged + 2 * lastPlain;
      const plain = (ahead * aheadPower + behind * behindPower + across * plainSlope) / (2 * l + 1);
      const atEnds = ahead * aheadPower * aheadLog + behind * behindPower * behindLog;
      const logged = (atEnds + across * loggedSlope - 2 * plain) / (2 * l + 1);
      const plainSlant = (slantAlong * (behindPower - aheadPower) + slantAcross * plainSlope) / phase;
      const loggedSlant =
        (slantAlong * (behindPower * behindLog - aheadPower * aheadLog) + slantAcross * loggedSlope) / phase;
      re += coefficient * (plain - (constant * plainSlant + loggedSlant) / Math.PI);
      im += coefficient * ((constant * plain + logged) / Math.PI + plainSlant);
      if (l > 0 && Math.abs(coefficient) * (aheadPower + behindPower) < 1e-14) break;
      lastPlain = across * plain;
      lastLogged = across * logged;
      aheadPower *= aheadSquare;
      behindPower *= behindSquare;
      coefficient *= -((phase / (2 * l + 2)) ** 2);
      constant -= 2 / (l + 1);
    }
    values[at] = length * re;
    values[at + 1] = length * im;
  }
}

/** Whether a point is in a solid or on its edge, by the same angles that make the waves' derivatives jump there. */
export function encloses(segments: Segments, [x, y]: Vertex): boolean {
  const { count, sides } = segments;
  let total = 0;
  for (let j = 0; j < count; j++) {
    if (sides[j] === 0) continue;
    const [along, across] = inFrameOf(segments, j, x, y);
    if (Math.abs(across) < 1e-6 && Math.abs(along) < 0.5 + 1e-6) return true;
    total += sides[j] * angleFilled(along, across);
  }
  return total > Math.PI;
}
