import { create } from 'zustand';
import type { Experiment } from '../../src/core/experiment/experiment';
import { HOME, type Route } from './route';
import type { View } from './view';

interface Settings extends Route {
  /** What was wrong with the address that was opened. */
  readonly problems: readonly string[];
}

export const useSettings = create<Settings>(() => ({ ...HOME, problems: [] }));

export function changeExperiment(changes: Partial<Experiment>): void {
  useSettings.setState(({ experiment, view }) => ({
    experiment: { ...experiment, ...changes },
    view: { ...view, step: undefined },
    problems: [],
  }));
}

export function changeView(changes: View): void {
  useSettings.setState(({ view }) => ({ view: { ...view, ...changes } }));
}
