import { spaceGrid } from '../trees/points';
import { summariesOf } from './curve-summary';
import { obstacleOf } from './curves';
import { defineKernel, type KernelDefinition } from './kernel';
import { USUAL_CURVE } from './named-curves';
import { scatteringEntries } from './segment-matrix';
import { orderByPlace, segmentsOf } from './segments';

const FEW_CURVES = 16;

export const scatter: KernelDefinition = {
  title: 'Scattering',
  description: 'The waves that the segments of a curve send to each other. It is singular on its diagonal.',
  formula: [
    'K = \\int_{\\text{segment } y} D\\, H^{(1)}_0(k\\, |x - s|)\\, ds',
    'D = 1 \\text{ on an open curve}',
    'D = 1 + c\\, \\frac{i}{k}\\, \\partial_{n(x)} \\text{ on a closed one}',
  ],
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
      label: 'Combined field, c',
      description:
        'On a closed curve of over two wavelengths, the weight of a second equation that keeps the inside from resonating.',
      // Enough to damp a resonance. More would only add the larger error of the second equation.
      default: 0.3,
      min: 0,
      max: 1,
    },
    grading: {
      label: 'Grading',
      description: 'How much the segments crowd towards ends and corners. At 0 they are equal.',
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

defineKernel(scatter, ({ n, params: { ppw, combined, grading }, curve = USUAL_CURVE }) => {
  const obstacle = obstacleOf(curve);
  const wavelength = (ppw * obstacle.length) / n;
  const segments = segmentsOf(obstacle, n, wavelength, grading);
  const isCombined = combined > 0 && segments.resonantSides.some((side) => side !== 0);
  return {
    rows: spaceGrid(n),
    cols: spaceGrid(n),
    places: {
      dimension: 2,
      count: n,
      coordinates: segments.midpoints,
      order: orderByPlace(segments),
      arePatches: obstacle.curves.length > FEW_CURVES,
    },
    entries: scatteringEntries(segments, (2 * Math.PI) / wavelength, combined),
    typicalTurns: n / ppw,
    curves: summariesOf(obstacle),
    notes: obstacle.notes,
    dataNote: isCombined
      ? `A curve is taken as closed, so its rows hold the combined equation. For an incoming wave u, the right-hand side there must be −(u + ${combined} i/k ∂u/∂n), with n the outward normal. For −u alone, set the parameter combined=0.`
      : undefined,
  };
});
