import { plantTrees } from '../butterfly/butterfly';
import { bfShape, depthsFor, type Extent, extentFor, extentOf } from '../butterfly/shapes';
import { buildFourierSum } from '../fourier/fourier-sum';
import { definitionOf, kernelFor } from '../kernels/catalogue';
import { kernelSpecOf } from '../kernels/problem';
import { type BuildCost, defineBuilder, type FactorSettings, type Method } from './method';

/** With more terms than this, a butterfly is the better choice. Past a line, its own ranks are far higher. Chosen. */
function termLimit({ dimension, rows, cols }: Extent): number {
  return Math.max(48, dimension > 1 ? Math.ceil(8 * Math.max(rows, cols) ** (1 / dimension)) : 0);
}

/** A nonuniform FFT in the plane costs about this many plain ones. Chosen. */
const NONUNIFORM_TERMS = 10;
/** Places at which a wavefront is looked at, along each axis. */
const PLACES = [0, 0.25, 0.5, 0.75];

/** A term on a wedge takes as long as this many plain FFTs. Chosen, as is the usual count of wedges. */
const WEDGE_TERM_COST = 3;
const USUAL_WEDGES = 16;

interface Sum {
  readonly terms: number;
  readonly wedges?: number;
}

/**
 * On a line it is a few terms. Beyond, it follows the turns by which the wavefronts differ: one such length for
 * circles, and two for ellipses. The coefficients are chosen. With them, `ellipse2d` at n = 64 and tol 1e-3
 * stores 7% less than is estimated.
 */
function expectedSum(settings: FactorSettings): Sum {
  const { dimension, cols, bandwidth } = extentFor(settings);
  if (dimension === 1) return { terms: 4 };
  const digits = -Math.log10(settings.tol);
  const { wavefront, sampling, branches = 1 } = definitionOf(settings);
  if (sampling) return { terms: NONUNIFORM_TERMS };
  if (!wavefront) return { terms: Math.min(cols, bandwidth * (0.2 + 0.17 * digits)) };
  const { params } = kernelSpecOf(settings);
  const axes = PLACES.flatMap((x1) => PLACES.map((x2) => wavefront([x1, x2, 0.25], params)));
  const turns = bandwidth * (Math.max(...axes.flat()) - Math.min(...axes.flat()));
  if (turns === 0) return { terms: 1 };
  if (axes.every(([first, second]) => first === second))
    return { terms: branches * (1.5 * digits + 0.7 * turns) };
  const terms = Math.min(cols, digits * (2.7 + 1.35 * turns) + 0.095 * turns ** 2);
  const onWedges = 6.5 * digits * turns ** 0.45;
  return terms > 2 * onWedges ? { terms: onWedges, wedges: USUAL_WEDGES } : { terms };
}

function cost(settings: FactorSettings): BuildCost {
  const { rows, cols } = extentFor(settings);
  const { terms, wedges }: Sum = settings.rank ? { terms: settings.rank } : expectedSum(settings);
  // The entries stored are a count: the diagonals of each term, and a few more for the grids. So are the powers
  // of `terms` in a time, which are those of the FFTs and of the remainder's SVD. All other coefficients are
  // chosen.
  const apply = 0.7 * terms * cols * Math.log2(cols);
  if (wedges)
    return {
      stored: (terms + 8 * wedges) * rows,
      working: 64 * cols + 1e4 * terms,
      build: 200 * terms * rows,
      apply: WEDGE_TERM_COST * apply,
    };
  return {
    stored: (terms + 4) * (rows + cols),
    working: 16 * cols + 50 * terms ** 2 + 1e4 * terms,
    build: (2000 + 150 * terms + 0.8 * terms ** 2) * cols + 100 * terms ** 3,
    apply,
  };
}

export const fft: Method = {
  title: 'FFTs, where they will do',
  description:
    'No butterfly: a short sum of uniform or nonuniform FFTs between diagonal matrices, if the phase allows one.',
  needs: 'phase',
  findsPhase: true,
  fixes: 'rank',
  hasNoLevels: true,
  stages: ['separate'],
  isFourierSum: true,
  storesNoFactors: true,
  cost,
};

defineBuilder(fft, (arena, spec, { tol, rank, effort, missed }, observer) => {
  const extent = extentOf(kernelFor(spec));
  const [rowTree, colTree] = plantTrees(spec, depthsFor(extent, bfShape(extent, undefined)), observer);
  const hasPhase = definitionOf({ kernel: spec.id, ...spec.own }).access === 'phase';
  observer.onProgress('separate', 'Dividing out the phase of an FFT', 0);
  const { operator, transforms, isNonuniform, wedges, entries, bytes } = buildFourierSum(
    arena,
    hasPhase ? spec : { ...spec, part: { findsPhase: true } },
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
    transforms: { count: transforms, isNonuniform, wedges },
  };
});
