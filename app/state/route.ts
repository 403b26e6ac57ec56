// The address, #/PAGE?name=value&…, as text and as values.
import { USUAL_RACE } from '../../src/core/experiment/contenders';
import { DEFAULTS, type Experiment, readSettings, settingsOf } from '../../src/core/experiment/experiment';
import { queryOf, settingsIn } from './query';
import { DEFAULT_VIEW, isViewSetting, readView, type View, viewSettingsOf } from './view';

export const PAGES = { factorize: 'Factorize', solve: 'Solve', tables: 'Tables' } as const;
export type Page = keyof typeof PAGES;

/** The pages that show the run of the present settings. */
export const RUN_PAGES: readonly Page[] = ['factorize', 'solve'];

/** What a page runs for the settings. They keep what belongs to the other pages. */
export function experimentFor(page: Page, experiment: Experiment): Experiment {
  return page === 'solve'
    ? { ...experiment, race: experiment.race ?? USUAL_RACE, until: 'spectra' }
    : { ...experiment, race: undefined };
}

export interface Route {
  readonly page: Page;
  readonly experiment: Experiment;
  readonly view: View;
}

/** The first visit shows the method whose steps there are to watch. */
export const HOME: Route = {
  page: 'factorize',
  experiment: { ...DEFAULTS, method: 'ibf' },
  view: DEFAULT_VIEW,
};

/** Whatever is wrong in the address is named, and all the rest is kept. */
export function parseRoute(hash: string): Route & { problems: string[] } {
  const [, name, query] = /^#?\/?([^?]*?)\/?(?:\?(.*))?$/s.exec(hash) ?? [];
  const page = Object.hasOwn(PAGES, name) ? (name as Page) : HOME.page;
  const pageProblems =
    name && name !== page
      ? [`The page must be one of ${Object.keys(PAGES).join(', ')}, not "${name.slice(0, 40)}".`]
      : [];
  const settings = settingsIn(query);
  const { experiment, problems } = readSettings(
    settings.filter(([key]) => !isViewSetting(key)),
    page !== HOME.page || settings.some(([key]) => !isViewSetting(key)) ? DEFAULTS : HOME.experiment,
  );
  const { view, problems: viewProblems } = readView(settings);
  return { page, experiment, view, problems: [...pageProblems, ...problems, ...viewProblems] };
}

export function formatRoute({ page, experiment, view }: Route): string {
  return `#/${page}?${queryOf([...settingsOf(experiment), ...viewSettingsOf(view)])}`;
}
