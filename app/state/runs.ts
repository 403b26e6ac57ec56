import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { Experiment } from '../../src/core/experiment/experiment';
import { obstacleTo } from '../../src/core/experiment/limits';
import { EMPTY_REPORT, type Report, summaryOnly, withEvent } from '../../src/core/experiment/report';
import type { Ending } from '../../src/workers/api';
import { stopStudy } from './studies';
import { engine, expectedSeconds, memoryLimit } from './workers';

export interface Run {
  readonly id: number;
  readonly experiment: Experiment;
  readonly report: Report;
  readonly state: 'running' | Ending['state'];
  readonly message?: string;
  /** From start to end, by the page's clock. */
  readonly seconds?: number;
}

interface Runs {
  /** The run for the present settings. There is none while a costly one waits to be asked for. */
  readonly current?: Run;
  /** The last run that finished, whose pictures stay, dimmed, until new ones replace them. */
  readonly finished?: Run;
  /** Newest first. Only their summaries are kept. */
  readonly history: readonly Run[];
}

const MAX_HISTORY = 50;
/** Drawing takes cores from the workers, so events are gathered for this long. */
const REDRAW_MILLISECONDS = 70;
/** A run that is expected to take longer than this waits for the Run button. */
const COSTLY_SECONDS = 3.5;

export const useRuns = create<Runs>(() => ({ history: [] }));

let runCount = 0;
let activeId = 0;

function remember(run: Run): void {
  if (!run.report.factorization) return;
  const summary = { ...run, report: summaryOnly(run.report) };
  useRuns.setState(({ history }) => ({ history: [summary, ...history].slice(0, MAX_HISTORY) }));
}

export function startRun(experiment: Experiment): void {
  stopStudy();
  const id = (activeId = ++runCount);
  const message = obstacleTo(experiment, memoryLimit);
  let run: Run = { id, experiment, report: EMPTY_REPORT, state: message ? 'refused' : 'running', message };
  useRuns.setState({ current: run });
  if (message) return engine.stop();

  const start = performance.now();
  let pending: ReturnType<typeof setTimeout> | undefined;
  const publish = (): void => {
    pending = undefined;
    if (activeId === id) useRuns.setState({ current: run, ...(run.state === 'done' && { finished: run }) });
  };
  const ended = engine.run({ experiment, memoryLimit }, (event) => {
    run = { ...run, report: withEvent(run.report, event) };
    pending ??= setTimeout(publish, REDRAW_MILLISECONDS);
  });
  void ended.then((ending) => {
    clearTimeout(pending);
    run = {
      ...run,
      state: ending.state,
      message: 'message' in ending ? ending.message : undefined,
      seconds: (performance.now() - start) / 1000,
    };
    publish();
    // Runs that a dragged slider overtakes would flood the table.
    if (activeId === id) remember(run);
  });
}

export function stopRun(): void {
  engine.stop();
}

/** Ends the present run and starts none. */
export function refuseRun(): void {
  activeId = 0;
  engine.stop();
  useRuns.setState({ current: undefined });
}

/** Starts a cheap run at once. A costly one waits. */
export function offerRun(experiment: Experiment): void {
  if (expectedSeconds(experiment) <= COSTLY_SECONDS || obstacleTo(experiment, memoryLimit))
    startRun(experiment);
  else refuseRun();
}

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
  const runs = useRuns.getState();
  const run = choose(runs);
  return { run, stale: run !== undefined && run !== runs.current };
}
