import type { ReactNode } from 'react';
import { describeOutcome } from '../../src/core/experiment/outcomes';
import { runNow } from '../controls/RunButton';
import { type Run, useRuns } from '../state/runs';
import { useSettings } from '../state/settings';

export function Notice({
  tone,
  action,
  children,
}: {
  tone: 'error' | 'warning' | 'info';
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <p>{children}</p>
      {action}
    </div>
  );
}

function RunAction({ children }: { children: string }): ReactNode {
  return (
    <button type="button" className="button" onClick={runNow}>
      {children}
    </button>
  );
}

function EndingNotice({ run: { state, message } }: { run: Run }): ReactNode {
  if (state === 'crashed') {
    return (
      <Notice tone="error" action={<RunAction>Try again</RunAction>}>
        A worker crashed: {message}. The next run gets new workers; your settings and earlier results are
        kept.
      </Notice>
    );
  }
  return message && <Notice tone="error">{message}</Notice>;
}

/** Whatever went wrong, or waits for the user, in the present run. */
export function RunNotices(): ReactNode {
  const problems = useSettings((settings) => settings.problems);
  const run = useRuns((runs) => runs.current);
  if (problems.length > 0) {
    return (
      <Notice tone="error" action={<RunAction>Run with the rest</RunAction>}>
        This link has a mistake. {problems.join(' ')}
      </Notice>
    );
  }
  if (!run) {
    return (
      <Notice tone="info" action={<RunAction>Start this run</RunAction>}>
        This run is a long one, so it waits for you.
      </Notice>
    );
  }
  const solve = run.report.solves[run.experiment.preconditioner];
  return (
    <>
      <EndingNotice run={run} />
      {run.report.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {solve && solve.outcome !== 'converged' && (
        <Notice tone="warning">The solve {describeOutcome(solve)}.</Notice>
      )}
    </>
  );
}
