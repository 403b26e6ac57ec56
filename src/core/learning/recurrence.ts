// Families of polynomials, given by a three-term recurrence: Learned Definition 2, from p₀ = 1 and p₋₁ = 0.

import { InputError } from '../errors';
import { alongOneSide } from '../formula/blocks';
import { Arithmetic } from '../formula/complex-values';
import { Graph } from '../formula/graph';
import { valueOfFormula } from '../formula/meaning';
import { namesIn, parseFormula } from '../formula/parser';
import { FormulaError } from '../formula/tokens';

/** Formulas for pₖ, where p1 is pₖ₋₁ and p2 is pₖ₋₂. */
export const FAMILIES = {
  Legendre: '((2*k - 1)*x*p1 - (k - 1)*p2)/k',
  Chebyshev: 'min(k, 2)*x*p1 - p2',
  'Gegenbauer, λ = 8': '(2*(k + 7)*x*p1 - (k + 14)*p2)/k',
  Hermite: '(2*sqrt(n)*x*p1 - sqrt(k - 1)*p2)/sqrt(k)',
};

/** The blocks of their factors are listed entry by entry, which takes 4N² visits. */
export const MAX_POLYNOMIAL_SIZE = 1024;

/** pₖ = (a·x + b)·pₖ₋₁ + c·pₖ₋₂, for k from 1 to n − 1. */
export interface Recurrence {
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly c: Float64Array;
}

const INPUTS = ['k', 'p1', 'p2'];
const KNOWN_NAMES = ['x', ...INPUTS, 'n', 'N', 'pi', 'e'];
/** Values of x, p1 and p2 with nothing special about them, at which the formula's form is checked. */
const CHECKS = [
  [-0.37, 1.9, 0.61],
  [0.83, -0.7, -2.3],
];

/** It throws a `FormulaError` for a formula that is not of the form of a recurrence. */
export function recurrenceOf(formula: string, n: number): Recurrence {
  const parsed = parseFormula(formula);
  const unknown = namesIn(parsed).find((name) => !KNOWN_NAMES.includes(name));
  if (unknown)
    throw new FormulaError(
      `A recurrence knows x, k, n, p1 and p2, but not ${unknown}.`,
      Math.max(0, formula.indexOf(unknown)),
    );
  const scope = { dimension: 1, n, params: {}, pointValues: [INPUTS] };
  const value = valueOfFormula(new Arithmetic(new Graph()), parsed, scope);
  const evaluate = alongOneSide([value.re]);
  const degrees = Float64Array.from({ length: n }, (_, k) => Math.max(1, k));
  const at = (...given: number[]): Float64Array => {
    const [x, p1, p2] = given.map((constant) => degrees.map(() => constant));
    return evaluate([x, degrees, p1, p2])[0];
  };
  const b = at(0, 1, 0);
  const a = at(1, 1, 0).map((sum, k) => sum - b[k]);
  const c = at(0, 0, 1);
  const broken = degrees.find((_, k) => !Number.isFinite(a[k] + b[k] + c[k]));
  if (broken) throw new FormulaError(`It has no finite value at k = ${broken}.`, 0);
  const holds = ([x, p1, p2]: number[]): boolean =>
    at(x, p1, p2).every(
      (actual, k) =>
        Math.abs(actual - (a[k] * x + b[k]) * p1 - c[k] * p2) <= 1e-12 * Math.hypot(a[k], b[k], c[k]),
    );
  if (value.isComplex || !CHECKS.every(holds))
    throw new FormulaError(
      'It must have the form (a*x + b)*p1 + c*p2, with real a, b and c that depend on k.',
      0,
    );
  return { a, b, c };
}

export function mistakeInRecurrence(formula: string, n: number): FormulaError | undefined {
  try {
    recurrenceOf(formula, n);
    return undefined;
  } catch (error) {
    if (error instanceof FormulaError) return error;
    throw error;
  }
}

/** Where the polynomials are taken, as in Learned Table 3. */
export const nodeAt = (j: number, n: number): number => (2 * j) / n - 1;

/** Above this, a sum of squares would overflow. */
const LARGEST_VALUE = 1e150;

/** p₀ … pₙ₋₁ at x. It throws an `InputError` if they grow out of range. */
export function polynomialsAt({ a, b, c }: Recurrence, x: number): Float64Array {
  const values = new Float64Array(a.length).fill(1, 0, 1);
  for (let k = 1; k < a.length; k++) {
    values[k] = (a[k] * x + b[k]) * values[k - 1] + (k > 1 ? c[k] * values[k - 2] : 0);
    if (Math.abs(values[k]) > LARGEST_VALUE)
      throw new InputError(
        `The polynomial of degree ${k} is above 1e150 at x = ${x}. Scale them, or take a smaller n.`,
      );
  }
  return values;
}
