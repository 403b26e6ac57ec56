import { RandomStream } from '../linalg/stream';
import { frequencyGrid, pointsOnLine } from '../trees/points';
import { separableKernel } from './evaluate';
import { bilinearPhase } from './fourier';
import { defineKernel, type KernelDefinition, type KernelSpec } from './kernel';

const sampleCount = (n: number, { oversampling }: KernelSpec['params']): number =>
  Math.round(oversampling * n);

export const irregular: KernelDefinition = {
  title: 'Random times',
  description:
    'A sum of n waves, sampled at more than n random times. Solving finds the waves; gaps between the times make that hard.',
  formula: ['K = e^{2\\pi i\\, x \\xi}', 'x \\text{ random in } [0, 1 - \\text{gap})'],
  variables: ['x', 'ξ'],
  parameters: {
    oversampling: {
      label: 'Samples a wave',
      description: 'There are this many times as many samples as frequencies.',
      default: 3,
      min: 1,
      max: 11,
    },
    gap: {
      label: 'Gap',
      description: 'The share of the period that has no samples. A few spacings make K nearly singular.',
      default: 0,
      min: 0,
      max: 0.2,
    },
  },
  access: 'phase',
  relativeRank: 1,
  keptNodes: 1,
  rowCount: sampleCount,
  showcase: { n: 2048 },
};

defineKernel(irregular, ({ n, params, seed }) => {
  const stream = new RandomStream(seed, 'points');
  const times = Float64Array.from(
    { length: sampleCount(n, params) },
    () => (1 - params.gap) * stream.uniform(),
  );
  return separableKernel(pointsOnLine(times.sort(), 0, 1), frequencyGrid(n), bilinearPhase(1));
});
