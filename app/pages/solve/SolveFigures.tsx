import type { ReactNode } from 'react';
import type { SolveSummary } from '../../../src/core/pipeline/events';
import { scientific } from '../../text/numbers';
import { Term } from '../../text/Term';

/** The three figures by which a solution is judged, once they are known. */
export function SolveFigures({ solve }: { solve: SolveSummary | undefined }): ReactNode {
  const { dataResidual, condition, errorEstimate, solutionError } = solve ?? {};
  if (dataResidual === undefined || condition === undefined || errorEstimate === undefined) return undefined;
  return (
    <span className="solve-figures">
      {solve?.damp !== undefined && (
        <>
          <Term id="damping" /> = {scientific(solve.damp, 3)} ·{' '}
        </>
      )}
      <Term id="misfit">Misfit</Term> {scientific(dataResidual)} ·{' '}
      <Term id="condition">condition number</Term> ≥ {scientific(condition)} ·{' '}
      <Term id="solution-error">
        {errorEstimate === solutionError ? 'error of f' : 'estimated error of f'}
      </Term>{' '}
      {errorEstimate < 1 ? scientific(errorEstimate) : '1 or more'}
    </span>
  );
}
