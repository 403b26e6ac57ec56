// Which slide an address means, and where the next one is.

import { useEffect, useState, useSyncExternalStore } from 'react';
import lecture from '../../../lessons/lecture.json' with { type: 'json' };
import { clamp } from '../../plots/parts/geometry';
import { useExperimentStore, useView } from '../../state/experiment-store';
import { CONTENTS, lessonIndex } from './contents';
import type { Presentation } from './modes';
import { keepInterruption } from './progress';

export const LECTURE = 'lecture';

const LECTURE_SLIDES = lecture.flatMap(({ lesson, steps }) => steps.map((step) => ({ lesson, step })));
/** The highest that an address allows, and so the last of any lesson. */
const LAST_SLIDE = 100;
const SLIDE_WIDTH = 880;
const SLIDE_HEIGHT = 495;

function onResize(listener: () => void): () => void {
  addEventListener('resize', listener);
  return () => removeEventListener('resize', listener);
}

function windowMagnification(): number {
  return Math.max(1, Math.min(innerWidth / SLIDE_WIDTH, innerHeight / SLIDE_HEIGHT));
}

/** The lesson that is open, or −1, and its presentation if there is one. */
export function usePresentation(): [index: number, presentation: Presentation | undefined] {
  const { changeView } = useExperimentStore();
  const magnification = useSyncExternalStore(onResize, windowMagnification);
  const name = useView('lesson');
  const slide = useView('slide');
  const place = Math.min(slide ?? 1, LECTURE_SLIDES.length);
  const inLecture = name === LECTURE ? LECTURE_SLIDES[place - 1] : undefined;
  const index = lessonIndex(inLecture?.lesson ?? name);
  const isPresenting = index >= 0 && (inLecture ?? slide) !== undefined;
  // The next lesson must be there by the time that its key is pressed.
  useEffect(() => (isPresenting ? CONTENTS.forEach(({ load }) => void load()) : undefined), [isPresenting]);

  const [direction, setDirection] = useState(0);
  useEffect(() => (isPresenting ? keepInterruption(undefined) : undefined), [isPresenting]);
  const end = (): void => {
    const { id } = CONTENTS[index];
    keepInterruption(inLecture ? { lesson: LECTURE, slide: place } : { lesson: id, slide: slide ?? 1 });
    setDirection(0);
    changeView({ lesson: id, slide: undefined });
  };
  const common = { magnification, direction, end };

  if (inLecture)
    return [
      index,
      {
        ...common,
        step: inLecture.step,
        position: () => `${place} / ${LECTURE_SLIDES.length}`,
        move: (by) => {
          setDirection(by);
          changeView({ slide: clamp(place + by, 1, LECTURE_SLIDES.length) });
        },
      },
    ];
  if (index < 0 || slide === undefined) return [index, undefined];
  return [
    index,
    {
      ...common,
      step: slide,
      position: (shown, steps) => `Lesson ${index + 1}: ${shown} / ${steps}`,
      move: (by, neighbour) => {
        setDirection(by);
        if (neighbour) changeView({ slide: neighbour });
        else if (index + by in CONTENTS)
          changeView({ lesson: CONTENTS[index + by].id, slide: by > 0 ? 1 : LAST_SLIDE });
      },
    },
  ];
}
