// What the page and the command line know of each method. builders.ts has the code that runs them.
import type { BuildStage } from '../butterfly/butterfly';
import { definitionOf, dimensionOf, KERNELS, type Source } from '../kernels/catalogue';
import { type Access, ACCESS } from '../kernels/kernel';

export interface MethodInfo {
  readonly title: string;
  readonly description: string;
  readonly needs: Access;
  /** What can be fixed in place of a tolerance. */
  readonly fixes: 'rank' | 'order';
  readonly stages: readonly BuildStage[];
}

export const METHODS = {
  id: {
    title: 'Skeleton columns (ID)',
    description: 'Each block keeps a few of its own columns. The leanest and fastest method.',
    needs: 'entries',
    fixes: 'rank',
    stages: ['skeletons'],
  },
  ibf: {
    title: 'Interpolative (IBF)',
    description: 'Chebyshev interpolation of the phase, then compression by sweeping.',
    needs: 'phase',
    fixes: 'order',
    stages: ['interpolate', 'sweep-out', 'sweep-in'],
  },
  mibf: {
    title: 'Multiscale IBF',
    description:
      'An IBF for each square ring of frequencies, so that none has to interpolate at ξ = 0, and a dense centre.',
    needs: 'phase',
    fixes: 'order',
    stages: ['interpolate', 'sweep-out', 'sweep-in'],
  },
  'bf-sampling': {
    title: 'BF from entries',
    description: 'A randomized SVD of every middle block from sampled entries, then recursive splitting.',
    needs: 'entries',
    fixes: 'rank',
    stages: ['block-rows', 'block-columns'],
  },
  'bf-matvec': {
    title: 'BF from products',
    description:
      'A randomized SVD of every middle block from products with K and K*, then recursive splitting.',
    needs: 'products',
    fixes: 'rank',
    stages: ['probe', 'block-rows', 'block-columns'],
  },
  'matrix-free': {
    title: 'Matrix-free',
    description: 'The butterfly algorithm. It stores no factors, so every product computes them again.',
    needs: 'phase',
    fixes: 'order',
    stages: ['interpolate'],
  },
  loaded: {
    title: 'As loaded',
    description: 'The factors from the file, as they are.',
    needs: 'products',
    fixes: 'rank',
    stages: [],
  },
} as const satisfies Record<string, MethodInfo>;

export type MethodId = keyof typeof METHODS;

/** Those that build factors. */
export const METHOD_IDS = (Object.keys(METHODS) as MethodId[]).filter((id) => id !== 'loaded');
export const METHOD_CHOICES = ['auto', ...METHOD_IDS] as const;

const NEEDS: Record<Access, string> = {
  phase: 'a formula for the phase',
  entries: 'entries',
  products: 'products',
};

/** Why a method cannot serve a kernel, if it cannot. */
export function whyUnsuitable(method: MethodId, source: Source): string | undefined {
  const [{ needs }, { access }] = [METHODS[method], definitionOf(source)];
  if (method === 'mibf' && dimensionOf(source) === 1)
    return 'mibf needs two or three dimensions: on a line, ξ = 0 is just the edge of a box.';
  if (ACCESS.indexOf(access) <= ACCESS.indexOf(needs)) return undefined;
  return `${method} needs ${NEEDS[needs]}, and ${Object.hasOwn(KERNELS, source.kernel) ? source.kernel : 'this kernel'} is known only by its ${access}.`;
}

export function methodsFor(source: Source): (typeof METHOD_IDS)[number][] {
  return METHOD_IDS.filter((method) => !whyUnsuitable(method, source));
}
