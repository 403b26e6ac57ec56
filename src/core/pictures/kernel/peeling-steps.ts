// Peeling again at a size that can be drawn, keeping what the run itself throws away.

import { blackBoxFor } from '../../butterfly/bf-matvec';
import { fullTreesOf } from '../../butterfly/full-trees';
import { type BasisName, chooseBasis } from '../../inverse/basis';
import { type Hodlr, subtractOffDiagonal } from '../../inverse/hodlr';
import { peel, type PeeledLevel, type ProbeObserver } from '../../inverse/peeling';
import type { KernelSpec } from '../../kernels/kernel';
import { unitaryFourier } from '../../linalg/fft';
import { type ComplexArray, entryAt, fromArray, sideBySide, toArray } from '../../linalg/matrix';
import {
  adjointOf,
  compose,
  type LinearOperator,
  normalOf,
  permutation,
  scaledBy,
} from '../../linalg/operator';
import { RandomStream } from '../../linalg/stream';
import { sumBy } from '../../numbers';
import { withArena } from '../../simd/arena';
import { scoped } from '../../simd/scratch';
import { pooled, pooledByProbes } from '../pooling';
import { logarithmShades, patternShades, type Shades } from '../shades';

export interface PeelingRequest {
  readonly spec: KernelSpec;
  readonly tol: number;
}

export interface PeelingStep {
  /** The normal matrix less the levels above. */
  readonly remainder: Shades;
  readonly probes: Shades;
  /** The remainder times the probes. */
  readonly images: Shades;
  readonly probeCount: number;
  /** Up to and including this step. */
  readonly products: number;
}

export interface PeeledMatrix {
  readonly picture: Shades;
  /** From the top level down. */
  readonly ranks: readonly Int32Array[];
}

export interface PeelingSteps {
  readonly size: number;
  /** K*K, the same after an FFT, and K K*. */
  readonly normal: PeeledMatrix;
  readonly fourier: PeeledMatrix;
  readonly outer: PeeledMatrix;
  /** That of the steps, and the ranks that they find. */
  readonly basis: BasisName;
  readonly ranks: PeeledMatrix['ranks'];
  /** One for each level, and a last for the leaves. */
  readonly steps: readonly PeelingStep[];
}

const PIXELS = 256;

/** The sizes of an operator's entries. Each probe sums the columns under one pixel with random signs, so none is missed. */
function magnitudesOf(a: Pick<LinearOperator, 'rows' | 'cols' | 'apply'>, pixels: number): ComplexArray {
  const stream = new RandomStream(0, 'magnitudes');
  const weightOf = (shared: number): number => (stream.uniform() < 0.5 ? -1 : 1) / Math.sqrt(shared);
  return pooledByProbes(a, [pixels, Math.min(pixels, a.cols)], 'rms', weightOf);
}

export function tracePeeling({ spec, tol }: PeelingRequest): PeelingSteps {
  const noise = Math.max(1e-14 * spec.n, tol / 100);
  const decades = Math.ceil(1.5 - Math.log10(tol));
  return withArena((arena) => {
    const trees = fullTreesOf(spec);
    const [toRows, toCols] = trees.map(({ order }) => permutation(order));
    const given = blackBoxFor(arena, spec, noise);
    const forward = compose(toRows, given, adjointOf(toCols));
    const options = { tolerance: tol, noise, seed: spec.seed };
    const { name: basis } = chooseBasis(given, { tree: trees[1] }, options);
    const normalIn = (name: BasisName): LinearOperator =>
      scaledBy(
        1 / forward.rows,
        normalOf(name === 'natural' ? forward : compose(forward, adjointOf(unitaryFourier([forward.cols])))),
      );
    const peelShown = (
      a: LinearOperator,
      onProbed?: ProbeObserver,
    ): PeeledMatrix & { hodlr: Hodlr; products: number[] } => {
      const levels: PeeledLevel[] = [];
      const { hodlr, products } = peel(arena, a, options, (level) => levels.push(level), onProbed);
      return {
        hodlr,
        picture: logarithmShades(magnitudesOf(a, PIXELS), decades),
        ranks: levels.map(({ ranks }) => ranks),
        products: [...levels.map((level) => level.products), products],
      };
    };
    const batches: { above: number; probes: ComplexArray; images: ComplexArray }[] = [];
    const sampled = new Set<number>();
    const normal = normalIn(basis);
    const { hodlr, products, ...inner } = peelShown(normal, (above, probes, images) => {
      // Random probes come in batches on the first node and its like. The bases that they find follow, on the others.
      if (entryAt(probes, 0, 0)[0] === 0) sampled.add(above);
      if (!sampled.has(above)) batches.push({ above, probes: toArray(probes), images: toArray(images) });
    });
    const [other, outer] = [
      normalIn(basis === 'natural' ? 'fourier' : 'natural'),
      scaledBy(1 / forward.rows, normalOf(adjointOf(forward))),
    ]
      .map((a) => peelShown(a))
      .map(({ picture, ranks }) => ({ picture, ranks }));
    const shade = (array: ComplexArray): Shades => logarithmShades(array, decades, inner.picture.range[1]);
    const batchesOn = (level: number): typeof batches => batches.filter(({ above }) => above === level);
    const joined = (level: number, part: 'probes' | 'images'): ComplexArray =>
      scoped(() => {
        const whole = sideBySide(batchesOn(level).map((batch) => fromArray(batch[part])));
        return pooled(whole, PIXELS, PIXELS, 'rms');
      });
    const steps = products.map((taken, above) => ({
      probes: patternShades(joined(above, 'probes')),
      probeCount: sumBy(batchesOn(above), ({ probes }) => probes.cols),
      remainder: shade(
        magnitudesOf(
          { ...normal, apply: (x) => subtractOffDiagonal(normal.apply(x), hodlr.levels.slice(0, above), x) },
          PIXELS,
        ),
      ),
      images: shade(joined(above, 'images')),
      products: taken,
    }));
    const pictures =
      basis === 'natural' ? { normal: inner, fourier: other } : { normal: other, fourier: inner };
    return { size: forward.cols, ...pictures, outer, basis, ranks: inner.ranks, steps };
  });
}
