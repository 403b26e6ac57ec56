// The hierarchical form of a normal matrix, on a line and in the plane.
import type { LinearOperator } from '../linalg/operator';
import { sumBy } from '../numbers';
import type { Arena } from '../simd/arena';
import { coordinatesOf } from '../trees/points';
import type { Columns } from './basis';
import { factorPlane, sweepsOperator } from './hif';
import { inverseOperator } from './inverse-operator';
import type { InverseObserver } from './observer';
import { maxProbes, peel, type PeelingOptions } from './peeling';
import { MAX_PLANE_PROBES, peelPlane } from './plane-peeling';
import { skeletonize } from './skeletonization';

export interface Inverted {
  readonly operator: LinearOperator;
  readonly bytes: number;
}

/** A hierarchical form of the normal matrix, and the way to invert it. That gives nothing if it is not positive definite. */
export interface CompressedNormal {
  readonly products: number;
  /** The rank at which some block was cut short, if one was. */
  readonly saturatedAt?: number;
  readonly invert: (
    arena: Arena,
    options: { shift: number; tolerance: number },
    onStep: InverseObserver['onSkeletonized'],
  ) => Inverted | undefined;
}

export function hodlrOf(
  arena: Arena,
  normal: LinearOperator,
  options: PeelingOptions & { scaled: boolean; rounds: boolean },
  observer: Pick<InverseObserver, 'onPeeled' | 'onProbing'>,
): CompressedNormal {
  const { hodlr, products, saturated } = peel(arena, normal, options, (level) => {
    observer.onPeeled(level);
    observer.onProbing(level.products, level.level / (level.depth + 1));
  });
  const invert: CompressedNormal['invert'] = (into, attempt, onStep) => {
    const levels = skeletonize(into, hodlr, { ...options, ...attempt }, onStep);
    return (
      levels && {
        operator: inverseOperator(levels),
        bytes: sumBy(levels, ({ kept, eliminated }) => kept.bytes + eliminated.bytes),
      }
    );
  };
  return { products, invert, saturatedAt: saturated ? maxProbes(normal.rows) : undefined };
}

/** The errors of all its sweeps add up. */
const HIF_MARGIN = 0.35;

export function hMatrixOf(
  arena: Arena,
  normal: LinearOperator,
  { tree, plane }: Required<Columns>,
  options: PeelingOptions & { norm: number; scaled: boolean },
  observer: Pick<InverseObserver, 'onPeeled' | 'onProbing'>,
): CompressedNormal {
  const { layers, products, saturated } = peelPlane(arena, normal, tree, options, observer);
  const points = { ...plane, coordinates: coordinatesOf(plane, tree.order) };
  const invert: CompressedNormal['invert'] = (into, { shift, tolerance }, onStep) => {
    const negligible = HIF_MARGIN * tolerance * options.norm;
    const sweeps = factorPlane(
      into,
      layers,
      points,
      {
        negligible,
        shift,
        negligibleScaled: options.scaled ? negligible / Math.sqrt(options.norm) : undefined,
      },
      onStep,
    );
    return (
      sweeps && {
        operator: sweepsOperator(normal.rows, sweeps),
        bytes: sumBy(sweeps, ({ factor, points: { byteLength } }) => factor.bytes + byteLength),
      }
    );
  };
  return { products, invert, saturatedAt: saturated ? MAX_PLANE_PROBES : undefined };
}
