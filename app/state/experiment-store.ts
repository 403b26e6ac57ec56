import { createContext, use } from 'react';
import { createStore, useStore, type StoreApi } from 'zustand';
import type { Place } from '../../src/core/butterfly/wiring';
import type { Experiment } from '../../src/core/settings/experiment';
import { experimentFor, HOME, type Route } from './route';
import { createRunner, type Runner, type Runs } from './runs';
import { createSettings, type Settings, type SettingsStore } from './settings';
import type { View } from './view';

/** What the pointer is on, in any of the linked figures. */
export interface Hover {
  readonly place: Place;
  /** Of the row tree, where the pointer is on a pair. */
  readonly level?: number;
  /** The position in the chain, where the pointer is on a block of a factor. */
  readonly factor?: number;
}

/** Settings, their runs and the pointer: all that linked figures share. The address has one store, and a lesson one a figure. */
export interface ExperimentStore extends SettingsStore, Runner {
  readonly pointer: StoreApi<{ hover?: Hover }>;
  readonly hoverOn: (hover: Hover | undefined) => void;
  /** Runs the present settings, however costly. */
  readonly runNow: () => void;
}

export function createExperimentStore(route: Route): ExperimentStore {
  const settingsStore = createSettings(route);
  const runner = createRunner();
  const pointer = createStore<{ hover?: Hover }>(() => ({}));
  return {
    ...settingsStore,
    ...runner,
    pointer,
    hoverOn: (hover) => pointer.setState({ hover }),
    runNow: () => {
      // Accepting what could be read of a bad address may start the run by itself.
      if (settingsStore.settings.getState().problems.length > 0) settingsStore.changeExperiment({});
      const { page, experiment, view } = settingsStore.settings.getState();
      if (runner.runs.getState().current?.state !== 'running')
        runner.startRun(experimentFor(page, experiment, view));
    },
  };
}

export const mainStore = createExperimentStore(HOME);
export const ExperimentStoreContext = createContext(mainStore);

export function useExperimentStore(): ExperimentStore {
  return use(ExperimentStoreContext);
}

export function useSettings<Value>(select: (settings: Settings) => Value): Value {
  return useStore(useExperimentStore().settings, select);
}

/** The settings as this page runs them. */
export function usePageExperiment(): Experiment {
  return experimentFor(
    useSettings(({ page }) => page),
    useSettings(({ experiment }) => experiment),
    { vector: useView('vector') },
  );
}

export function useView<Name extends keyof View>(name: Name): View[Name] {
  return useSettings(({ view }) => view[name]);
}

export function useRuns<Value>(select: (runs: Runs) => Value): Value {
  return useStore(useExperimentStore().runs, select);
}

export function useHover(): Hover | undefined {
  return useStore(useExperimentStore().pointer, ({ hover }) => hover);
}
