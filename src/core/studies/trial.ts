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
