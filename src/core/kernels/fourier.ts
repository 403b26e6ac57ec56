import { frequencyGrid, spaceGrid } from '../trees/points';
import { oscillatoryKernel } from './evaluate';
import type { BlockFunction, KernelDefinition } from './kernel';

/** Φ = sign·(row point)·(column point) */
export function bilinearPhase(sign: 1 | -1): BlockFunction {
  return (rowPoints, colPoints, out) => {
    for (let j = 0, k = 0; j < colPoints.length; j++) {
      const factor = sign * colPoints[j];
      for (let i = 0; i < rowPoints.length; i++) out[k++] = rowPoints[i] * factor;
    }
  };
}

export const fourier: KernelDefinition = {
  title: 'Fourier',
  description: 'The discrete Fourier transform: the matrix whose butterfly is the FFT.',
  formula: ['K = e^{2\\pi i\\, x \\xi}'],
  variables: ['x', 'ξ'],
  parameters: {},
  access: 'phase',
  relativeRank: 1,
  create: ({ n }) => oscillatoryKernel(spaceGrid(n), frequencyGrid(n), { phase: bilinearPhase(1) }),
};
