import { frequencyGrid, spaceGrid } from '../trees/points';
import { oscillatoryKernel } from './evaluate';
import { fioPhase } from './fio';
import type { BlockFunction, KernelDefinition } from './kernel';

/** (x, ξ/n). The Inverse paper omits them; these, from qiyuanpang/InvFIO, give its condition numbers. */
const CENTRES = [
  [0.5, 0],
  [0.6, 0.4],
  [0.9, 0.3],
  [-0.2, -0.3],
] as const;

/** Inverse (6.5), with each Gaussian repeated one period to either side in x. */
function gaussianAmplitude(n: number, variance: number): BlockFunction {
  const bell = (distance: number): number => Math.exp(-(distance * distance) / variance);
  return (xs, frequencies, out) => {
    out.fill(0);
    for (const [xCentre, frequencyCentre] of CENTRES) {
      const alongX = xs.map((x) => bell(x - xCentre - 1) + bell(x - xCentre) + bell(x - xCentre + 1));
      for (let j = 0, k = 0; j < frequencies.length; j++) {
        const weight = bell(frequencies[j] / n - frequencyCentre);
        for (let i = 0; i < xs.length; i++) out[k++] += weight * alongX[i];
      }
    }
  };
}

export const fioGauss: KernelDefinition = {
  title: 'FIO with bumps',
  description: 'The FIO times four Gaussian bumps. Narrow bumps make it hard to invert.',
  formula: [
    'K = a(x,\\xi)\\, e^{2\\pi i\\,(x \\xi + c(x) |\\xi|)}',
    'a = \\textstyle\\sum_k e^{-\\|(x,\\,\\xi/N) - p_k\\|^2/\\sigma^2}',
  ],
  variables: ['x', 'ξ'],
  parameters: {
    sigma2: {
      label: 'Bump width σ²',
      description: 'The condition number of K is about 20 at 0.1 and about 250 at 0.05.',
      default: 0.1,
      min: 0.01,
      max: 10,
      logarithmic: true,
    },
  },
  access: 'phase',
  relativeRank: 1,
  create: ({ n, params }) =>
    oscillatoryKernel(spaceGrid(n), frequencyGrid(n), {
      phase: fioPhase,
      amplitude: gaussianAmplitude(n, params.sigma2),
    }),
};
