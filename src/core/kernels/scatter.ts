import { spaceGrid } from '../trees/points';
import { obstacleOf } from './curves';
import { defineKernel, type KernelDefinition } from './kernel';
import { USUAL_CURVE } from './named-curves';
import { scatteringEntries, segmentsOf } from './segments';

export const scatter: KernelDefinition = {
  title: 'Scattering',
  description: 'The waves that the segments of a curve send to each other. It is singular on its diagonal.',
  formula: ['K = \\Delta\\, H^{(1)}_0(k\\, |x - y|)', 'x, y \\text{ on one curve}'],
  variables: ['x', 'y'],
  parameters: {
    ppw: {
      label: 'Points a wavelength',
      description: 'With N fixed, fewer of them make the waves shorter and the ranks higher.',
      default: 15,
      min: 2,
      max: 1e6,
      logarithmic: true,
    },
    combined: {
      label: 'Combined field',
      description:
        'On a closed curve, the weight of a second equation that keeps the inside from resonating.',
      default: 0,
      min: 0,
      max: 1,
    },
  },
  access: 'entries',
  selfInteracting: true,
  relativeRank: 3,
  entryCost: 4,
};

defineKernel(scatter, ({ n, params, curve = USUAL_CURVE }) => {
  const obstacle = obstacleOf(curve);
  const segments = segmentsOf(obstacle, n);
  return {
    rows: spaceGrid(n),
    cols: spaceGrid(n),
    places: { dimension: 2, count: n, coordinates: segments.midpoints },
    entries: scatteringEntries(segments, (2 * Math.PI * n) / (params.ppw * obstacle.length), params.combined),
    typicalTurns: n / params.ppw,
    notes: obstacle.notes,
  };
});
