import { type CSSProperties, type ReactNode, useEffect, useRef, useState } from 'react';
import { methodFor } from '../../src/core/settings/auto';
import { STAGE_TITLES, stagesOf } from '../../src/core/settings/stages';
import { formatSeconds } from '../../src/core/units';
import { usePageExperiment, useRuns } from '../state/experiment-store';
import type { Run } from '../state/runs';
import { expectedSeconds } from '../state/workers';
import { secondsLeft } from './time-left';

/** A run is late when it has taken this many times its estimate, and at least this many seconds. */
const LATE = { factor: 3, seconds: 4 };

function isLate(seconds: number, expected: number): boolean {
  return seconds > Math.max(LATE.seconds, LATE.factor * expected);
}

const roughly = (seconds: number): string => formatSeconds(Number(seconds.toPrecision(seconds < 10 ? 1 : 2)));

function statusOf(run: Run | undefined): string {
  if (!run || run.state === 'refused') return 'Not started';
  const { progress } = run.report;
  if (run.isDraft) return `Preview by ${methodFor(run.experiment)}, until the slider rests`;
  if (run.state === 'running')
    return progress ? `${STAGE_TITLES[progress.stage]}: ${progress.label}` : 'Starting the workers';
  if (run.state === 'done') {
    const { seconds = 0 } = run;
    const expected = expectedSeconds(run.experiment);
    return `Done in ${formatSeconds(seconds)}${isLate(seconds, expected) ? `, where about ${roughly(expected)} was expected` : ''}`;
  }
  return run.state === 'stopped' ? 'Stopped' : 'Failed';
}

const SHOWN_FROM_SECONDS = 3;

/** Each report of progress sets a new deadline, which is counted down to until the next. */
function TimeLeft({
  run: {
    experiment,
    report: { progress },
    started = 0,
  },
}: {
  run: Run;
}): ReactNode {
  const [{ left, elapsed }, setClock] = useState({ left: 0, elapsed: 0 });
  const deadline = useRef(0);
  useEffect(() => {
    deadline.current =
      performance.now() / 1000 + secondsLeft(experiment, progress, (performance.now() - started) / 1000);
  }, [experiment, progress, started]);
  useEffect(() => {
    const tick = (): void =>
      setClock({
        left: deadline.current - performance.now() / 1000,
        elapsed: (performance.now() - started) / 1000,
      });
    const timer = setInterval(tick, 1000);
    return () => clearInterval(timer);
  }, [started]);
  const expected = expectedSeconds(experiment);
  if (isLate(elapsed, expected))
    return <b data-late="">Taking longer than the {roughly(expected)} expected. </b>;
  return left >= SHOWN_FROM_SECONDS && <b data-time-left="">About {roughly(left)} left. </b>;
}

/** A thin line that fills stage by stage. Only the stage that is under way is named. */
export function StageBar(): ReactNode {
  const experiment = usePageExperiment();
  const run = useRuns((runs) => runs.current);
  const stages = stagesOf(experiment);
  const progress = run?.report.progress;
  const reached = run?.state === 'done' ? stages.length : progress ? stages.indexOf(progress.stage) : -1;
  return (
    <div className="stage-bar">
      <ol aria-label="Stages">
        {stages.map((stage, k) => {
          const share = Math.round(100 * (k < reached ? 1 : k === reached ? (progress?.fraction ?? 0) : 0));
          return (
            <li key={stage} aria-current={k === reached ? 'step' : undefined} title={STAGE_TITLES[stage]}>
              <span
                role="progressbar"
                aria-label={STAGE_TITLES[stage]}
                aria-valuenow={share}
                style={{ '--share': `${share}%` } as CSSProperties}
              />
            </li>
          );
        })}
      </ol>
      <p data-status="">
        {run?.state === 'running' && <TimeLeft key={run.id} run={run} />}
        {statusOf(run)}
      </p>
    </div>
  );
}
