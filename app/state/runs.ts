import { createStore, type StoreApi } from 'zustand';
import { whyUnsuitable } from '../../src/core/methods/suitability';
import type { Details, QueryName, QueryRequest, Reply } from '../../src/core/pictures/run/queries';
import type { Emit } from '../../src/core/pipeline/events';
import type { RunRequest } from '../../src/core/pipeline/pipeline';
import { EMPTY_REPORT, type Report, withEvent } from '../../src/core/pipeline/report';
import type { Experiment } from '../../src/core/settings/experiment';
import { estimateCost, obstacleTo } from '../../src/core/settings/limits';
import { reusedParts } from '../../src/core/settings/reuse';
import type { Ending } from '../../src/workers/api';
import { resultOf, type Ticket } from '../../src/workers/engine';
import { clamp } from '../plots/parts/geometry';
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
  /** Made in a drag: it stops at the factors, and the whole run follows when the drag rests. */
  readonly isDraft?: boolean;
}

export interface Runs {
  /** The run for the present settings. There is none while a costly one waits to be asked for. */
  readonly current?: Run;
  /** The last run that finished, whose pictures stay, dimmed, until new ones replace them. */
  readonly finished?: Run;
}

/** Drawing takes cores from the workers, so events are gathered: for a share of the time so far, within these bounds. */
const REDRAW_SHARE = 0.2;
const MIN_REDRAW_MILLISECONDS = 70;
const MAX_REDRAW_MILLISECONDS = 250;
/** Changes this close together are a drag. Each draft then gets as long to finish, or else none ever would. */
const DRAG_MILLISECONDS = 250;
/** A draft that is expected within this may finish while the drag goes on. A slower one would lag too far behind. */
const SLOW_DRAFT_SECONDS = 1.5;
/** On one core. A draft that takes longer than this does not seem to follow the slider. */
const QUICK_DRAFT_SECONDS = 0.2;
/** A run that is expected to take longer than this waits for the Run button. */
export const COSTLY_SECONDS = 3.5;

export interface Runner {
  readonly runs: StoreApi<Runs>;
  readonly startRun: (experiment: Experiment) => void;
  readonly stopRun: () => void;
  /** Ends the present run and starts none. */
  readonly refuseRun: () => void;
  /** Starts the first of them that is cheap. If all are costly, they wait. */
  readonly offerRun: (...experiments: Experiment[]) => void;
  /** Its turn comes after the runs that are under way, and a new run withdraws it. */
  readonly ask: <Name extends QueryName>(
    experiment: Experiment,
    name: Name,
    details: Details<Name>,
    opened?: number,
  ) => Promise<Reply<Name>>;
}

let runCount = 0;

/** A run that is bound to be refused costs nothing. */
function isCheap(experiment: Experiment): boolean {
  return (
    expectedSeconds(experiment, engine.held) <= COSTLY_SECONDS ||
    obstacleTo(experiment, memoryLimit) !== undefined
  );
}

/** A slow method gives way to the quickest while the drag lasts. Its own factors follow when the drag rests. */
function draftOf(experiment: Experiment): Experiment {
  const { rank, order } = experiment;
  if ((rank ?? order) || experiment.factors || whyUnsuitable('id', experiment)) return experiment;
  const quick = { ...experiment, method: 'id' } as const;
  const [own, least] = [experiment, quick].map((one) => estimateCost(one).parts.build);
  return own > Math.max(QUICK_DRAFT_SECONDS, 2 * least) ? quick : experiment;
}

function deadlineOf({ experiment, started = 0 }: Run): number {
  const isQuick = expectedSeconds({ ...experiment, until: 'factorize' }) <= SLOW_DRAFT_SECONDS;
  return started + (isQuick ? 1000 * SLOW_DRAFT_SECONDS : DRAG_MILLISECONDS);
}

