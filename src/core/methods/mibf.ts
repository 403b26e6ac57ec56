import { coronasOf, denseCentre, isSweptByQuadrants } from '../butterfly/mibf';
import { buildInterpolated, interpolatedCost, interpolationOf } from './interpolation';
import { type BuildCost, defineBuilder, type FactorSettings, type Method } from './method';

/** Working memory over the factors, as measured on `ellipse2d`. */
const WORKING_SHARE = { whole: 0.8, byQuadrants: 0.1 };

function cost(settings: FactorSettings): BuildCost {
  const { extent, nodes } = interpolationOf(settings);
  const usual = interpolatedCost(settings);
  const outerColumns = extent.cols * (1 - 2 ** -extent.dimension);
  const share = isSweptByQuadrants(outerColumns, nodes) ? WORKING_SHARE.byQuadrants : WORKING_SHARE.whole;
  return extent.dimension === 2 && extent.filling === 2 ? { ...usual, working: share * usual.stored } : usual;
}

export const mibf: Method = {
  title: 'Multiscale IBF',
  description:
    'An IBF for each square ring of frequencies, so that none has to interpolate at ξ = 0, and a dense centre.',
  needs: 'phase',
  fixes: 'order',
  stages: ['interpolate', 'sweep-out', 'sweep-in'],
  partition: 'coronas',
  whyNotOnALine: 'on a line, ξ = 0 is just the edge of a box.',
  cost,
};

defineBuilder(mibf, (arena, spec, aim, observer) =>
  buildInterpolated(arena, coronasOf(spec), [denseCentre(arena, spec)], aim, observer),
);
