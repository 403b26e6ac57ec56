import type { ReactNode } from 'react';
import { formatSeconds } from '../../src/core/units';
import type { StudyRequest } from '../../src/core/studies/study-run';
import { expectedStudySeconds, startStudy, stopStudy, useStudies } from '../state/studies';

interface StudyButtonProps {
  readonly name: string;
  readonly requests: readonly (StudyRequest | undefined)[];
  readonly children: string;
}

/** Starts or stops a study, beside its expected time or its progress. */
export function StudyButton({ name, requests, children }: StudyButtonProps): ReactNode {
  const running = useStudies((studies) => studies.running === name);
  const studyRuns = useStudies(({ results }) => results[name]) ?? [];
  const total = requests.filter(Boolean).length;
  const ended = studyRuns.filter(
    (studyRun) => studyRun && studyRun.state !== 'waiting' && studyRun.state !== 'running',
  ).length;
  return (
    <div className="action-row">
      <button
        type="button"
        className={running ? 'button' : 'button primary'}
        onClick={running ? stopStudy : () => startStudy(name, requests)}
      >
        {running ? 'Stop' : children}
      </button>
      <p className="hint" role="status">
        {running
          ? `Run ${Math.min(total, ended + 1)} of ${total}`
          : `${total} runs, about ${formatSeconds(Number(Math.max(1, expectedStudySeconds(requests)).toPrecision(1)))}`}
      </p>
    </div>
  );
}
