import type { ReactNode } from 'react';
import { Button } from '../../controls/Button';
import { IconButton } from '../../controls/IconButton';
import { useExperimentStore } from '../../state/experiment-store';
import { lessonIndex } from './contents';
import { keepInterruption, useInterruption } from './progress';
import { LECTURE } from './usePresentation';

/** The way back into a presentation that was ended. */
export function Resume(): ReactNode {
  const { changeView } = useExperimentStore();
  const place = useInterruption();
  if (!place) return null;
  return (
    <div className="resume">
      <Button look="primary" onClick={() => changeView(place)}>
        {place.lesson === LECTURE
          ? `Resume the lecture at slide ${place.slide}`
          : `Resume presenting lesson ${lessonIndex(place.lesson) + 1}`}
      </Button>
      <IconButton icon="close" label="Do not resume" onClick={() => keepInterruption(undefined)} />
    </div>
  );
}
