// Studies are series of timed runs. Each gets workers of its own, whose memory is given back when it ends.
import { create } from 'zustand';
import { dimensionOf } from '../../src/core/kernels/catalogue';
import { obstacleTo } from '../../src/core/settings/limits';
import { runIfTooLarge, type StudyRun, type StudyRequest } from '../../src/core/studies/study-run';
import { Engine } from '../../src/workers/engine';
import { runStudy } from '../../src/workers/study';
import { engine, expectedSeconds, fullHost, memoryLimit, newPoolLimit } from './workers';

export type StudyRuns = readonly (StudyRun | undefined)[];

interface Studies {
  /** By the name that each study was started under. */
  readonly results: Readonly<Record<string, StudyRuns | undefined>>;
  readonly running?: string;
}

export const useStudies = create<Studies>(() => ({ results: {} }));

const SECONDS_A_CUBED_ROW = 4e-10;
const SECONDS_TO_TRAIN_A_ROW = 0.005;

let active: Engine | undefined;

export function stopStudy(): void {
  active?.close();
  active = undefined;
  useStudies.setState({ running: undefined });
}

export function startStudy(name: string, requests: readonly (StudyRequest | undefined)[]): void {
  stopStudy();
  engine.stop();
  // The pool for runs gives its memory back, and its factors with it, only if the study cannot do without.
  const needsRoom = (request: StudyRequest | undefined): unknown =>
    request && runIfTooLarge(request, newPoolLimit()) && !runIfTooLarge(request, memoryLimit);
  if (requests.some(needsRoom)) engine.close();
  const own = (active = new Engine(fullHost));
  useStudies.setState({ running: name });
  const show = (studyRuns: StudyRuns): void => {
    const isReplaced = active !== own && useStudies.getState().running === name;
    if (!isReplaced) useStudies.setState(({ results }) => ({ results: { ...results, [name]: studyRuns } }));
  };
  void runStudy(own, requests, newPoolLimit(), show).then(() => active === own && stopStudy());
}

export function expectedStudySeconds(requests: readonly (StudyRequest | undefined)[]): number {
  const secondsOf = (request: StudyRequest): number =>
    'ranks' in request
      ? SECONDS_A_CUBED_ROW * request.ranks.n ** (3 * dimensionOf(request.ranks))
      : 'training' in request
        ? SECONDS_TO_TRAIN_A_ROW * request.training.n
        : obstacleTo(request.experiment, memoryLimit)
          ? 0
          : expectedSeconds(request.experiment);
  return requests.reduce((total, request) => total + (request ? secondsOf(request) : 0), 0);
}
