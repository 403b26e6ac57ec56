// Frequencies in cycles a span.

/** A slower wave does not repeat, and so has no period. */
export const ONE_CYCLE = 0.95;
export const TWO_CYCLES = 1.8;
/** A slower wave may be a bend of the trend. */
export const FEW_CYCLES = 4;
const MAX_HARMONIC = 16;
const SLIP = 0.25;

/** The whole number of times that `fundamental` goes into `frequency`, or else 0. */
export function harmonicNumber(frequency: number, fundamental: number): number {
  const times = Math.round(frequency / fundamental);
  return times <= MAX_HARMONIC && Math.abs(frequency - times * fundamental) < SLIP ? times : 0;
}

/** From the second on. */
export function harmonicsOf(fundamental: number): number[] {
  return Array.from({ length: MAX_HARMONIC - 1 }, (_, k) => (k + 2) * fundamental);
}
