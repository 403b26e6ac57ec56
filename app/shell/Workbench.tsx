import type { ReactNode } from 'react';
import type { Run } from '../state/runs';

export type RunState = 'idle' | 'running' | 'done' | 'failed';

export function runStateOf(run: Pick<Run, 'state'> | undefined): RunState {
  if (!run || run.state === 'stopped') return 'idle';
  return run.state === 'running' || run.state === 'done' ? run.state : 'failed';
}

/** A page with its settings at the side. */
export function Workbench({
  controls,
  state,
  children,
}: {
  controls: ReactNode;
  state: RunState;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="workbench">
      <aside aria-label="Settings">{controls}</aside>
      <main data-run-state={state}>{children}</main>
    </div>
  );
}
