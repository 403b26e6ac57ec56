import { gridKernel, cosTurns, sinTurns } from './cone';
import { atEach } from './evaluate';
import { defineKernel, type KernelDefinition, type Separable } from './kernel';

const firstAxis = (x1: number, x2: number, s: number): number => (2 + sinTurns(x1) * sinTurns(x2)) / s;
const secondAxis = (x1: number, x2: number, s: number): number => (2 + cosTurns(x1) * cosTurns(x2)) / s;

/** CDY (5.2), IBF (58), Inverse (6.7). */
function ellipsePhase(s: number): Separable {
  return {
    rooted: 2,
    rowTerms: (x) => [
      atEach(x, (x1, x2) => firstAxis(x1, x2, s) ** 2),
      atEach(x, (x1, x2) => secondAxis(x1, x2, s) ** 2),
      ...x,
    ],
    colTerms: (frequency) => [...frequency.map((along) => along.map((k) => k * k)), ...frequency],
  };
}

export const ellipse2d: KernelDefinition = {
  title: 'Ellipses',
  description: 'A generalized Radon transform: each value draws on an ellipse around its point.',
  formula: [
    'K = e^{2\\pi i\\,(x \\cdot \\xi + \\sqrt{c_1^2 \\xi_1^2 + c_2^2 \\xi_2^2})}',
    'c_1 = (2 + \\sin 2\\pi x_1 \\sin 2\\pi x_2)/s',
    'c_2 = (2 + \\cos 2\\pi x_1 \\cos 2\\pi x_2)/s',
  ],
  typed: () => ({
    phase: 'x*xi + hypot((2 + sin(2pi x1) sin(2pi x2)) * xi1, (2 + cos(2pi x1) cos(2pi x2)) * xi2)/s',
  }),
  variables: ['x', 'ξ'],
  parameters: {
    s: {
      label: 'Smallness s',
      description:
        'The half axes are about 2/s. Below about 6 the ellipses fold over each other, and K is no longer invertible.',
      default: 16,
      min: 2,
      max: 100,
      logarithmic: true,
    },
  },
  access: 'phase',
  dimension: 2,
  conical: true,
  showcase: { pairs: 1024 },
  relativeRank: ({ s }) => 0.85 + 2.4 / s,
  wavefront: (x, { s }) => [firstAxis(x[0], x[1], s), secondAxis(x[0], x[1], s)],
};

defineKernel(ellipse2d, ({ n, params }) => gridKernel(n, 2, ellipsePhase(params.s)));
