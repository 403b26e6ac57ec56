// What to say of factors that missed their tolerance, or that could not be checked.
import type { FactorizationSummary } from './events';
import { METHODS } from '../methods/registry';

export const BLIND_SAMPLE =
  'K is zero on every sampled row and column, and so are the factors. Their error is 1 unless all of K is zero. Set check to full, which compares every entry and finds any that are not.';

function adviceFor({ method, check }: FactorizationSummary, isOwn: boolean, isSingular: boolean): string {
  if (isSingular) return ' The phase is singular at ξ = 0, where no polynomial fits it. Use mibf.';
  if (!isOwn) return '';
  if (METHODS[method].needs === 'phase')
    return ' Interpolation needs a smooth formula; the method id does not.';
  return check === 'sampled'
    ? ' Set check to full, which finds all the wrong rows, so that they can be mended.'
    : '';
}

/** Nothing, if the product and its adjoint both keep the tolerance. */
export function describeMiss(
  summary: FactorizationSummary,
  isOwn: boolean,
  isSingular: boolean,
): string | undefined {
  const { tol, error, adjointError } = summary;
  if (!tol || (error <= tol && adjointError <= tol)) return undefined;
  const [forward, adjoint] = [error, adjointError].map((value) => value.toExponential(1));
  const which =
    error <= tol
      ? ` by the adjoint: its error is ${adjoint}, and that of the product ${forward}`
      : adjointError <= tol
        ? ` by the product: its error is ${forward}, and that of the adjoint ${adjoint}`
        : `: the error is ${forward} in the product and ${adjoint} in the adjoint`;
  return `The tolerance ${tol.toExponential()} was not met${which}.${adviceFor(summary, isOwn, isSingular)}`;
}
