import type { MDXContent, MDXProps } from 'mdx/types';
import { onDemand, type OnDemand } from '../../shell/on-demand';

const FILES = import.meta.glob<MDXContent>('../../../lessons/*.mdx', { import: 'default' });

/** Every page loads this, so it goes by the files' names and leaves the titles to the Lessons page. */
export const CONTENTS: readonly (OnDemand<MDXProps> & { readonly id: string })[] = Object.keys(FILES)
  .sort()
  .map((file) => Object.assign(onDemand(FILES[file]), { id: file.replace(/^.*\/\d+-|\.mdx$/g, '') }));

/** By its name or its number. It is −1 if there is none. */
export function lessonIndex(name: string | undefined): number {
  return CONTENTS.findIndex(({ id }, k) => name === id || name === String(k + 1));
}
