import { spaceGrid } from '../trees/points';
import { cosTurns, sinTurns } from './cone';
import { separableKernel } from './evaluate';
import { bilinearPhase } from './fourier';
import { defineKernel, type KernelDefinition, type KernelSpec, type Sampling } from './kernel';

/** Along a spoke, in cycles an image. */
const SPACING = 0.5;

const sampleCount = (n: number, { spokes }: KernelSpec['params']): number => 2 * n * Math.round(spokes);

/** Spoke by spoke, each through ξ = 0 from −n/2 to just under n/2. */
function radialSampling(n: number, params: KernelSpec['params']): Sampling {
  const spokes = Math.round(params.spokes);
  const frequencies = new Float64Array(2 * sampleCount(n, params));
  const areas = new Float64Array(frequencies.length / 2);
  for (let k = 0; k < areas.length; k++) {
    const turns = Math.floor(k / (2 * n)) / (2 * spokes);
    const radius = SPACING * ((k % (2 * n)) - n);
    frequencies[2 * k] = radius * cosTurns(turns);
    frequencies[2 * k + 1] = radius * sinTurns(turns);
    // A share of a ring, or of the disc in the middle.
    areas[k] = (Math.PI * SPACING * Math.max(Math.abs(radius), SPACING / 4)) / spokes;
  }
  return { frequencies, areas };
}

export const radial2d: KernelDefinition = {
  title: 'Radial MRI',
  description:
    'An image’s spectrum, sampled along spokes through its middle. The corners are never seen, so K is singular.',
  formula: ['K = e^{-2\\pi i\\, \\xi \\cdot x}', '\\xi \\text{ on spokes of } 2n \\text{ samples}'],
  variables: ['ξ', 'x'],
  parameters: {
    spokes: {
      label: 'Spokes',
      description: 'It takes πn/2 of them to leave no gap wider than a pixel of the spectrum.',
      default: 76,
      min: 4,
      max: 404,
    },
  },
  access: 'phase',
  dimension: 2,
  relativeRank: 1,
  singular: true,
  rowCount: sampleCount,
  sampling: radialSampling,
};

defineKernel(radial2d, ({ n, params }) => {
  const { frequencies: coordinates, areas } = radialSampling(n, params);
  const rows = { dimension: 2, count: areas.length, coordinates, low: -n / 2, width: n };
  return separableKernel(rows, spaceGrid(n, 2), bilinearPhase(-1));
});
