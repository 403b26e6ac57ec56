import { coronasOf, denseCentre } from '../butterfly/mibf';
import { buildInterpolated, interpolatedCost } from './interpolation';
import { defineBuilder, type Method } from './method';

export const mibf: Method = {
  title: 'Multiscale IBF',
  description:
    'An IBF for each square ring of frequencies, so that none has to interpolate at ξ = 0, and a dense centre.',
  colour: { light: '#2a9d9a', dark: '#7fe0dc' },
  needs: 'phase',
  fixes: 'order',
  stages: ['interpolate', 'sweep-out', 'sweep-in'],
  whyNotOnALine: 'on a line, ξ = 0 is just the edge of a box.',
  cost: interpolatedCost,
};

defineBuilder(mibf, (arena, spec, aim, observer) =>
  buildInterpolated(arena, coronasOf(spec), [denseCentre(arena, spec)], aim, observer),
);
