import { type ReactNode, useEffect, useRef, useState } from 'react';
import { type UnusedVariable, unusedVariableIn } from '../../src/core/formula/unused-variable';
import { definitionOf, ownSourceOf } from '../../src/core/kernels/catalogue';
import { describeOutcome } from '../../src/core/pipeline/result-words';
import { formatSeconds } from '../../src/core/units';
import { useExperimentStore, usePageExperiment, useRuns, useSettings } from '../state/experiment-store';
import { withOwnChanges } from '../state/kernel-changes';
import { RUN_PAGES } from '../state/route';
import type { Run } from '../state/runs';
import { expectedSeconds } from '../state/workers';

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

function WaitingNotice(): ReactNode {
  const message = `This run takes about ${formatSeconds(Number(expectedSeconds(usePageExperiment()).toPrecision(1)))}, so it waits for you.`;
  return (
    <>
      <Notice tone="info" action={<RunAction>Start this run</RunAction>}>
        {message}
      </Notice>
      <Reminder messages={[message]} />
    </>
  );
}

function UnusedVariableNotice({ unused }: { unused: UnusedVariable }): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const experiment = useSettings((settings) => settings.experiment);
  const mend = (): void => {
    const changes = withOwnChanges(experiment, {
      ...unused.mended,
      dim: experiment.dim === 1 ? undefined : experiment.dim,
    });
    if (typeof changes !== 'string') changeExperiment(changes);
  };
  return (
    <Notice
      tone="warning"
      action={
        unused.mended && (
          <button type="button" className="button" onClick={mend}>
            Rewrite it so
          </button>
        )
      }
    >
      {unused.message}
    </Notice>
  );
}

/** Once the notices have scrolled away, the first stays at the top of the window, and leads back to them. */
function Reminder({ messages }: { messages: readonly string[] }): ReactNode {
  const marker = useRef<HTMLDivElement>(null);
  const [isAbove, setIsAbove] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => setIsAbove(!entries[entries.length - 1].isIntersecting),
      {
        rootMargin: '-90px 0px 100000px',
      },
    );
    if (marker.current) observer.observe(marker.current);
    return () => observer.disconnect();
  }, []);
  return (
    <>
      <div ref={marker} />
      <div className="reminder">
        {isAbove && (
          <button type="button" className="notice warning" onClick={() => scrollTo(0, 0)}>
            {messages.length > 1 && `${messages.length} warnings. `}
            {messages[0]}
          </button>
        )}
      </div>
    </>
  );
}

function solveWarningsOf({
  experiment,
  report: { warnings, factorWarnings = warnings, solves },
}: Run): string[] {
  const solve = experiment.race ? undefined : solves[experiment.preconditioner];
  const unconverged = solve && solve.outcome !== 'converged' ? [`The solve ${describeOutcome(solve)}.`] : [];
  return [...warnings.filter((warning) => !factorWarnings.includes(warning)), ...unconverged];
}

/** The Factorize page tries a solve on any K. Of the user's own, or of a rectangular one, it may be just the factors that are wanted. */
function isSolveAside({ experiment, report: { factorization } }: Run): boolean {
  return ownSourceOf(experiment) !== undefined || factorization?.rows !== factorization?.cols;
}

/** What troubled such a solve, to stand beside its figures. */
export function SolveNotices(): ReactNode {
  const run = useRuns((runs) => runs.current);
  return (
    run &&
    isSolveAside(run) &&
    solveWarningsOf(run).map((message) => (
      <Notice key={message} tone="info">
        {message}
      </Notice>
    ))
  );
}

/** Whatever went wrong, or waits for the user, in the present run. */
export function RunNotices({ isForFactors }: { isForFactors?: boolean }): ReactNode {
  const isBadLink = useSettings(({ problems }) => problems.length > 0);
  const run = useRuns((runs) => runs.current);
  if (isBadLink) return <LinkNotice />;
  if (!run) return <WaitingNotice />;
  const { experiment, report } = run;
  const { factorWarnings = report.warnings } = report;
  const unused = unusedVariableIn(experiment);
  // That the catalogue's counter-example does not compress is its point, and no fault.
  const isCounterExample = !ownSourceOf(experiment) && definitionOf(experiment).relativeRank === Infinity;
  const remarks = factorWarnings.filter(
    (warning) => isCounterExample && warning.includes('does not compress'),
  );
  const warnings = [
    ...factorWarnings.filter((warning) => !remarks.includes(warning) && warning !== unused?.message),
    ...(isForFactors && isSolveAside(run) ? [] : solveWarningsOf(run)),
  ];
  const troubles = [run.message ?? [], unused?.message ?? [], warnings].flat();
  return (
    <>
      <EndingNotice run={run} />
      {unused && <UnusedVariableNotice unused={unused} />}
      {[...remarks, ...warnings].map((message) => (
        <Notice key={message} tone={remarks.includes(message) ? 'info' : 'warning'}>
          {message}
        </Notice>
      ))}
      {troubles.length > 0 && <Reminder messages={troubles} />}
    </>
  );
}
