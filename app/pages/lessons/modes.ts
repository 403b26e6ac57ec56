// How a lesson is being shown, where that is not for reading on a screen.

import { createContext } from 'react';
import type { Route } from '../../state/route';

/** The browser's own menu cannot wait for a computation, so it prints the exercise `as-read`. */
export type Printing = 'questions' | 'answers' | 'as-read';

/** While it is set, every step computes its figures, on screen or not. */
export const PrintingContext = createContext<Printing | undefined>(undefined);

/** The number of the step that is computing its figures off screen, in case the lesson is printed. */
export const PreparingContext = createContext<number | undefined>(undefined);

/** The embedded figure's address, where the lesson is there only to show that figure. */
export const ExcerptContext = createContext<Route | undefined>(undefined);

/** The name of the lesson, and the number of the step. */
export const LessonContext = createContext('');
export const SlideContext = createContext(0);

export interface Presentation {
  /** The step that is shown, by its number or its title. The opening step's title is empty. */
  readonly step: number | string;
  /** Where this slide is among all of them, given its place among the lesson's steps. */
  readonly position: (shown: number, steps: number) => string;
  /** `neighbour` is the number of the lesson's next step in that direction, if it has one. */
  readonly move: (by: number, neighbour: number | undefined) => void;
  /** The direction of the last move. A slide that is reached backwards opens at its last stage. */
  readonly direction: number;
  readonly end: () => void;
  /** The slide is laid out small and enlarged by this, so that the labels of its figures grow too. */
  readonly magnification: number;
}

export const PresentationContext = createContext<Presentation | undefined>(undefined);

/** In a paused step, training and races wait for their button. */
export const PausedContext = createContext(false);
