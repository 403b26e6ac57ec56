import { obstacleTo } from '../experiment/limits';
import type { RunRequest } from '../experiment/pipeline';
import { EMPTY_REPORT, type Report } from '../experiment/report';

/** One run of a study, with its summaries but not its pictures. */
export interface Trial {
  readonly state: 'waiting' | 'running' | 'done' | 'too-large' | 'failed' | 'stopped';
  readonly report: Report;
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

export function remarkOn(trial: Trial | undefined): string {
  if (!trial) return 'not run';
  return trial.state === 'failed' ? `failed: ${trial.message}` : REMARKS[trial.state];
}

export function trialIfTooLarge({ experiment }: RunRequest, memoryLimit: number): Trial | undefined {
  const message = obstacleTo(experiment, memoryLimit);
  return message ? { state: 'too-large', report: EMPTY_REPORT, message } : undefined;
}
