import { useShallow } from 'zustand/react/shallow';
import type { Report } from '../../src/core/pipeline/report';
import { type Run, type Runs, useExperimentStore, useRuns } from './experiment-store';

export interface Shown {
  readonly run?: Run;
  /** The run is an earlier one, with other settings. */
  readonly stale: boolean;
}

function hasContent(value: unknown): boolean {
  return value !== undefined && Object.keys(value as object).length > 0;
}

/**
 * The run that a figure should draw: the present one once it has the first of `parts`, and until then the last
 * finished one. The figure is redrawn only when one of `parts` changes, so it must name all that it reads.
 */
export function useShownRun(...parts: (keyof Report)[]): Shown {
  const choose = ({ current, finished }: Runs): Run | undefined =>
    (current?.state === 'done' ? [current] : [current, finished]).find((run) =>
      hasContent(run?.report[parts[0]]),
    );
  useRuns(
    useShallow((runs) => {
      const run = choose(runs);
      return [run?.id, run?.state, run === runs.current, ...parts.map((part) => run?.report[part])];
    }),
  );
  const runs = useExperimentStore().experiment.runs.getState();
  const run = choose(runs);
  return { run, stale: run !== undefined && run !== runs.current };
}
