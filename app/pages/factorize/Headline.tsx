import type { ReactNode } from 'react';
import type { SolveSummary } from '../../../src/core/experiment/events';
import { describeMethod } from '../../../src/core/experiment/outcomes';
import { formatBytes, formatSeconds } from '../../../src/core/experiment/units';
import { Fact } from '../../shell/Fact';
import { useShownRun } from '../../state/shown-run';
import { count, percent, scientific } from '../../text/numbers';
import { Term } from '../../text/Term';

export function iterationsText(solve: SolveSummary | undefined): string {
  if (!solve) return '—';
  return `${solve.outcome === 'converged' ? '' : '> '}${count(solve.iterations)}`;
}

export function Headline(): ReactNode {
  const { run, stale } = useShownRun('factorization', 'solves');
  const built = run?.report.factorization;
  const { inverse, adjoint } = run?.report.solves ?? {};
  return (
    <>
      <dl className="headline" data-stale={stale}>
        <Fact name={<Term id="error">Error</Term>} value={built && scientific(built.error)}>
          {built?.tol
            ? `asked ${scientific(built.tol)}`
            : built?.rank
              ? `at rank ${built.rank}`
              : built?.order
                ? `at order ${built.order}`
                : 'against the file'}
        </Fact>
        <Fact name={<Term id="memory">Memory</Term>} value={built && formatBytes(built.bytes)}>
          {built && percent(built.bytes / (16 * built.rows * built.cols))} of dense
        </Fact>
        <Fact name="Build" value={built && formatSeconds(built.buildSeconds)}>
          apply {built && formatSeconds(built.applySeconds)}
        </Fact>
        <Fact
          name={<Term id="cg">Iterations</Term>}
          value={(inverse ?? adjoint) && iterationsText(inverse ?? adjoint)}
        >
          {inverse && adjoint ? `${iterationsText(adjoint)} without Ġ` : inverse ? 'with Ġ' : 'without Ġ'}
        </Fact>
      </dl>
      <p className="hint method-line" data-method={built?.method}>
        {built && `Built by ${describeMethod(built)}.`}
      </p>
    </>
  );
}
