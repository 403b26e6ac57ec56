import { kernelFor } from '../kernels/catalogue';
import { branchesOf } from '../kernels/parts';
import { buildInterpolated, interpolatedCost } from './interpolation';
import { defineBuilder, type Method } from './method';

export const ibf: Method = {
  title: 'Interpolative (IBF)',
  description: 'Chebyshev interpolation of the phase, then compression by sweeping.',
  needs: 'phase',
  fixes: 'order',
  leastDepth: 2,
  stages: ['interpolate', 'sweep-out', 'sweep-in'],
  missesCones: true,
  cost: interpolatedCost,
};

defineBuilder(ibf, (arena, spec, aim, observer) =>
  buildInterpolated(arena, branchesOf(spec, kernelFor(spec)), [], aim, observer),
);
