import { obstacleTo } from '../settings/limits';
import type { RunRequest } from '../pipeline/pipeline';
import { EMPTY_REPORT, type Report } from '../pipeline/report';
import type { TrainingState, TrainRequest } from '../learning/trainer';
import type { NormalRanks, RanksRequest } from './normal-ranks';

export type StudyRequest = RunRequest | TrainRequest | RanksRequest;

export interface Findings extends Report {
  readonly ranks?: NormalRanks;
  readonly trained?: TrainingState;
}

/** One run of a study, with its summaries but not its pictures. */
export interface StudyRun {
  readonly state: 'waiting' | 'running' | 'done' | 'too-large' | 'failed' | 'stopped';
  readonly report: Findings;
  readonly message?: string;
}

const REMARKS = {
  waiting: 'waiting',
  running: 'running',
  done: '',
  'too-large': 'does not fit in memory',
  failed: 'failed',
  stopped: 'stopped',
};

export function remarkOn(studyRun: StudyRun | undefined): string {
  if (!studyRun) return 'not run';
  return studyRun.state === 'failed' ? `failed: ${studyRun.message}` : REMARKS[studyRun.state];
}

export function runIfTooLarge(request: StudyRequest, memoryLimit: number): StudyRun | undefined {
  const message = 'experiment' in request && obstacleTo(request.experiment, memoryLimit);
  return message ? { state: 'too-large', report: EMPTY_REPORT, message } : undefined;
}

export function sizeOf(request: StudyRequest): number {
  if ('ranks' in request) return request.ranks.n;
  return 'experiment' in request ? request.experiment.n : request.training.n;
}
