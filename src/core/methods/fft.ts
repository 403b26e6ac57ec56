import { plantTrees } from '../butterfly/butterfly';
import { bfShape, depthsFor, type Extent, extentFor, extentOf } from '../butterfly/shapes';
import { buildFourierSum } from '../fourier/fourier-sum';
import { kernelFor } from '../kernels/catalogue';
import { type BuildCost, defineBuilder, type FactorSettings, type Method } from './method';

/** With more terms than this, a butterfly is the better choice. Past a line, its own ranks are far higher. */
function termLimit({ dimension, rows, cols }: Extent): number {
  return Math.max(48, dimension > 1 ? Math.ceil(8 * Math.max(rows, cols) ** (1 / dimension)) : 0);
}

/** The rank is not known beforehand. On a line it is a few, and beyond it grows with the side, as for `ellipse2d`. */
function cost(settings: FactorSettings): BuildCost {
  const { dimension, rows, cols, bandwidth } = extentFor(settings);
  const terms =
    settings.rank ??
    (dimension > 1 ? Math.min(cols, bandwidth * (0.2 - 0.17 * Math.log10(settings.tol))) : 4);
  return {
    stored: (terms + 4) * (rows + cols),
    working: (8 * terms + 16) * cols,
    build: (2000 + 4 * terms ** 2 + 100 * terms) * cols,
    apply: terms * cols * Math.log2(cols),
  };
}

export const fft: Method = {
  title: 'FFTs, where they will do',
  description:
    'No butterfly: a short sum of uniform or nonuniform FFTs between diagonal matrices, if the phase allows one.',
  colour: { light: '#b3590a', dark: '#f0b070' },
  needs: 'phase',
  fixes: 'rank',
  stages: ['separate'],
  storesNoFactors: true,
  cost,
};

defineBuilder(fft, (arena, spec, { tol, rank, effort, missed }, observer) => {
  const extent = extentOf(kernelFor(spec));
  const [rowTree, colTree] = plantTrees(spec, depthsFor(extent, bfShape(extent, undefined)), observer);
  observer.onProgress('separate', 'Dividing out the phase of an FFT', 0);
  const { operator, transforms, isNonuniform, entries, bytes } = buildFourierSum(
    arena,
    spec,
    rank ? 1e-12 : tol,
    {
      tolerance: rank ? 1e-13 : tol,
      maxRank: rank,
      limit: termLimit(extent),
      samples: Math.ceil(effort * (extent.dimension > 1 ? 96 : 16)),
      missedRows: missed.rows,
    },
  );
  return {
    operator,
    rowTree,
    colTree,
    terms: [],
    storedEntries: entries,
    bytes,
    transforms: { count: transforms, isNonuniform },
  };
});
