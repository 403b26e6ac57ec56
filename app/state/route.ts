// The address, #/PAGE?name=value&…, as text and as values.
import { unusedVariableIn } from '../../src/core/formula/unused-variable';
import { dimensionOf } from '../../src/core/kernels/catalogue';
import {
  readTraining,
  settingsOfTraining,
  type Training,
  USUAL_TRAINING,
} from '../../src/core/learning/training';
import { withQuickerMethod } from '../../src/core/settings/auto';
import { DEFAULTS, type Experiment, readSettings, settingsOf } from '../../src/core/settings/experiment';
import { usualRaceFor } from '../../src/core/settings/solvers';
import { PHANTOMS } from '../../src/core/signals/images';
import { shortened } from '../../src/core/user-text';
import { queryOf, settingsIn } from './query-string';
import { IMAGING, showcaseOf } from './showcase';
import { DEFAULT_VIEW, isViewSetting, readView, type View, viewSettingsOf } from './view';

export const PAGES = {
  factorize: 'Factorize',
  solve: 'Solve',
  examples: 'Examples',
  image: 'Image',
  spectrum: 'Spectrum',
  scatter: 'Scatter',
  seismic: 'Seismic',
  train: 'Train',
  lessons: 'Lessons',
  tables: 'Tables',
} as const;
export type Page = keyof typeof PAGES;

/** These read their own settings, so that the first page need not know them. */
export const SELF_READING_PAGES: readonly Page[] = ['spectrum', 'scatter', 'seismic'];

/** These are reached through the gallery, and have no entry of their own in the header. */
export const EXAMPLE_PAGES: readonly Page[] = ['image', ...SELF_READING_PAGES];

/** Their addresses hold no settings, and those of the other pages wait meanwhile. */
const READING_PAGES: readonly Page[] = ['examples', 'lessons'];

/** The pages that show the run of the present settings. */
export const RUN_PAGES: readonly Page[] = ['factorize', 'solve', 'image'];

/** What a page runs for the settings. They keep what belongs to the other pages. */
export function experimentFor(page: Page, settings: Experiment, { vector }: View = {}): Experiment {
  const { rhs = vector } = settings;
  const experiment =
    page === 'solve' && rhs
      ? { ...settings, rhs, noise: 0, signal: undefined }
      : { ...settings, rhs: undefined };
  const { race = usualRaceFor(experiment), image = PHANTOMS[0], preconditioner } = experiment;
  // With equal rows or columns there is nothing to solve, and the page offers to mend the formula.
  if (unusedVariableIn(experiment))
    return { ...experiment, race: undefined, image: undefined, until: 'factorize' };
  if (page === 'solve') return { ...experiment, race, image: undefined, until: 'spectra' };
  if (page !== 'image') return { ...experiment, race: undefined, image: undefined };
  return {
    ...withQuickerMethod(experiment),
    image,
    race: preconditioner === 'inverse' && dimensionOf(experiment) === 2 ? 'cg,inverse' : 'cg',
    until: 'solve',
  };
}

export interface Route {
  readonly page: Page;
  readonly experiment: Experiment;
  /** The Train page has these settings in its address, and the other pages the experiment. */
  readonly training: Training;
  readonly view: View;
  /** Of a page that reads its own. */
  readonly own?: [name: string, value: string][];
}

export const HOME: Route = {
  page: 'factorize',
  experiment: showcaseOf('factorize', DEFAULTS.kernel),
  training: { ...USUAL_TRAINING, n: 32, method: 'adam' },
  view: DEFAULT_VIEW,
};

/** A link that the app wrote names its kernel, and so means the same on every page. */
function usualFor(page: Page, given: string[]): Experiment {
  if (page === 'image' && !given.includes('kernel')) return IMAGING;
  if (page !== HOME.page || !given.every(isViewSetting)) return DEFAULTS;
  // A link with a view alone points at a row or a step of this example.
  return given.length > 0 ? { ...DEFAULTS, method: 'ibf' } : HOME.experiment;
}

/** Whatever is wrong in the address is named, and all the rest is kept. The settings that it does not hold are those from `before`. */
export function parseRoute(hash: string, before: Route = HOME): Route & { problems: string[] } {
  const [, name, query] = /^#?\/?([^?]*?)\/?(?:\?(.*))?$/s.exec(hash) ?? [];
  const page = Object.hasOwn(PAGES, name) ? (name as Page) : HOME.page;
  const pageProblems =
    name && name !== page
      ? [`The page must be one of ${Object.keys(PAGES).join(', ')}, not "${shortened(name, 40)}".`]
      : [];
  const settings = settingsIn(query);
  // The inspector's `block` is a word, and that of a training is a size.
  const isOwn = ([key, value]: (typeof settings)[number]): boolean =>
    !isViewSetting(key) || (page === 'train' && key === 'block' && /^\d/.test(value));
  const own = settings.filter(isOwn);
  const { problems, ...read } = SELF_READING_PAGES.includes(page)
    ? { own: [...new Map(own)], problems: [] }
    : page === 'train'
      ? readTraining(own, own.length > 0 ? USUAL_TRAINING : HOME.training)
      : readSettings(
          own,
          usualFor(
            page,
            settings.map(([key]) => key),
          ),
        );
  const { view, problems: viewProblems } = readView(settings.filter((setting) => !isOwn(setting)));
  return {
    ...before,
    ...(!READING_PAGES.includes(page) && read),
    page,
    view,
    problems: [...pageProblems, ...problems, ...viewProblems],
  };
}

export function ownSettings({
  page,
  experiment,
  training,
  own = [],
}: Route): [name: string, value: string][] {
  if (SELF_READING_PAGES.includes(page)) return own;
  return READING_PAGES.includes(page)
    ? []
    : page === 'train'
      ? settingsOfTraining(training)
      : settingsOf(experiment);
}

export function formatRoute(route: Route): string {
  const query = queryOf([...ownSettings(route), ...viewSettingsOf(route.view)]);
  return `#/${route.page}${query && '?'}${query}`;
}
