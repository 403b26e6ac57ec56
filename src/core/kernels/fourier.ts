import { frequencyGrid, spaceGrid } from '../trees/points';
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
  create: ({ n }) => ({
    rows: spaceGrid(n),
    cols: frequencyGrid(n),
    oscillation: { phase: bilinearPhase(1) },
  }),
};
