// H⁽¹⁾ of order ν ≤ x, to about 10⁻¹⁶·x. Values are written in place, as blocks need millions of them.
import { type Complex, complexProduct } from '../linalg/matrix';

const DEBYE_TERMS = 32;
const NEGLIGIBLE = 2e-16;
export const EULER_GAMMA = 0.5772156649015329;
/** Debye's series gets as small as exp(−2·phase) before it diverges. */
export const MIN_DEBYE_PHASE = 16;

/** Debye's polynomials by their recurrence: uₖ(p) = pᵏ·Σₘ DEBYE[k][m]·(−p²)ᵐ. */
export const DEBYE: readonly Float64Array[] = (() => {
  const polynomials = [Float64Array.of(1)];
  for (let k = 0; k + 1 < DEBYE_TERMS; k++) {
    const next = new Float64Array(k + 2);
    polynomials[k].forEach((coefficient, m) => {
      const power = k + 2 * m;
      next[m] += coefficient * (power / 2 + 1 / (8 * (power + 1)));
      next[m + 1] += coefficient * (power / 2 + 5 / (8 * (power + 3)));
    });
    polynomials.push(next);
  }
  return polynomials;
})();

/** Whether the order is far enough below the turning point ν = x for Debye's expansion. */
export function isDebyeAccurate(order: number, x: number): boolean {
  return order < x && Math.sqrt(x * x - order * order) - order * Math.acos(order / x) >= MIN_DEBYE_PHASE;
}

/** x/2π less a whole number, without the rounding error of that quotient. */
export function turnsOf(x: number): number {
  return Math.atan2(Math.sin(x), Math.cos(x)) / (2 * Math.PI);
}

/** Debye's expansion is out[at] + i·out[at + 1] times exp(2πi·turns), for the turns returned. */
export function debyeExpansion(
  order: number,
  x: number,
  xTurns: number,
  out: Float64Array,
  at: number,
): number {
  const root = Math.sqrt((x - order) * (x + order));
  const cotangentSquare = (order / root) ** 2;
  let re = 1;
  let im = 0;
  let power = 1;
  for (let k = 1; k < DEBYE_TERMS; k++) {
    const coefficients = DEBYE[k];
    let term = 0;
    for (let m = order > 0 ? k : 0; m >= 0; m--) term = term * cotangentSquare + coefficients[m];
    term *= power /= root;
    // The term is multiplied by (−i)ᵏ.
    if (k & 1) im += k & 2 ? term : -term;
    else re += k & 2 ? -term : term;
    if (term < NEGLIGIBLE) break;
  }
  const size = Math.sqrt(2 / (Math.PI * root));
  out[at] = size * re;
  out[at + 1] = size * im;
  // Two forms of one phase. Each has the smaller terms, and so the smaller rounding error, on its own side.
  if (root < order) return (root - order * Math.atan(root / order)) / (2 * Math.PI) - 1 / 8;
  const rest = order > 0 ? order * (Math.atan(order / root) - order / (x + root)) : 0;
  return rest / (2 * Math.PI) + xTurns - (order % 4) / 4 - 1 / 8;
}

export function byDebye(order: number, x: number): Complex {
  const slow = new Float64Array(2);
  const angle = 2 * Math.PI * (debyeExpansion(order, x, turnsOf(x), slow, 0) % 1);
  return complexProduct([slow[0], slow[1]], [Math.cos(angle), Math.sin(angle)]);
}

/** H₀ and H₁ for small x: J by Miller's downward recurrence, and Y by Neumann's series in those. */
export function byMiller(x: number): [Complex, Complex] {
  const top = 2 * Math.ceil(0.75 * x + 12);
  const bessel = new Float64Array(top + 2);
  bessel[top] = 1e-250;
  for (let k = top; k > 0; k--) bessel[k - 1] = ((2 * k) / x) * bessel[k] - bessel[k + 1];
  let total = bessel[0];
  let even = 0;
  let odd = 0;
  for (let k = 1; 2 * k <= top; k++) {
    const weight = (k % 2 ? -1 : 1) / k;
    total += 2 * bessel[2 * k];
    even += weight * bessel[2 * k];
    odd += weight * (bessel[2 * k - 1] - bessel[2 * k + 1]);
  }
  const logarithm = Math.log(x / 2) + EULER_GAMMA;
  const factor = 2 / (Math.PI * total);
  return [
    [bessel[0] / total, factor * (logarithm * bessel[0] - 2 * even)],
    [bessel[1] / total, factor * (logarithm * bessel[1] - bessel[0] / x + odd)],
  ];
}

export function hankelOfOrderZero(x: number): Complex {
  return isDebyeAccurate(0, x) ? byDebye(0, x) : byMiller(x)[0];
}

/** Consecutive orders at one argument. */
export interface HankelRun {
  readonly firstOrder: number;
  readonly values: Float64Array;
}

/**
 * The orders up to `lastOrder` that Debye's expansion cannot give, by the upward recurrence from two that it can.
 * That is stable for H⁽¹⁾, and the run is only about 7·∛x long.
 */
export function hankelNearTurningPoint(lastOrder: number, x: number): HankelRun {
  let firstOrder = lastOrder;
  while (firstOrder >= 0 && !isDebyeAccurate(firstOrder + 1, x)) firstOrder--;
  const start = firstOrder < 0 ? byMiller(x) : [byDebye(firstOrder, x), byDebye(firstOrder + 1, x)];
  firstOrder = Math.max(0, firstOrder);
  const values = new Float64Array(2 * Math.max(2, lastOrder - firstOrder + 1));
  values.set(start.flat());
  for (let k = 4; k < values.length; k++)
    values[k] = ((2 * (firstOrder + (k >> 1) - 1)) / x) * values[k - 2] - values[k - 4];
  return { firstOrder, values };
}
