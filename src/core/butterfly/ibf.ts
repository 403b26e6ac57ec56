// The interpolative butterfly factorization of Li and Yang: interpolate, sweep out, sweep in.
import type { KernelSpec } from '../kernels/kernel';
import { entryCount } from '../linalg/layout';
import type { Truncation } from '../linalg/qr';
import type { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { type BuildObserver, type BuildStep, type Butterfly, plantTrees } from './butterfly';
import { finish, levelsOf, linksOf } from './half';
import { chooseOrder, interpolationError } from './ibf-order';
import { preliminaryChain, storePreliminary } from './ibf-preliminary';
import {
  type Depths,
  depthsFor,
  IBF_PAPER_SHAPE,
  ibfShape,
  middleLevels,
  sharePerLevel,
  TUNED_AREA,
} from './shapes';

import { sweepIn } from './sweep-in';
import { sweepOut } from './sweep-out';

export type Sweeps = 'none' | 'out' | 'both';

export interface IbfPlan {
  readonly order: number;
  readonly depths: Depths;
  readonly truncation: Truncation;
}

export interface Ibf {
  readonly butterfly: Butterfly;
  readonly preliminaryEntries: number;
}

/** The paper's trees. Singular values are cut at a few times the error of interpolation, which gives errors like the paper's. */
export function planForOrder(spec: KernelSpec, order: number): IbfPlan {
  const depths = depthsFor(spec.n, spec.n, IBF_PAPER_SHAPE);
  const relative = Math.min(
    0.05,
    Math.max(1e-15, 0.65 * order * interpolationError({ spec, order }, depths.middle)),
  );
  return { order, depths, truncation: { relative } };
}

/** A plan that is expected to deliver about half the tolerance. */
export function planForTolerance(spec: KernelSpec, tolerance: number): IbfPlan {
  const middle = middleLevels(spec.n, spec.n, TUNED_AREA);
  const share = sharePerLevel(tolerance, spec.n);
  const order = chooseOrder(spec, middle, 0.7 * share);
  return { order, depths: depthsFor(spec.n, spec.n, ibfShape(order)), truncation: { relative: 0.9 * share } };
}

export function buildIbf(
  arena: Arena,
  spec: KernelSpec,
  plan: IbfPlan,
  sweeps: Sweeps,
  observer: BuildObserver,
): Ibf {
  const { order, depths, truncation } = plan;
  const [rowTree, colTree] = plantTrees(spec, depths, observer);
  const chain = preliminaryChain(arena, rowTree, colTree, depths.middle, order);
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
