import { InputError } from '../errors';

/** K*K and the solvers take fourth powers, which have to stay within double precision. */
const DECADES = 60;

export function refuseExtreme(largest: number): void {
  if (largest !== 0 && !(Math.abs(Math.log10(largest)) <= DECADES))
    throw new InputError(
      `The largest entry of K is about ${largest.toExponential(0)}. Scale K so that it lies between 1e-${DECADES} and 1e${DECADES}.`,
    );
}
