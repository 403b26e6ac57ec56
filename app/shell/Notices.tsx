import type { ReactNode } from 'react';
import { describeOutcome } from '../../src/core/pipeline/outcomes';
import { useExperimentStore, useRuns, useSettings } from '../state/experiment-store';
import { RUN_PAGES } from '../state/route';
import type { Run } from '../state/runs';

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
  const { runNow } = useExperimentStore();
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

export function LinkNotice(): ReactNode {
  const { changeExperiment, runNow, settings } = useExperimentStore();
  const problems = useSettings((settings) => settings.problems);
  const accept = (): void => (RUN_PAGES.includes(settings.getState().page) ? runNow() : changeExperiment({}));
  return (
    problems.length > 0 && (
      <Notice
        tone="error"
        action={
          <button type="button" className="button" onClick={accept}>
            Run with the rest
          </button>
        }
      >
        This link has a mistake. {problems.join(' ')}
      </Notice>
    )
  );
}

/** Whatever went wrong, or waits for the user, in the present run. */
export function RunNotices(): ReactNode {
  const isBadLink = useSettings(({ problems }) => problems.length > 0);
  const run = useRuns((runs) => runs.current);
  if (isBadLink) return <LinkNotice />;
  if (!run) {
    return (
      <Notice tone="info" action={<RunAction>Start this run</RunAction>}>
        This run is a long one, so it waits for you.
      </Notice>
    );
  }
  const solve = run.experiment.race ? undefined : run.report.solves[run.experiment.preconditioner];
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
