import { frequencyGrid, spaceGrid } from '../trees/points';
import { roundCone, sinTurns } from './cone';
import { separableKernel } from './evaluate';
import { defineKernel, type KernelDefinition } from './kernel';

/** Φ = xξ + c(x)|ξ| with c = (2 + sin 2πx)/8: IBF (54), Inverse (6.3). */
export const fioPhase = roundCone((x) => (2 + sinTurns(x)) / 8);

export const fio: KernelDefinition = {
  title: 'Moving waves',
  description:
    'A Fourier integral operator: waves that move at a speed c(x). It is exactly two nonuniform FFTs, which makes it a simple test.',
  formula: ['K = e^{2\\pi i\\,(x \\xi + c(x) |\\xi|)}', 'c(x) = (2 + \\sin 2\\pi x)/8'],
  typed: () => ({ phase: 'x xi + (2 + sin(2pi x))/8 * |xi|' }),
  variables: ['x', 'ξ'],
  parameters: {},
  access: 'phase',
  relativeRank: 1,
  keptNodes: 0.68,
};

defineKernel(fio, ({ n }) => separableKernel(spaceGrid(n), frequencyGrid(n), fioPhase));
