import { create } from 'zustand';
import type { EmbeddedFigure } from '../plots/parts/host';
import type { ExperimentStore } from './experiment-store';
import type { Route } from './route';
import type { View } from './view';

export interface Embedding extends EmbeddedFigure {
  readonly route: Route;
}

/** The figure whose snippet is being made. */
export const useEmbedding = create<{ embedding?: Embedding }>(() => ({}));

/** A lesson's figure adds its `lesson` and `slide` to the view. */
export function startEmbedding({ settings }: ExperimentStore, figure: EmbeddedFigure, view?: View): void {
  const route = settings.getState();
  useEmbedding.setState({ embedding: { ...figure, route: { ...route, view: { ...route.view, ...view } } } });
}

/** An embedded figure that names a step of a lesson is shown as that step shows it, whatever its page. */
export function isExcerpt({ view }: Route): boolean {
  return view.figure !== undefined && view.lesson !== undefined && view.slide !== undefined;
}
