import { spaceGrid } from '../trees/points';
import { separableKernel } from './evaluate';
import { defineKernel, type KernelDefinition } from './kernel';

const USUAL = { cycles: 8, slope: 0.75 };

export const hyperbolic: KernelDefinition = {
  title: 'Seismic scan',
  description:
    'The hyperbolic Radon transform: it sums the spectra of a gather’s traces along hyperbolas. It is singular.',
  formula: ['K = e^{2\\pi i\\, f \\sqrt{\\tau^2 + p^2 h^2}}'],
  typed: () => ({
    phase: 'cycles * (xi1 + floor(n/2))/n * hypot(delay + x1, slope * x2 * (near + (xi2 + floor(n/2))/n))',
  }),
  variables: ['(τ, p)', '(f, h)'],
  parameters: {
    cycles: {
      label: 'Cycles',
      description:
        'The highest frequency times the length of the record. It sets the depth of the trees, whatever N is.',
      default: USUAL.cycles,
      min: 1,
      max: 1024,
      logarithmic: true,
    },
    slope: {
      label: 'Slope',
      description: 'The largest slowness times the spread of the offsets, over the length of the record.',
      default: USUAL.slope,
      min: 0,
      max: 4,
    },
    delay: {
      label: 'Delay',
      description: 'The first time, over the length of the record. At 0 the phase has a cone in one corner.',
      default: 0.25,
      min: 0,
      max: 4,
    },
    near: {
      label: 'First offset',
      description: 'Over the spread of the offsets.',
      default: 0,
      min: -1,
      max: 4,
    },
  },
  access: 'phase',
  dimension: 2,
  singular: true,
  relativeRank: 0.7,
  bandwidth: (_, { cycles, slope } = USUAL) => Math.max(4, Math.ceil(cycles * Math.max(1, slope))),
};

/** (scale·first·(shift + second))², for each point. Without a first axis, that counts as 1. */
function squares(
  scale: number,
  first: Float64Array | undefined,
  shift: number,
  second?: Float64Array,
): Float64Array {
  const values = new Float64Array((first ?? second)?.length ?? 0);
  for (let k = 0; k < values.length; k++)
    values[k] = (scale * (first ? first[k] : 1) * (shift + (second ? second[k] : 0))) ** 2;
  return values;
}

defineKernel(hyperbolic, ({ n, params: { cycles, slope, delay, near } }) =>
  separableKernel(spaceGrid(n, 2), spaceGrid(n, 2), {
    rowTerms: ([times, slownesses]) => [squares(1, undefined, delay, times), squares(slope, slownesses, 1)],
    colTerms: ([frequencies, offsets]) => [
      squares(cycles, frequencies, 1),
      squares(cycles, frequencies, near, offsets),
    ],
    rooted: 2,
  }),
);
