import type { ReactNode } from 'react';
import { Segmented } from '../../controls/Choice';
import { IconButton } from '../../controls/IconButton';
import { useExperimentStore, useSettings, useView } from '../../state/experiment-store';
import type { Trained } from './useTrainer';

export function PlayControls({ trainer }: { trainer: Trained }): ReactNode {
  const { changeView } = useExperimentStore();
  const pace = useView('pace');
  const { state, isPlaying, setPlaying, step, reset } = trainer;
  const isFast = useIsFast();
  return (
    state?.method === 'adam' && (
      <>
        <div data-control="play">
          <IconButton
            icon={isPlaying ? 'pause' : 'play'}
            label={isPlaying ? 'Pause' : 'Play'}
            onClick={() => setPlaying(!isPlaying)}
          />
          <IconButton icon="forward" label="Take ten steps" onClick={step} />
          <IconButton icon="reset" label="Reset" onClick={reset} />
        </div>
        <Segmented
          label="Pace"
          value={pace ?? (isFast ? 'fast' : 'watch')}
          options={[
            { value: 'watch', label: 'Slow enough to watch' },
            { value: 'fast', label: 'Full speed' },
          ]}
          onChange={(value) => changeView({ pace: value })}
        />
      </>
    )
  );
}

/** By default only a small run is slowed down. */
export function useIsFast(): boolean {
  const isSmall = useSettings(({ training }) => training.n <= 64 && training.method === 'adam');
  return (useView('pace') ?? (isSmall ? 'watch' : 'fast')) === 'fast';
}
