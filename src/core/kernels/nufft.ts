import { RandomStream } from '../linalg/stream';
import { frequencyGrid, pointsOnLine } from '../trees/points';
import { separableKernel } from './evaluate';
import { bilinearPhase } from './fourier';
import { defineKernel, type KernelDefinition } from './kernel';

const CLUMP_CENTRES = [0.2, 0.55, 0.8];
const CLUMP_DEVIATION = 0.015;

/** Each point joins a Gaussian clump with probability `clustering`, and is uniform otherwise. */
function randomPoints(n: number, clustering: number, seed: number): Float64Array {
  const stream = new RandomStream(seed, 'points');
  return Float64Array.from({ length: n }, () => {
    const choice = stream.uniform();
    const place = stream.uniform();
    const offset = stream.normal();
    if (choice >= clustering) return place;
    return CLUMP_CENTRES[Math.floor(place * CLUMP_CENTRES.length)] + CLUMP_DEVIATION * offset;
  });
}

export const nufft: KernelDefinition = {
  title: 'Uneven samples',
  description: 'The Fourier transform of samples at random points. Close points make it nearly singular.',
  formula: ['K = e^{-2\\pi i\\, \\xi x}', 'x \\text{ random in } [0, 1)'],
  variables: ['ξ', 'x'],
  parameters: {
    clustering: {
      label: 'Clustering',
      description: 'The share of the points that gather in three narrow clumps.',
      default: 0,
      min: 0,
      max: 1,
    },
  },
  access: 'phase',
  singular: true,
  relativeRank: 1,
  keptNodes: 0.82,
};

defineKernel(nufft, ({ n, params, seed }) =>
  separableKernel(
    frequencyGrid(n),
    pointsOnLine(randomPoints(n, params.clustering, seed), 0, 1),
    bilinearPhase(-1),
  ),
);
