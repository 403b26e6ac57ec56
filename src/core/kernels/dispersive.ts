import { frequencyGrid, spaceGrid } from '../trees/points';
import { sinTurns } from './cone';
import { separableKernel } from './evaluate';
import { defineKernel, type KernelDefinition } from './kernel';

export const dispersive: KernelDefinition = {
  title: 'Dispersive waves',
  description:
    'Waves whose speed depends on their frequency as well as their place. No change of variables makes this an FFT, so it takes a butterfly.',
  formula: ['K = e^{2\\pi i\\,(x \\xi + c(x) \\sqrt{\\xi^2 + (N/4)^2})}', 'c(x) = (2 + \\sin 2\\pi x)/8'],
  typed: () => ({ phase: 'x xi + (2 + sin(2pi x))/8 * sqrt(xi^2 + (n/4)^2)' }),
  variables: ['x', 'ξ'],
  parameters: {},
  access: 'phase',
  relativeRank: 1,
  // The first visit opens here, with few enough blocks to read their ranks.
  showcase: { n: 1024, tol: 1e-3, pairs: 64 },
};

defineKernel(dispersive, ({ n }) =>
  separableKernel(spaceGrid(n), frequencyGrid(n), {
    rowTerms: ([x]) => [x, x.map((at) => (2 + sinTurns(at)) / 8)],
    colTerms: ([frequency]) => [frequency, frequency.map((at) => Math.hypot(at, n / 4))],
  }),
);
