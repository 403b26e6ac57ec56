// LDR-TD, after Thomas, Gu, Dao, Rudra and Ré (2018): K(A, g)·K(B, h)ᵀ, where K(A, g) = [g, Ag, A²g, …] and A and B
// are tridiagonal with corners. Both Krylov matrices are written out, in float32, so a product takes O(N²).

import { gradientOf, type Layer, valuesOf, type Weights } from '../linalg/differentiable';
import { blank, entriesOf, type Matrix } from '../linalg/matrix';
import {
  addEntryProducts,
  blankSingles,
  flipped,
  type Gathered,
  gathered,
  multiplyGathered,
  numbersOf,
  partOf,
  type Singles,
  zeroSingles,
} from '../linalg/real-singles';

export interface KrylovWeights {
  /** g */
  readonly start: Weights;
  /** A less the cyclic shift: the band below the diagonal, the diagonal, and the band above. */
  readonly bands: Weights;
}

const SHIFTS = [-1, 0, 1];
/** Room at both ends of a vector, where it repeats its other end. */
const MARGIN = 8;

/** Vectors that can be read one place to either side, around the corner. */
class CyclicRows {
  readonly #all: Singles;
  readonly #numbers: Float32Array;

  constructor(
    readonly count: number,
    readonly size: number,
  ) {
    this.#all = zeroSingles(count, size + 2 * MARGIN);
    this.#numbers = numbersOf(this.#all);
  }

  row(k: number, shift = 0): Singles {
    return partOf(this.#all, k * this.#all.cols + MARGIN + shift, 1, this.size);
  }

  /** To be called once the row is complete. */
  wrap(k: number): void {
    const first = k * this.#all.cols + MARGIN;
    this.#numbers[first - 1] = this.#numbers[first + this.size - 1];
    this.#numbers[first + this.size] = this.#numbers[first];
  }

  set(k: number, values: ArrayLike<number>): void {
    numbersOf(this.row(k)).set(values);
    this.wrap(k);
  }

  get matrix(): Gathered {
    return gathered({ ...this.row(0), rows: this.count }, this.#all.cols);
  }
}

const realsOf = (column: Matrix): Float64Array => entriesOf(column).filter((_, k) => k % 2 === 0);

function addToGradient(weights: Weights, slopes: Singles): void {
  const gradient = entriesOf(gradientOf(weights));
  numbersOf(slopes).forEach((slope, k) => (gradient[2 * k] += slope));
}

/** Row k is Aᵏg. */
function krylovRows(weights: KrylovWeights): { rows: Gathered; back: (gradient: Singles) => void } {
  const size = weights.start.rows;
  const bands = new CyclicRows(SHIFTS.length, size);
  const entries = realsOf(valuesOf(weights.bands)).map((entry, k) => entry + Number(k < size));
  SHIFTS.forEach((_, band) => bands.set(band, entries.subarray(band * size, (band + 1) * size)));
  const powers = new CyclicRows(size, size);
  powers.set(0, realsOf(valuesOf(weights.start)));
  for (let k = 1; k < size; k++) {
    SHIFTS.forEach((shift, band) =>
      addEntryProducts(powers.row(k), bands.row(band), powers.row(k - 1, shift)),
    );
    powers.wrap(k);
  }
  const back = (gradient: Singles): void => {
    const bandSlopes = zeroSingles(SHIFTS.length, size);
    const later = new CyclicRows(1, size);
    for (let k = size - 1; k >= 0; k--) {
      const slope = partOf(gradient, k * size, 1, size);
      SHIFTS.forEach((shift, band) => {
        addEntryProducts(partOf(bandSlopes, band * size, 1, size), later.row(0), powers.row(k, shift));
        addEntryProducts(slope, bands.row(band, -shift), later.row(0, -shift));
      });
      later.set(0, numbersOf(slope));
    }
    addToGradient(weights.start, later.row(0));
    addToGradient(weights.bands, bandSlopes);
  };
  return { rows: powers.matrix, back };
}

/** The real vectors of x, two in each of its rows, with a row for each. */
function realVectors(x: Matrix): Gathered {
  const byEntry = blankSingles(x.cols, 2 * x.rows);
  numbersOf(byEntry).set(entriesOf(x));
  return flipped(gathered(byEntry));
}

/** It must be a network's first layer, as it gives no gradient for its input. */
export function krylovLayer(left: KrylovWeights, right: KrylovWeights): Layer {
  return (x) => {
    const [outer, inner] = [left, right].map(krylovRows);
    const inputs = realVectors(x);
    const middle = gathered(multiplyGathered(inputs, flipped(inner.rows)));
    const outputs = numbersOf(multiplyGathered(middle, outer.rows));
    const y = blank(x.rows, x.cols);
    const entries = entriesOf(y);
    const vectors = 2 * x.rows;
    for (let vector = 0; vector < vectors; vector++)
      for (let unit = 0; unit < x.cols; unit++)
        entries[unit * vectors + vector] = outputs[vector * x.cols + unit];
    const back = (gradient: Matrix): Matrix => {
      const slopes = realVectors(gradient);
      const square = blankSingles(x.cols, x.cols);
      outer.back(multiplyGathered(flipped(middle), slopes, square));
      const middleSlopes = gathered(multiplyGathered(slopes, flipped(outer.rows)));
      inner.back(multiplyGathered(flipped(middleSlopes), inputs, square));
      return gradient;
    };
    return { y, back };
  };
}
