import { type CSSProperties, type ReactNode, useEffect, useRef, useState } from 'react';
import { STAGE_TITLES, stagesOf } from '../../src/core/settings/stages';
import { formatSeconds } from '../../src/core/units';
import { usePageExperiment, useRuns } from '../state/experiment-store';
import type { Run } from '../state/runs';
import { secondsLeft } from './time-left';

function statusOf(run: Run | undefined): string {
  if (!run || run.state === 'refused') return 'Not started';
  if (run.state === 'running') return run.report.progress?.label ?? 'Starting the workers';
  if (run.state === 'done') return `Done in ${formatSeconds(run.seconds ?? 0)}`;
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
  const [left, setLeft] = useState(0);
  const deadline = useRef(0);
  useEffect(() => {
    deadline.current =
      performance.now() / 1000 + secondsLeft(experiment, progress, (performance.now() - started) / 1000);
  }, [experiment, progress, started]);
  useEffect(() => {
    const timer = setInterval(() => setLeft(deadline.current - performance.now() / 1000), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    left >= SHOWN_FROM_SECONDS && (
      <b data-time-left="">About {formatSeconds(Number(left.toPrecision(left < 10 ? 1 : 2)))} left. </b>
    )
  );
}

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
            <li key={stage} aria-current={k === reached ? 'step' : undefined} data-reached={k <= reached}>
              <span
                role="progressbar"
                aria-label={STAGE_TITLES[stage]}
                aria-valuenow={share}
                style={{ '--share': `${share}%` } as CSSProperties}
              />
              <span>{STAGE_TITLES[stage]}</span>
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
