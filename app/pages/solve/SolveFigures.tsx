import type { ReactNode } from 'react';
import type { SolveSummary } from '../../../src/core/pipeline/events';
import { describeMove } from '../../../src/core/pipeline/result-words';
import { scientific } from '../../../src/core/units';
import { Term } from '../../text/Term';

/** The figures by which a solution is judged, once they are known. Damping moves a solution by far more than its own error. */
export function SolveFigures({ solve }: { solve: SolveSummary | undefined }): ReactNode {
  const { dataResidual, condition, errorEstimate, solutionError, damp, damps } = solve ?? {};
  if (!solve || dataResidual === undefined || condition === undefined || errorEstimate === undefined)
    return undefined;
  return (
    <span className="solve-figures">
      {damp !== undefined && (
        <>
          <Term id="damping" /> {damps?.some((own) => own !== damp) ? 'up to' : '='} {scientific(damp, 3)}{' '}
          ·{' '}
        </>
      )}
      <Term id="misfit">Misfit</Term> {scientific(dataResidual)} ·{' '}
      <Term id="condition">condition number</Term> ≥ {scientific(condition)} ·{' '}
      {damp ? (
        `damping moved f by ${describeMove(solve)}`
      ) : (
        <>
          <Term id="solution-error">
            {errorEstimate === solutionError ? 'error of f' : 'estimated error of f'}
          </Term>{' '}
          {errorEstimate < 1 ? scientific(errorEstimate) : '1 or more'}
        </>
      )}
    </span>
  );
}
