// The multiscale interpolative butterfly factorization: IBF section 5.
//
// `coronasOf` splits a kernel's columns into the coronas of (49): square rings around ξ = 0, each half as wide
// as the next. An IBF of each, with `denseCentre`, sums to K̇, and none has to interpolate Φ at ξ = 0.
//
// Error: the centre is exact and the coronas share no column, so in the Frobenius norm the relative error is at
// most that of the worst corona's IBF (ibf.ts). This does not help a phase that is singular anywhere but at ξ =
// 0.

import { kernelFor } from '../kernels/catalogue';
import { denseRows } from '../kernels/dense-rows';
import type { KernelSpec } from '../kernels/kernel';
import { branchesOf, coronaCount } from '../kernels/parts';
import { Arena } from '../simd/arena';
import { indexRange } from '../trees/points';
import type { Butterfly } from './butterfly';

/** A spec for each branch of each corona that has points, from the inside out. */
export function coronasOf(spec: KernelSpec): KernelSpec[] {
  const kernel = kernelFor(spec);
  const halvings = [...indexRange(0, coronaCount(kernel.cols.count, kernel.cols.dimension))].reverse();
  const coronas = halvings.flatMap((times) =>
    branchesOf({ ...spec, part: { corona: { halvings: times, centre: false } } }, kernel),
  );
  return coronas.filter((corona) => kernelFor(corona).cols.count > 0);
}

/** Sweeping a corona whose columns times nodes are more than this would take over a gigabyte. */
const MOST_SWEPT_AT_ONCE = 5e5;

export const isSweptByQuadrants = (columns: number, nodes: number): boolean =>
  columns * nodes > MOST_SWEPT_AT_ONCE;

/** No block of a corona's butterfly joins two of its quadrants. Taken one by one, they give the same blocks in less working memory. */
export function piecesToSweep(spec: KernelSpec, order: number): KernelSpec[] {
  const { count, dimension } = kernelFor(spec).cols;
  const corona = spec.part?.corona;
  if (!corona || !isSweptByQuadrants(count, order ** dimension)) return [spec];
  return Array.from({ length: 2 ** dimension }, (_, quadrant) => ({
    ...spec,
    part: { ...spec.part, corona: { ...corona, quadrant } },
  })).filter((piece) => kernelFor(piece).cols.count > 0);
}

const STRIP_ROWS = 64;

/** K_C of (49), as a product of one factor. */
export function denseCentre(arena: Arena, whole: KernelSpec): Butterfly {
  const { count, dimension } = kernelFor(whole).cols;
  const spec = { ...whole, part: { corona: { halvings: coronaCount(count, dimension), centre: true } } };
  const { rows, cols, columns } = kernelFor(spec);
  const factor = denseRows(arena, spec, rows.count, STRIP_ROWS, Math.ceil(rows.count / STRIP_ROWS));
  const [rowTree, colTree] = [rows, cols].map((points) => ({
    arity: 2 ** dimension,
    depth: 0,
    order: indexRange(0, points.count),
    leafStarts: Int32Array.of(0, points.count),
  }));
  return {
    rowTree,
    colTree,
    columns,
    levels: [],
    links: [{ symbol: 'K', level: 0, side: 'middle', adjoint: false, layout: factor.layout, factor }],
  };
}
