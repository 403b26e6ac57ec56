// Every page, once. The page `seismic` is the component SeismicPage, in pages/seismic/SeismicPage.tsx.
import { DEFAULTS, settingsOf } from '../../src/core/settings/experiment';
import type { Pairs } from '../../src/core/settings/field';
import { FIRST_KERNEL, IMAGING, showcaseOf } from './showcase';

export interface PageEntry {
  readonly title: string;
  /** Its link holds the settings of the first as they are, and those of the others after the tool's name and a dot. */
  readonly tools: readonly string[];
  /** It is reached through the gallery, and has no entry in the header. */
  readonly isExample?: boolean;
  /** What goes under the settings of a link that gives these flags, and that has a view or not. */
  usual?(flags: readonly string[], hasView: boolean): Pairs;
  /** Of the pages of a tool, this one shows a saved experiment that has the flag. */
  readonly opensWith?: string;
}

/** A link that the app wrote names its kernel, and so means the same on every page. */
function firstExample(flags: readonly string[], hasView: boolean): Pairs {
  if (flags.length > 0) return [];
  // A link with a view alone points at a row or a step of this example.
  return settingsOf(hasView ? { ...DEFAULTS, method: 'ibf' } : showcaseOf('factorize', FIRST_KERNEL));
}

const imaging = (flags: readonly string[]): Pairs => (flags.includes('kernel') ? [] : settingsOf(IMAGING));
const watchingAdam = (flags: readonly string[]): Pairs =>
  flags.length > 0 ? [] : Object.entries({ n: '32', method: 'adam' });

export const PAGES: Record<string, PageEntry> = {
  factorize: { title: 'Factorize', tools: ['run'], usual: firstExample },
  solve: { title: 'Solve', tools: ['run'], opensWith: 'race' },
  examples: { title: 'Examples', tools: [] },
  image: { title: 'Image', tools: ['run'], isExample: true, usual: imaging, opensWith: 'image' },
  spectrum: { title: 'Spectrum', tools: ['spectrum'], isExample: true },
  scatter: { title: 'Scatter', tools: ['scatter'], isExample: true },
  seismic: { title: 'Seismic', tools: ['seismic'], isExample: true },
  train: { title: 'Train', tools: ['train', 'layers', 'resnet'], usual: watchingAdam },
  lessons: { title: 'Lessons', tools: [] },
  tables: { title: 'Tables', tools: ['tables'] },
};

export const GALLERY = 'examples';

/** On the page these have no settings of their own, and take those of another tool. */
export const SHOWN_WITH: Readonly<Partial<Record<string, string>>> = { need: 'run' };
