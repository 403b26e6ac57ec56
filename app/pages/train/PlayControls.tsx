import type { ReactNode } from 'react';
import { ROUTES } from '../../../src/core/learning/routes';
import { IconButton } from '../../controls/IconButton';
import { ViewChoice } from '../../controls/view-controls';
import { type Trainer, useIsFast } from './useTrainer';

export function PlayControls({ trainer: { open, run, found, settings } }: { trainer: Trainer }): ReactNode {
  const isFast = useIsFast();
  const isPlaying = run?.state === 'running';
  const restart = (): void => void open.run(settings);
  const toggle = (): void => (isPlaying ? open.pause() : run?.state === 'paused' ? open.resume() : restart());
  const thenPause = (act: () => void) => (): void => {
    act();
    open.pause();
  };
  return (
    found &&
    ROUTES[found.method].alwaysDescends && (
      <>
        <div data-control="play">
          <IconButton
            icon={isPlaying ? 'pause' : 'play'}
            label={isPlaying ? 'Pause' : 'Play'}
            onClick={toggle}
          />
          <IconButton icon="forward" label="Take ten steps" onClick={thenPause(() => open.step())} />
          <IconButton icon="reset" label="Reset" onClick={thenPause(restart)} />
        </div>
        <ViewChoice
          view="pace"
          label="Pace"
          value={isFast ? 'fast' : 'watch'}
          options={{ watch: 'Slow enough to watch', fast: 'Full speed' }}
        />
      </>
    )
  );
}
