import { createStore, type StoreApi } from 'zustand';
import type { Experiment } from '../../src/core/settings/experiment';
import type { Training } from '../../src/core/learning/training';
import type { Route } from './route';
import type { View } from './view';

export interface Settings extends Route {
  /** What was wrong with the address that was opened. */
  readonly problems: readonly string[];
}

export interface SettingsStore {
  readonly settings: StoreApi<Settings>;
  readonly changeExperiment: (changes: Partial<Experiment>) => void;
  readonly changeTraining: (changes: Partial<Training>) => void;
  readonly changeView: (changes: View) => void;
}

export function createSettings(route: Route): SettingsStore {
  const settings = createStore<Settings>(() => ({ problems: [], ...route }));
  return {
    settings,
    changeExperiment: (changes) =>
      settings.setState(({ experiment, view }) => ({
        experiment: { ...experiment, ...changes },
        view: { ...view, step: undefined },
        problems: [],
      })),
    changeTraining: (changes) =>
      settings.setState(({ training }) => ({ training: { ...training, ...changes }, problems: [] })),
    changeView: (changes) => settings.setState(({ view }) => ({ view: { ...view, ...changes } })),
  };
}
