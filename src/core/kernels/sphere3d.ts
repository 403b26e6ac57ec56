import { gridKernel, roundCone, sinTurns } from './cone';
import { defineKernel, type KernelDefinition } from './kernel';

const radius = (x1: number, x2: number, x3: number): number =>
  (3 + sinTurns(x1) * sinTurns(x2) * sinTurns(x3)) / 4;

export const sphere3d: KernelDefinition = {
  title: 'Spheres',
  description:
    'A generalized Radon transform in three dimensions: each value draws on a sphere around its point.',
  formula: [
    'K = e^{2\\pi i\\,(x \\cdot \\xi + c(x) |\\xi|)}',
    'c = (3 + \\textstyle\\prod_k \\sin 2\\pi x_k)/4',
  ],
  typed: () => ({ phase: 'x*xi + (3 + sin(2pi x1) sin(2pi x2) sin(2pi x3))/4 * |xi|' }),
  variables: ['x', 'ξ'],
  parameters: {},
  access: 'phase',
  dimension: 3,
  conical: true,
  relativeRank: 1.4,
  wavefront: (x) => Array<number>(3).fill(radius(x[0], x[1], x[2])),
};

defineKernel(sphere3d, ({ n }) => gridKernel(n, 3, roundCone(radius)));
