// Wedges of frequencies around ξ = 0, on each of which a conical phase is nearly linear in ξ (Candès, Demanet and
// Ying, 2007). A wedge is what the origin sees of one tile on a face of the cube, so the axes and diagonals are edges.
import { phasesAt } from '../kernels/evaluate';
import type { Kernel, Oscillation } from '../kernels/kernel';
import { largestSize } from '../numbers';
import { byAxis, coordinatesOf, type PointSet } from '../trees/points';
import type { Piece } from './separation';

export interface Wedge {
  readonly columns: Int32Array;
  /** The axis along which it points. */
  readonly axis: number;
  /** The middle of its tile, on the cube from −1 to 1, and half the tile's side. */
  readonly middle: readonly number[];
  readonly halfSide: number;
}

/** With `tiles` tiles along each side of a face. Wedges that hold no column are left out. */
export function wedgesOf({ coordinates, count, dimension }: PointSet, tiles: number): Wedge[] {
  const found = new Map<number, { axis: number; middle: number[]; columns: number[] }>();
  const middle = Array<number>(dimension);
  for (let col = 0, at = 0; col < count; col++, at += dimension) {
    let axis = 0;
    for (let k = 1; k < dimension; k++)
      if (Math.abs(coordinates[at + k]) > Math.abs(coordinates[at + axis])) axis = k;
    const length = Math.abs(coordinates[at + axis]) || 1;
    let key = axis;
    for (let k = 0; k < dimension; k++) {
      const share = k === axis ? Number(coordinates[at + k] >= 0) : (coordinates[at + k] / length + 1) / 2;
      const tile = Math.min(tiles - 1, Math.floor(share * tiles));
      middle[k] = k === axis ? 2 * share - 1 : (2 * tile + 1) / tiles - 1;
      key = key * tiles + tile;
    }
    if (!found.has(key)) found.set(key, { axis, middle: [...middle], columns: [] });
    found.get(key)?.columns.push(col);
  }
  return Array.from(found.values(), (wedge) => ({
    ...wedge,
    columns: Int32Array.from(wedge.columns),
    halfSide: 1 / tiles,
  }));
}

/** Where the phase is read, as shares of the wedge's length and of its half width. A chord there errs to both sides. */
const NEAR = 0.2;
const ASIDE = 0.7;

/** q is ξ, and p the slope of a plane through the phase at a few frequencies inside the wedge. */
export function separateOnWedge({ rows, cols }: Kernel, oscillation: Oscillation, wedge: Wedge): Piece {
  const { columns, axis, middle, halfSide } = wedge;
  const q = byAxis(coordinatesOf(cols, columns), cols.dimension);
  const length = largestSize(q[axis]) || 1;
  const phaseAt = (share: number, across: number, offset: number): Float64Array =>
    phasesAt(
      oscillation,
      rows.coordinates,
      Float64Array.from(middle, (value, k) => share * length * (value + (k === across ? offset : 0))),
    );
  const p = middle.map(() => new Float64Array(rows.count));
  const offset = ASIDE * halfSide;
  for (let across = 0; across < middle.length; across++) {
    if (across === axis) continue;
    const [left, right] = [-offset, offset].map((side) => phaseAt(1, across, side));
    const [nearLeft, nearRight] = [-offset, offset].map((side) => phaseAt(NEAR, across, side));
    for (let row = 0; row < rows.count; row++) {
      const byLeft = left[row] - nearLeft[row];
      const byRight = right[row] - nearRight[row];
      const slope = (byRight - byLeft) / (2 * offset * (1 - NEAR) * length);
      const outward = (byLeft + byRight) / (2 * (1 - NEAR) * length * (middle.length - 1));
      p[across][row] = slope;
      p[axis][row] += middle[axis] * (outward - slope * middle[across]);
    }
  }
  return { columns, p, q };
}
