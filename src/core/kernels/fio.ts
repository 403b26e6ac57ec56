import { frequencyGrid, spaceGrid } from '../trees/points';
import { oscillatoryKernel } from './evaluate';
import type { BlockFunction, KernelDefinition } from './kernel';

/** Φ = xξ + c(x)|ξ| with c = (2 + sin 2πx)/8: IBF (54), Inverse (6.3). */
export const fioPhase: BlockFunction = (xs, frequencies, out) => {
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i];
    const speed = (2 + Math.sin(2 * Math.PI * x)) / 8;
    for (let j = 0, k = i; j < frequencies.length; j++, k += xs.length) {
      out[k] = x * frequencies[j] + speed * Math.abs(frequencies[j]);
    }
  }
};

export const fio: KernelDefinition = {
  title: 'FIO',
  description: 'A Fourier integral operator: waves that move at a speed c(x). No FFT applies it.',
  formula: ['K = e^{2\\pi i\\,(x \\xi + c(x) |\\xi|)}', 'c(x) = (2 + \\sin 2\\pi x)/8'],
  variables: ['x', 'ξ'],
  parameters: {},
  access: 'phase',
  relativeRank: 1,
  create: ({ n }) => oscillatoryKernel(spaceGrid(n), frequencyGrid(n), { phase: fioPhase }),
};
