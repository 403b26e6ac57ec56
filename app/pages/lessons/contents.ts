import type { MDXContent, MDXProps } from 'mdx/types';
import lessons from 'virtual:lessons';
import { onDemand, type OnDemand } from '../../shell/on-demand';

const FILES = import.meta.glob<MDXContent>('../../../lessons/*.mdx', { import: 'default' });

export const CONTENTS: readonly OnDemand<MDXProps>[] = lessons.map(({ file }) =>
  onDemand<MDXProps>(FILES[`../../../lessons/${file}`]),
);

/** By its name or its number. It is −1 if there is none. */
export function lessonIndex(name: string | undefined): number {
  return lessons.findIndex(({ id }, k) => name === id || name === String(k + 1));
}
