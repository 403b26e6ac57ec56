import { definitionOf, ownSourceOf, type Source } from './catalogue';
import type { KernelSpec } from './kernel';

/** Which kernel, at which size and with which parameters. An experiment is one. */
export interface Problem extends Source {
  readonly n: number;
  /** Those left out have their defaults. */
  readonly params: Readonly<Record<string, number>>;
  readonly seed: number;
  readonly curve?: string;
}

export function kernelSpecOf(problem: Problem): KernelSpec {
  const { kernel, n, seed, curve, boxes } = problem;
  const given = new Map(Object.entries(problem.params));
  const own = ownSourceOf(problem);
  const params = Object.entries(definitionOf(problem).parameters).map(
    ([name, parameter]) => [name, given.get(name) ?? parameter.default] as const,
  );
  return {
    id: kernel,
    n,
    params: Object.fromEntries(params),
    seed,
    ...(own && { own }),
    ...(curve && { curve }),
    ...(boxes && { boxes }),
  };
}
