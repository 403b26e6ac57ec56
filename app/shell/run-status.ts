// A run's state in words, and the time that it has left.
import { describeProgress } from '../../src/core/settings/stages';
import type { ToolTypes } from '../../src/core/tools/tool';
import { formatSeconds } from '../../src/core/units';
import type { OpenTool, Run } from '../../src/workers/open-tool';

/** A run is late when it has taken this many times its estimate, and at least this many seconds. */
const LATE = { factor: 3, seconds: 4 };
/** The estimate from before the run counts for as much as this many seconds of watching it. */
const PRIOR_SECONDS = 1.5;

export function isLate(seconds: number, expected: number): boolean {
  return seconds > Math.max(LATE.seconds, LATE.factor * expected);
}

export function roughly(seconds: number): string {
  return formatSeconds(Number(seconds.toPrecision(seconds < 10 ? 1 : 2)));
}

/** A search in steps may go at any pace and end at any step, so it is never called late. */
export function estimateFor<T extends ToolTypes>(open: OpenTool<T>, run: Run<T>): number | undefined {
  return run.canPause ? undefined : open.expectedSeconds(run.settings, true);
}

export function statusOf<T extends ToolTypes>(open: OpenTool<T>, run: Run<T> | undefined): string {
  if (run?.isDraft) return 'A quick preview, until the slider rests';
  const progress = run?.report.progress && describeProgress(run.report.progress);
  switch (run?.state) {
    case 'running':
      return progress ?? 'Starting';
    case 'paused':
    case 'stopped':
      return [run.state === 'paused' ? 'Paused' : 'Stopped', (run.canPause && progress) || []]
        .flat()
        .join('. ');
    case 'done': {
      const { seconds = 0 } = run;
      const expected = estimateFor(open, run) ?? Infinity;
      return `Done in ${formatSeconds(seconds)}${isLate(seconds, expected) ? `, where about ${roughly(expected)} was expected` : ''}`;
    }
    case 'failed':
    case 'crashed':
      return 'Failed';
    default:
      return 'Not started';
  }
}

/** For each stage, its share that is done. A tool without stages has one. */
export function stageShares(stages: readonly [string, number][], run: Run<ToolTypes> | undefined): number[] {
  const progress = run?.report.progress;
  const reached = stages.length > 1 ? stages.findIndex(([stage]) => stage === progress?.stage) : 0;
  return stages.map((_, k) =>
    run?.state === 'done' || k < reached ? 1 : k === reached ? (progress?.fraction ?? 0) : 0,
  );
}

/** The estimate of the work left, corrected by how long the work so far has really taken. */
export function secondsLeft(
  stages: readonly [string, number][],
  shares: readonly number[],
  expected: number,
  elapsed: number,
): number {
  const total = stages.reduce((sum, [, seconds]) => sum + seconds, 0);
  const done = stages.reduce((sum, [, seconds], k) => sum + seconds * shares[k], 0);
  return ((total - done) * (elapsed + (PRIOR_SECONDS * expected) / total)) / (done + PRIOR_SECONDS);
}
