// The address, #/PAGE?name=value&…, as text and as values.
import { USUAL_RACE } from '../../src/core/preconditioners/contenders';
import { DEFAULTS, type Experiment, readSettings, settingsOf } from '../../src/core/settings/experiment';
import { dimensionOf } from '../../src/core/kernels/catalogue';
import { PHANTOMS } from '../../src/core/signals/images';
import {
  readTraining,
  settingsOfTraining,
  type Training,
  USUAL_TRAINING,
} from '../../src/core/learning/training';
import { queryOf, settingsIn } from './query-string';
import { DEFAULT_VIEW, isViewSetting, readView, type View, viewSettingsOf } from './view';

export const PAGES = {
  factorize: 'Factorize',
  solve: 'Solve',
  image: 'Image',
  train: 'Train',
  lessons: 'Lessons',
  tables: 'Tables',
} as const;
export type Page = keyof typeof PAGES;

/** The pages that show the run of the present settings. */
export const RUN_PAGES: readonly Page[] = ['factorize', 'solve', 'image'];

/** What a page runs for the settings. They keep what belongs to the other pages. */
export function experimentFor(page: Page, experiment: Experiment): Experiment {
  const { race = USUAL_RACE, image = PHANTOMS[0], preconditioner } = experiment;
  if (page === 'solve') return { ...experiment, race, image: undefined, until: 'spectra' };
  if (page !== 'image') return { ...experiment, race: undefined, image: undefined };
  return {
    ...experiment,
    image,
    race: preconditioner === 'inverse' && dimensionOf(experiment) === 2 ? 'cg,inverse' : 'cg',
    until: 'solve',
  };
}

/** Some imaging operators lose a part of the image, and CG would never stop. */
export const IMAGING: Experiment = {
  ...DEFAULTS,
  kernel: 'ellipse2d',
  n: 64,
  tol: 2e-4,
  inverseTol: 1e-3,
  maxIterations: 40,
};

export interface Route {
  readonly page: Page;
  readonly experiment: Experiment;
  /** The Train page has these settings in its address, and the other pages the experiment. */
  readonly training: Training;
  readonly view: View;
}

/** The first visit shows the method whose steps there are to watch. */
export const HOME: Route = {
  page: 'factorize',
  experiment: { ...DEFAULTS, method: 'ibf' },
  training: { ...USUAL_TRAINING, n: 32, method: 'adam' },
  view: DEFAULT_VIEW,
};

/** A link that the app wrote names its kernel, and so means the same on every page. */
function usualFor(page: Page, given: string[]): Experiment {
  if (page === 'image' && !given.includes('kernel')) return IMAGING;
  return page === HOME.page && given.every(isViewSetting) ? HOME.experiment : DEFAULTS;
}

/** Whatever is wrong in the address is named, and all the rest is kept. The settings that it does not hold are those from `before`. */
export function parseRoute(hash: string, before: Route = HOME): Route & { problems: string[] } {
  const [, name, query] = /^#?\/?([^?]*?)\/?(?:\?(.*))?$/s.exec(hash) ?? [];
  const page = Object.hasOwn(PAGES, name) ? (name as Page) : HOME.page;
  const pageProblems =
    name && name !== page
      ? [`The page must be one of ${Object.keys(PAGES).join(', ')}, not "${name.slice(0, 40)}".`]
      : [];
  const settings = settingsIn(query);
  const own = settings.filter(([key]) => !isViewSetting(key));
  const { problems, ...read } =
    page === 'train'
      ? readTraining(own, own.length > 0 ? USUAL_TRAINING : HOME.training)
      : readSettings(
          own,
          usualFor(
            page,
            settings.map(([key]) => key),
          ),
        );
  const { view, problems: viewProblems } = readView(settings);
  return {
    ...before,
    ...(page !== 'lessons' && read),
    page,
    view,
    problems: [...pageProblems, ...problems, ...viewProblems],
  };
}

export function ownSettings({ page, experiment, training }: Route): [name: string, value: string][] {
  return page === 'lessons' ? [] : page === 'train' ? settingsOfTraining(training) : settingsOf(experiment);
}

export function formatRoute(route: Route): string {
  const query = queryOf([...ownSettings(route), ...viewSettingsOf(route.view)]);
  return `#/${route.page}${query && '?'}${query}`;
}
