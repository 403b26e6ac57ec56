// The blocks of a square K whose rows and columns are halved again and again, as kernels of their own.
import { bisectionOrder, PartBounds } from '../trees/bisection';
import { indexRange, type PointSet, pointsOnLine } from '../trees/points';
import type { Kernel, KernelPart } from './kernel';

export interface Bisection {
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
  /** Of the rows' points. The columns are taken to lie on the same. */
  readonly bounds: PartBounds;
}

/** A patch of the plane takes this many times the rows that stand for an arc. */
const PATCH_OVER_ARC = 3;

const bisections = new WeakMap<Kernel, Bisection>();

export function bisectionOf(kernel: Kernel): Bisection {
  const { rows, cols, places } = kernel;
  if (!bisections.has(kernel)) {
    const rowOrder = places?.order ?? bisectionOrder(rows);
    const colOrder = places?.order ?? bisectionOrder(cols);
    bisections.set(kernel, { rowOrder, colOrder, bounds: new PartBounds(places ?? rows, rowOrder) });
  }
  return bisections.get(kernel) as Bisection;
}

/** A part's places in the order, in a root box whose halves are the part's own. */
function pointsOf(bounds: PartBounds, count: number, part: number): PointSet {
  const [start, end] = bounds.rangeOf(part);
  const level = 31 - Math.clz32(part);
  const width = count / 2 ** level;
  return pointsOnLine(new Float64Array(indexRange(start, end - start)), (part - 2 ** level) * width, width);
}

export function blockOf(whole: Kernel, [rowPart, colPart]: NonNullable<KernelPart['block']>): Kernel {
  const { rowOrder, colOrder, bounds } = bisectionOf(whole);
  const [firstRow] = bounds.rangeOf(rowPart);
  const [firstCol] = bounds.rangeOf(colPart);
  const inWhole = (indices: ArrayLike<number>, order: Int32Array, first: number): Int32Array => {
    const picked = new Int32Array(indices.length);
    for (let k = 0; k < picked.length; k++) picked[k] = order[first + indices[k]];
    return picked;
  };
  return {
    rows: pointsOf(bounds, rowOrder.length, rowPart),
    cols: pointsOf(bounds, colOrder.length, colPart),
    rough: whole.rough,
    typicalTurns: whole.typicalTurns,
    entries: (rows, cols) =>
      whole.entries(inWhole(rows, rowOrder, firstRow), inWhole(cols, colOrder, firstCol)),
    // The row box is split until each piece is clear of the column box. K is smooth on such a piece.
    nearRows: ({ rowLevel, rowBox, colLevel, colBox }, perArc) => {
      const perPiece = whole.places?.arePatches ? PATCH_OVER_ARC * perArc : perArc;
      const sources = colPart * 2 ** colLevel + colBox;
      const rows: number[] = [];
      const split = (part: number): void => {
        for (const half of [2 * part, 2 * part + 1]) {
          const [start, end] = bounds.rangeOf(half);
          const count = Math.min(perPiece, end - start);
          if (end - start > perPiece && bounds.isNear(half, sources)) split(half);
          else
            for (let k = 0; k < count; k++)
              rows.push(start - firstRow + Math.floor(((k + 0.5) * (end - start)) / count));
        }
      };
      const targets = rowPart * 2 ** rowLevel + rowBox;
      if (bounds.isNear(targets, sources)) split(targets);
      return rows;
    },
  };
}
