/** A polynomial in 2·place − 1, by its coefficients from the constant up. */
export function trendAt(trend: readonly number[], place: number): number {
  let sum = 0;
  for (let power = trend.length - 1; power >= 0; power--) sum = sum * (2 * place - 1) + trend[power];
  return sum;
}
