import { frequencyGrid, spaceGrid } from '../trees/points';
import { separableKernel } from './evaluate';
import { defineKernel, type KernelDefinition, type Separable } from './kernel';

/** Φ = sign·(row point)·(column point) */
export function bilinearPhase(sign: 1 | -1): Separable {
  return {
    rowTerms: (axes) => axes,
    colTerms: (axes) => (sign > 0 ? axes : axes.map((along) => along.map((at) => -at))),
  };
}

export const fourier: KernelDefinition = {
  title: 'Fourier',
  description: 'The discrete Fourier transform: the matrix whose butterfly is the FFT.',
  formula: ['K = e^{2\\pi i\\, x \\xi}'],
  typed: () => ({ phase: 'x xi' }),
  hasFft: true,
  variables: ['x', 'ξ'],
  parameters: {},
  access: 'phase',
  relativeRank: 1,
  keptNodes: 0.85,
};

defineKernel(fourier, ({ n }) => separableKernel(spaceGrid(n), frequencyGrid(n), bilinearPhase(1)));
