import { InputError } from '../errors';

/** K*K and the solvers take fourth powers, which have to stay within double precision. */
const DECADES = 60;

export function largestPart(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

export function refuseExtreme(largest: number): void {
  if (largest !== 0 && !(Math.abs(Math.log10(largest)) <= DECADES))
    throw new InputError(
      `The largest entry of K is about ${largest.toExponential(0)}. Scale K so that it lies between 1e-${DECADES} and 1e${DECADES}.`,
    );
}
