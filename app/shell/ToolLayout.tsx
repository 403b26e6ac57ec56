import { type ChangeEvent, type ReactNode, useEffect, useState } from 'react';
import { create } from 'zustand';
import { describeFile } from '../../src/core/kernels/files';
import { RoomContext } from '../plots/parts/host';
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

/** On a narrow screen, whether the settings are open at the foot of the window. */
export const useDrawer = create<boolean>(() => false);

/** In pixels: the stage bar and a figure's title. */
const ABOVE_PICTURE = 72;

/** The height that a picture has above the open settings. They cover nothing on a wide screen, which has no toggle. */
function useRoomAbove(toggle: HTMLElement | null, isOpen: boolean): number | undefined {
  const [room, setRoom] = useState<number>();
  useEffect(() => {
    if (!toggle || !isOpen) return undefined;
    const observer = new ResizeObserver(() => {
      const { top, height } = toggle.getBoundingClientRect();
      setRoom(height > 0 ? Math.floor(top) - ABOVE_PICTURE : undefined);
    });
    observer.observe(toggle);
    return () => observer.disconnect();
  }, [toggle, isOpen]);
  return isOpen ? room : undefined;
}

/** Scrolls to the picture that the user was looking at, or else the next. */
function showPicture(): void {
  const picture = [...document.querySelectorAll('main :is(.figure-stage, table)')].find((one) => {
    const { top, height } = one.getBoundingClientRect();
    return top + height / 2 > 0;
  });
  (picture?.closest('.figure') ?? picture)?.scrollIntoView();
}

/** A section of the settings can name the figure that it changes, in `data-changes`. */
function showChangedPicture({ target }: ChangeEvent): void {
  const id = target.closest<HTMLElement>('[data-changes]')?.dataset.changes;
  document.querySelector(`[data-figure="${id}"]`)?.scrollIntoView();
}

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
  const [toggle, setToggle] = useState<HTMLElement | null>(null);
  const room = useRoomAbove(toggle, isOpen);
  const isCovering = room !== undefined;
  useEffect(() => (isCovering ? showPicture() : undefined), [isCovering]);
  return (
    <div className="tool-layout" data-drawer={isOpen ? 'open' : 'closed'}>
      {!isEmbedded && (
        <>
          <button
            ref={setToggle}
            type="button"
            className="button primary drawer-toggle"
            aria-expanded={isOpen}
            aria-controls="settings"
            onClick={() => useDrawer.setState(!isOpen)}
          >
            {isOpen ? 'Close settings' : 'Settings'}
          </button>
          <aside id="settings" aria-label="Settings" onChange={isCovering ? showChangedPicture : undefined}>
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
        <DraggingContext value={isDraft}>
          <RoomContext value={room ?? Infinity}>{children}</RoomContext>
        </DraggingContext>
      </main>
    </div>
  );
}
