import { type CSSProperties, type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { ProgressEvent } from '../../src/core/pipeline/events';
import { STAGE_TITLES } from '../../src/core/settings/stages';
import type { ToolTypes } from '../../src/core/tools/tool';
import { useRunRoute } from '../state/experiment-store';
import { candidatesFor, type ToolUse } from '../state/tool-use';
import { useOpenTool, useToolRuns } from '../state/useTool';
import { estimateFor, isLate, roughly, secondsLeft, stageShares, statusOf } from './run-status';

const SHOWN_FROM_SECONDS = 3;

interface TimeLeftProps {
  readonly started: number;
  readonly expected: number;
  readonly progress?: ProgressEvent;
  readonly leftAfter: (elapsed: number) => number;
}

/** Each report of progress sets a new deadline, which is counted down to until the next. */
function TimeLeft({ started, expected, progress, leftAfter }: TimeLeftProps): ReactNode {
  const [{ left, elapsed }, setClock] = useState({ left: 0, elapsed: 0 });
  const deadline = useRef(0);
  const setDeadline = useEffectEvent(() => {
    const spent = (performance.now() - started) / 1000;
    deadline.current = spent + leftAfter(spent);
  });
  useEffect(() => setDeadline(), [progress]);
  useEffect(() => {
    const timer = setInterval(() => {
      const spent = (performance.now() - started) / 1000;
      setClock({ left: deadline.current - spent, elapsed: spent });
    }, 1000);
    return () => clearInterval(timer);
  }, [started]);
  if (isLate(elapsed, expected))
    return <b data-late="">Taking longer than the {roughly(expected)} expected. </b>;
  return left >= SHOWN_FROM_SECONDS && <b data-time-left="">About {roughly(left)} left. </b>;
}

/** A thin line that fills stage by stage. Only the stage that is under way is named. */
export function StageBar<T extends ToolTypes>({ use }: { use: ToolUse<T> }): ReactNode {
  const open = useOpenTool(use);
  const run = useToolRuns(use, ({ current }) => current);
  const settings = candidatesFor(use, useRunRoute()).at(0);
  const named =
    settings && use.tool.stages?.(settings).map(([stage, seconds]): [string, number] => [stage, seconds]);
  const stages = named ?? [['', (settings && use.tool.cost(settings, [])?.seconds) ?? 1]];
  const shares = stageShares(stages, run);
  const expected = run?.state === 'running' ? estimateFor(open, run) : undefined;
  const titles: Partial<Record<string, string>> = STAGE_TITLES;
  return (
    <div className="stage-bar">
      <ol aria-label="Stages">
        {stages.map(([stage], k) => {
          const share = Math.round(100 * shares[k]);
          const isCurrent =
            run?.state !== 'done' &&
            (named ? stage === run?.report.progress?.stage : run?.state === 'running');
          return (
            <li key={stage} aria-current={isCurrent ? 'step' : undefined} title={titles[stage]}>
              <span
                role="progressbar"
                aria-label={titles[stage] ?? 'Progress'}
                aria-valuenow={share}
                style={{ '--share': `${share}%` } as CSSProperties}
              />
            </li>
          );
        })}
      </ol>
      <p data-status="">
        {run && expected && (
          <TimeLeft
            key={run.id}
            {...{ expected }}
            started={run.started}
            progress={run.report.progress}
            leftAfter={(elapsed) => secondsLeft(stages, shares, expected, elapsed)}
          />
        )}
        {statusOf(open, run)}
      </p>
    </div>
  );
}
