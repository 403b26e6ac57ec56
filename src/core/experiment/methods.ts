// What the page and the command line know of each method. factorize.ts has the code that runs them.
import type { Experiment } from './experiment';

export interface MethodInfo {
  readonly title: string;
  readonly description: string;
}

export const METHODS = {
  ibf: {
    title: 'Interpolative (IBF)',
    description: 'Chebyshev interpolation of the phase, then compression by sweeping.',
  },
} as const satisfies Record<string, MethodInfo>;

export type MethodId = keyof typeof METHODS;

export const METHOD_CHOICES = ['auto', ...(Object.keys(METHODS) as MethodId[])] as const;

export function methodFor({ method }: Experiment): MethodId {
  return method === 'auto' ? 'ibf' : method;
}