/** Runners share the workers, and each stops only its own runs. */
export function createRunner(): Runner {
  const runs = createStore<Runs>(() => ({}));
  const tickets = new Set<Ticket>();
  /** The latest run, with what has not been published yet. */
  let active: Run | undefined;
  /** The settings that follow the active draft: a drag's newest, or its own. */
  let next: { experiment: Experiment; timer: ReturnType<typeof setTimeout> } | undefined;
  let lastOffer = -Infinity;
  /** The latest offer, unless the user has asked for a run since. */
  let offered: Experiment[] | undefined;

  const enqueue = (
    request: RunRequest | QueryRequest,
    onEvent: Emit,
    mayStart?: () => boolean,
  ): Promise<Ending> => {
    const ticket = engine.enqueue({ ...request, memoryLimit }, onEvent, mayStart);
    tickets.add(ticket);
    return ticket.ended.finally(() => tickets.delete(ticket));
  };
  /** What made an offer cheap may be gone by its turn: another job took its place, or a stop cost the workers. */
  const enqueueRun = (experiment: Experiment, onEvent: Emit): Promise<Ending> =>
    enqueue({ experiment }, onEvent, () => {
      if (!offered || isCheap(experiment)) return true;
      lastOffer = -Infinity;
      queueMicrotask(() => offered && offerRun(...offered));
      return false;
    });
  const dropNext = (): void => {
    clearTimeout(next?.timer);
    next = undefined;
  };
  const stopTickets = (): void => {
    dropNext();
    [...tickets].reverse().forEach(({ stop }) => stop());
  };
  const stopRun = (): void => {
    stopTickets();
    if (active?.isDraft)
      runs.setState({ current: (active = { ...active, state: 'stopped', isDraft: false }) });
  };

  const begin = (experiment: Experiment, isDraft: boolean): Run => {
    stopStudy();
    stopTickets();
    const message = obstacleTo(experiment, memoryLimit);
    const state = message ? 'refused' : 'running';
    return (active = {
      id: ++runCount,
      experiment,
      report: EMPTY_REPORT,
      state,
      message,
      started: performance.now(),
      isDraft,
    });
  };

  /** After a draft, the factors on the page stay until the run has told of the same ones. */
  const launch = (experiment: Experiment, followsDraft = false): void => {
    let run = begin(experiment, false);
    const { id, started = 0 } = run;
    if (run.message || !followsDraft) runs.setState({ current: run });
    if (run.message) return;

    let pending: ReturnType<typeof setTimeout> | undefined;
    const publish = (): void => {
      pending = undefined;
      if (active?.id === id) runs.setState({ current: run, ...(run.state === 'done' && { finished: run }) });
    };
    const ended = enqueueRun(experiment, (event) => {
      run = { ...run, report: withEvent(run.report, event) };
      const pause = REDRAW_SHARE * (performance.now() - started);
      pending ??= setTimeout(publish, clamp(pause, MIN_REDRAW_MILLISECONDS, MAX_REDRAW_MILLISECONDS));
    });
    void ended.then((ending) => {
      clearTimeout(pending);
      if (active?.id !== id) return;
      active = run = {
        ...run,
        state: ending.state,
        message: 'message' in ending ? ending.message : undefined,
        seconds: (performance.now() - started) / 1000,
      };
      publish();
    });
  };

  const launchAfter = (milliseconds: number, experiment: Experiment, followsDraft: boolean): void => {
    dropNext();
    next = { experiment, timer: setTimeout(() => launch(experiment, followsDraft), milliseconds) };
  };

  const draft = (experiment: Experiment): void => {
    let run = begin(draftOf(experiment), true);
    launchAfter(DRAG_MILLISECONDS, experiment, false);
    void enqueueRun({ ...run.experiment, until: 'factorize' }, (event) => {
      const isFirst = event.type === 'factorized' && !run.report.factorization;
      run = { ...run, report: withEvent(run.report, event) };
      // A draft is shown with its first error, and does not wait for the check of every entry.
      if (!isFirst || active?.id !== run.id || !next) return;
      active = run;
      // The workers get their next job first, so that they build while this one is drawn.
      if (next.experiment === experiment)
        launchAfter(DRAG_MILLISECONDS, experiment, run.experiment === experiment);
      else draft(next.experiment);
      setTimeout(() => next && runs.setState({ current: run }));
    });
  };

  const follow = (experiment: Experiment): void => {
    const now = performance.now();
    const before = active;
    const isDrag = now - lastOffer < DRAG_MILLISECONDS && before?.state === 'running';
    lastOffer = now;
    if (
      !isDrag ||
      reusedParts(experiment, before.experiment).length > 0 ||
      obstacleTo(experiment, memoryLimit)
    )
      launch(experiment);
    else if (!before.isDraft || before.report.factorization) draft(experiment);
    else launchAfter(Math.min(DRAG_MILLISECONDS, deadlineOf(before) - now), experiment, false);
  };

  const refuseRun = (): void => {
    active = undefined;
    stopRun();
    runs.setState({ current: undefined });
  };

  const offerRun = (...experiments: Experiment[]): void => {
    offered = experiments;
    const cheap = experiments.find(isCheap);
    if (cheap) follow(cheap);
    else refuseRun();
  };

  return {
    runs,
    startRun: (experiment) => {
      offered = undefined;
      launch(experiment);
    },
    stopRun,
    refuseRun,
    offerRun,
    ask: async <Name extends QueryName>(
      experiment: Experiment,
      name: Name,
      details: Details<Name>,
      opened?: number,
    ) => {
      const ending = await enqueue({ experiment, query: { name, details, opened } }, () => undefined);
      return resultOf(ending).reply as Reply<Name>;
    },
  };
}
