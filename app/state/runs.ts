import { createStore, type StoreApi } from 'zustand';
import type { Emit } from '../../src/core/experiment/events';
import type { Experiment } from '../../src/core/experiment/experiment';
import { obstacleTo } from '../../src/core/experiment/limits';
import type { RunRequest } from '../../src/core/experiment/pipeline';
import type { Details, QuestionName, Reply } from '../../src/core/experiment/questions';
import { EMPTY_REPORT, type Report, summaryOnly, withEvent } from '../../src/core/experiment/report';
import { reusedPhases } from '../../src/core/experiment/reuse';
import { shownInverse } from '../../src/core/experiment/stages';
import type { Ending } from '../../src/workers/api';
import { resultOf, type Ticket } from '../../src/workers/engine';
import { stopStudy } from './studies';
import { engine, expectedSeconds, memoryLimit } from './workers';

export interface Run {
  readonly id: number;
  readonly experiment: Experiment;
  readonly report: Report;
  readonly state: 'running' | Ending['state'];
  readonly message?: string;
  /** By the page's clock. */
  readonly started?: number;
  /** From start to end, by the page's clock. */
  readonly seconds?: number;
}

export interface Runs {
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
/** In a drag, each run gets this long to finish its factors before the next replaces it. Otherwise none ever would. */
const GRACE_MILLISECONDS = 250;
/** A run that is expected to take longer than this waits for the Run button. */
const COSTLY_SECONDS = 3.5;

export interface Runner {
  readonly runs: StoreApi<Runs>;
  readonly startRun: (experiment: Experiment) => void;
  readonly stopRun: () => void;
  /** Ends the present run and starts none. */
  readonly refuseRun: () => void;
  /** Starts the first of them that is cheap. If all are costly, they wait. */
  readonly offerRun: (...experiments: Experiment[]) => void;
  /** Its turn comes after the runs that are under way, and a new run withdraws it. */
  readonly ask: <Name extends QuestionName>(
    experiment: Experiment,
    name: Name,
    details: Details<Name>,
  ) => Promise<Reply<Name>>;
}

let runCount = 0;

/** Runners share the workers, and each stops only its own runs. */
export function createRunner(): Runner {
  const runs = createStore<Runs>(() => ({ history: [] }));
  const tickets = new Set<Ticket>();
  /** The latest run, with what has not been published yet. */
  let active: Run | undefined;
  /** The newest settings of a drag, while they wait for the active run's factors. */
  let next: { experiment: Experiment; deadline: ReturnType<typeof setTimeout> } | undefined;
  /** The last run to finish, for as long as no other has begun to replace its results. */
  let held: Experiment | undefined;

  const enqueue = (request: RunRequest, onEvent: Emit): Promise<Ending> => {
    const ticket = engine.enqueue({ ...request, memoryLimit }, onEvent);
    tickets.add(ticket);
    return ticket.ended.finally(() => tickets.delete(ticket));
  };
  const dropNext = (): void => {
    clearTimeout(next?.deadline);
    next = undefined;
  };
  const stopRun = (): void => {
    dropNext();
    [...tickets].reverse().forEach(({ stop }) => stop());
  };

  const remember = (run: Run): void => {
    if (!run.report.factorization) return;
    const summary = { ...run, report: summaryOnly(run.report) };
    runs.setState(({ history }) => ({ history: [summary, ...history].slice(0, MAX_HISTORY) }));
  };

  /** The run of a drag stays out of sight while it builds, so that the page draws finished factors only. */
  const launch = (experiment: Experiment, isDragged: boolean): void => {
    stopStudy();
    stopRun();
    const [id, message, started] = [++runCount, obstacleTo(experiment, memoryLimit), performance.now()];
    let run: Run = {
      id,
      experiment,
      report: EMPTY_REPORT,
      state: message ? 'refused' : 'running',
      message,
      started,
    };
    active = run;
    if (message || !isDragged) runs.setState({ current: run });
    if (message) return;
    if (held && reusedPhases(experiment, held).length < (shownInverse(held) ? 3 : 1)) held = undefined;

    let pending: ReturnType<typeof setTimeout> | undefined;
    let isHandedOver = false;
    const publish = (): void => {
      clearTimeout(pending);
      pending = undefined;
      if (active?.id === id) runs.setState({ current: run, ...(run.state === 'done' && { finished: run }) });
    };
    if (isDragged) pending = setTimeout(publish, GRACE_MILLISECONDS);
    const ended = enqueue({ experiment }, (event) => {
      active = run = { ...run, report: withEvent(run.report, event) };
      pending ??= setTimeout(publish, REDRAW_MILLISECONDS);
      if (event.type !== 'factorized') return;
      isHandedOver = next !== undefined;
      if (next) launch(next.experiment, true);
      else if (isDragged) publish();
    });
    void ended.then((ending) => {
      // By now the workers have the next run, so they build while this one is drawn.
      if (isHandedOver && active?.state === 'running' && (runs.getState().current?.id ?? 0) <= id)
        runs.setState({ current: run });
      if (active?.id !== id) return;
      if (ending.state === 'done') held = experiment;
      active = run = {
        ...run,
        state: ending.state,
        message: 'message' in ending ? ending.message : undefined,
        seconds: (performance.now() - started) / 1000,
      };
      publish();
      remember(run);
    });
  };
  const startRun = (experiment: Experiment): void => launch(experiment, false);

  const follow = (experiment: Experiment): void => {
    const grace =
      active?.state === 'running' ? (active.started ?? 0) + GRACE_MILLISECONDS - performance.now() : 0;
    if (grace <= 0 || active?.report.factorization) return launch(experiment, grace > 0);
    dropNext();
    next = { experiment, deadline: setTimeout(() => startRun(experiment), grace) };
  };

  const refuseRun = (): void => {
    active = undefined;
    stopRun();
    runs.setState({ current: undefined });
  };

  return {
    runs,
    startRun,
    stopRun,
    refuseRun,
    offerRun: (...experiments) => {
      const cheap = experiments.find(
        (experiment) =>
          expectedSeconds(experiment, held) <= COSTLY_SECONDS || obstacleTo(experiment, memoryLimit),
      );
      if (cheap) follow(cheap);
      else refuseRun();
    },
    ask: async <Name extends QuestionName>(experiment: Experiment, name: Name, details: Details<Name>) => {
      const ending = await enqueue({ experiment, question: { name, details } }, () => undefined);
      return resultOf(ending).reply as Reply<Name>;
    },
  };
}
