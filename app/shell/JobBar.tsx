import type { CSSProperties, ReactNode } from 'react';
import { STAGE_TITLES } from '../../src/core/settings/stages';
import { formatSeconds } from '../../src/core/units';
import { useSettings } from '../state/experiment-store';
import type { JobState } from '../state/useJob';
import { Notice } from './Notices';

type AnyJob = JobState<unknown, unknown>;

/** The stage bar of a page that runs jobs of its own. */
export function JobBar({ job: { state, progress, seconds = 0 } }: { job: AnyJob }): ReactNode {
  const share = state === 'done' ? 100 : Math.round(100 * (progress?.fraction ?? 0));
  const status = {
    idle: 'Not started',
    running: progress ? `${STAGE_TITLES[progress.stage]}: ${progress.label}` : 'Working',
    done: `Done in ${formatSeconds(seconds)}`,
    failed: 'Failed',
  }[state];
  return (
    <div className="stage-bar">
      <ol aria-label="Stages">
        <li aria-current={state === 'running' ? 'step' : undefined}>
          <span
            role="progressbar"
            aria-label="Progress"
            aria-valuenow={share}
            style={{ '--share': `${share}%` } as CSSProperties}
          />
        </li>
      </ol>
      <p data-status="">{status}</p>
    </div>
  );
}

export function JobNotices({
  job,
  problems,
  warnings = [],
}: {
  job: AnyJob;
  problems: readonly string[];
  warnings?: readonly string[];
}): ReactNode {
  const mistakes = [...useSettings((settings) => settings.problems), ...problems];
  return (
    <>
      {mistakes.length > 0 && (
        <Notice tone="error">
          This link has a mistake, and the rest of it is used. {mistakes.join(' ')}
        </Notice>
      )}
      {job.error && <Notice tone="error">{job.error}</Notice>}
      {!job.error &&
        warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
    </>
  );
}
