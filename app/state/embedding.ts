import { create } from 'zustand';
import type { FigureHost } from '../plots/parts/host';
import type { ExperimentStore } from './experiment-store';
import type { Route } from './route';

export interface Embedding {
  readonly id: string;
  readonly title: string;
  readonly controls: readonly string[];
  /** Those that start hidden. */
  readonly hidden: readonly string[];
  readonly route: Route;
}

/** The figure whose snippet is being made. */
export const useEmbedding = create<{ embedding?: Embedding }>(() => ({}));

export function embedderOf(
  { settings }: ExperimentStore,
  showsControl: (name: string) => boolean = () => true,
): FigureHost['onEmbed'] {
  return (figure) =>
    useEmbedding.setState({
      embedding: {
        ...figure,
        hidden: figure.controls.filter((name) => !showsControl(name)),
        route: settings.getState(),
      },
    });
}
