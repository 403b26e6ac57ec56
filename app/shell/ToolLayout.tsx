import type { ReactNode } from 'react';
import { create } from 'zustand';
import { describeFile } from '../../src/core/kernels/files';
import { DraggingContext } from '../plots/parts/WhenVisible';
import { useRuns, useSettings, useView } from '../state/experiment-store';
import { useUnsavedFiles } from '../state/files';
import type { Run } from '../state/runs';
import { Notice } from './Notices';

export type RunState = 'idle' | 'running' | 'done' | 'failed';

function runStateOf(run: Pick<Run, 'state'> | undefined): RunState {
  if (!run || run.state === 'stopped') return 'idle';
  return run.state === 'running' || run.state === 'done' ? run.state : 'failed';
}

/** On a narrow screen, whether the settings are open over the page. */
export const useDrawer = create<boolean>(() => false);

/** A page with its settings at the side. `state` is by default that of the main run. */
export function ToolLayout({
  controls,
  state,
  children,
}: {
  controls: ReactNode;
  state?: RunState;
  children: ReactNode;
}): ReactNode {
  const mainState = useRuns(({ current }) => runStateOf(current));
  const isOpen = useDrawer();
  const isEmbedded = useView('figure') !== undefined;
  const isDraft = useRuns(({ current }) => current?.isDraft ?? false);
  const unsaved = useUnsavedFiles();
  const isBadLink = useSettings(({ problems }) => problems.length > 0);
  return (
    <div className="tool-layout">
      {!isEmbedded && (
        <>
          <button
            type="button"
            className="button primary drawer-toggle"
            aria-expanded={isOpen}
            aria-controls="settings"
            onClick={() => useDrawer.setState(!isOpen)}
          >
            {isOpen ? 'Close settings' : 'Settings'}
          </button>
          <aside id="settings" aria-label="Settings" data-open={isOpen}>
            {controls}
          </aside>
        </>
      )}
      <main data-run-state={isBadLink ? 'failed' : (state ?? mainState)}>
        {unsaved.length > 0 && (
          <Notice tone="warning">
            This browser would not store {unsaved.map((file) => describeFile(file).name).join(' or ')}, so
            reloading the page loses it.
          </Notice>
        )}
        <DraggingContext value={isDraft}>{children}</DraggingContext>
      </main>
    </div>
  );
}
