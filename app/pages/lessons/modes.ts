// How a lesson is being shown, where that is not for reading on a screen.

import { createContext } from 'react';

export type Printing = 'questions' | 'answers';

/** While it is set, every step computes its figures, on screen or not. */
export const PrintingContext = createContext<Printing | undefined>(undefined);

export interface Presentation {
  /** The step that is shown, by its number or its title. The opening step's title is empty. */
  readonly step: number | string;
  /** Where this slide is among all of them, given its place among the lesson's steps. */
  readonly position: (shown: number, steps: number) => string;
  /** `neighbour` is the number of the lesson's next step in that direction, if it has one. */
  readonly move: (by: number, neighbour: number | undefined) => void;
  readonly end: () => void;
  /** The slide is laid out small and enlarged by this, so that the labels of its figures grow too. */
  readonly magnification: number;
}

export const PresentationContext = createContext<Presentation | undefined>(undefined);

/** In a paused step, training and races wait for their button. */
export const PausedContext = createContext(false);
