// The interpolative butterfly factorization of Li and Yang: interpolate, sweep out, sweep in.
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { entryCount } from '../linalg/layout';
import type { Truncation } from '../linalg/qr';
import type { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { buildTree } from '../trees/tree';
import type { BuildObserver, BuildStep, Butterfly } from './butterfly';
import { finish, levelsOf, linksOf } from './half';
import { chooseOrder, interpolationError } from './ibf-order';
import { type MiddleLevels, preliminaryChain, storePreliminary } from './ibf-preliminary';
import { leafLevel, middleLevels, PAPER_SHAPE, TUNED_AREA, tunedLeafSize } from './ibf-shape';
import { sweepIn } from './sweep-in';
import { sweepOut } from './sweep-out';

export type Sweeps = 'none' | 'out' | 'both';

export interface IbfPlan {
  readonly order: number;
  readonly middle: MiddleLevels;
  readonly leafSize: number;
  readonly truncation: Truncation;
}

export interface Ibf {
  readonly butterfly: Butterfly;
  readonly preliminaryEntries: number;
}

/** The paper's trees. Singular values are cut at a few times the error of interpolation, which gives errors like the paper's. */
export function planForOrder(spec: KernelSpec, order: number): IbfPlan {
  const middle = middleLevels(spec.n, PAPER_SHAPE.area);
  const relative = Math.min(
    0.05,
    Math.max(1e-15, 0.65 * order * interpolationError({ spec, order }, middle)),
  );
  return { order, middle, leafSize: PAPER_SHAPE.leafSize, truncation: { relative } };
}

/** A plan that is expected to deliver about half the tolerance. */
export function planForTolerance(spec: KernelSpec, tolerance: number): IbfPlan {
  const middle = middleLevels(spec.n, TUNED_AREA);
  // Each level adds an error of its own, and they add in squares.
  const share = tolerance / Math.sqrt(Math.log2(spec.n));
  const order = chooseOrder(spec, middle, 0.7 * share);
  return { order, middle, leafSize: tunedLeafSize(order), truncation: { relative: 0.9 * share } };
}

export function buildIbf(
  arena: Arena,
  spec: KernelSpec,
  plan: IbfPlan,
  sweeps: Sweeps,
  observer: BuildObserver,
): Ibf {
  const { rows, cols } = kernelFor(spec);
  const { order, middle, leafSize, truncation } = plan;
  const rowTree = buildTree(rows, leafLevel(rows.count, leafSize, middle[0], middle[1]));
  const colTree = buildTree(cols, leafLevel(cols.count, leafSize, middle[1], middle[0]));
  observer.onTrees(rowTree, colTree, middle[0] + middle[1]);

  const chain = preliminaryChain(arena, rowTree, colTree, middle, order);
  const preliminaryEntries = linksOf(chain).reduce((total, { layout }) => total + entryCount(layout), 0);
  const reporter =
    (stage: BuildStep['stage']) =>
    (label: string, fraction: number): void =>
      observer.onStep({ stage, label, fraction, links: linksOf(chain), levels: levelsOf(chain) });

  scoped(() => {
    if (sweeps === 'none') storePreliminary(chain, { spec, order });
    reporter('interpolate')(`Preliminary: ${order} Chebyshev nodes a box`, 1);
    if (sweeps !== 'none') sweepOut(chain, { spec, order }, truncation, reporter('sweep-out'));
    if (sweeps === 'both') sweepIn(chain, truncation, reporter('sweep-in'));
  });
  return { butterfly: finish(chain), preliminaryEntries };
}
