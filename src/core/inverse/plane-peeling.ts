// The H-matrix of a Hermitian operator on points of a torus, from its products alone: Inverse section 3.3.
//
// `peelPlane` needs an operator that takes vectors in the order of `tree`, whose points fill a square. Its
// result lives in `arena`, and may be indefinite even if the operator is not.
//
// Error: blocks of neighbouring leaves are read whole. Each far block is kept to 0.3·`tolerance` times the
// operator's `norm`, or to the noise in the products if that is larger. One that MAX_PLANE_PROBES probes do not
// resolve is cut short, and `saturated` says so.

import {
  addScaled,
  adjointTimes,
  multiply,
  scale,
  scaleColumns,
  subtractProduct,
} from '../linalg/arithmetic';
import { indicesAt } from '../linalg/index-list';
import { MAX_WIDTH } from '../linalg/interleave';
import { type Sketch, svdBySketching } from '../linalg/low-rank';
import {
  addToDiagonal,
  adjoint,
  blank,
  colRange,
  copy,
  type Matrix,
  rowRange,
  sideBySide,
  zeros,
} from '../linalg/matrix';
import { createList, itemAt, type MatrixList, setRecord, sizesOf, storeItem } from '../linalg/matrix-list';
import type { LinearOperator } from '../linalg/operator';
import { pivotedQrInPlace } from '../linalg/qr';
import { fillWithProbes } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { Arena, withArena } from '../simd/arena';
import { integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped, scratch } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { boxSizes, boxStart, type Tree } from '../trees/tree';
import {
  cellDepth,
  colourOf,
  FAR_PERIOD,
  INTERACTIONS,
  interactionsOf,
  NEAR_PERIOD,
  NEIGHBOURS,
  neighboursOf,
} from './cells';
import { createLayer, type Layer, slotOf } from './h-matrix';
import type { InverseObserver } from './observer';
import type { PeelingOptions } from './peeling';

export interface PlanePeelingOptions extends PeelingOptions {
  /** Of the operator. Here the tolerance is relative to it, so that most far blocks have rank 0. */
  readonly norm: number;
}

export interface PeeledPlane {
  /** The far layers from level 2 down, and then the near field. */
  readonly layers: readonly Layer[];
  readonly products: number;
  /** Some block was still not resolved at MAX_PLANE_PROBES. */
  readonly saturated: boolean;
}

/** Each costs a product for every colour. Two tell a block of rank 0. */
const FIRST_PROBES = 2;
const MORE_PROBES = 3;
const SPARE_PROBES = 2;
export const MAX_PLANE_PROBES = 41;
const NOISE_MARGIN = 1.5;
/** A cell drops a little from each of its 27 far blocks. */
const FAR_MARGIN = 0.3;

const rowsOf = (x: Matrix, layer: Layer, cell: number): Matrix => {
  const members = indicesAt(layer.members, cell);
  return rowRange(x, members.length > 0 ? members[0] : 0, members.length);
};

const subtractFar = defineLoop(
  'plane.subtract',
  ({ layer, x, y }: { layer: Layer; x: Matrix; y: Matrix }, cell) => {
    indicesAt(layer.partners, cell).forEach((partner, slot) => {
      const left = itemAt(layer.blocks, layer.slots * cell + slot);
      if (left.cols > 0)
        subtractProduct(
          rowsOf(y, layer, cell),
          left,
          adjointTimes(itemAt(layer.blocks, slotOf(layer, partner, cell)), rowsOf(x, layer, partner)),
        );
    });
  },
);

type Remainder = (x: Matrix) => Matrix;

/** Probes the cells of each colour with `width` vectors, and stores what each cell hears from its partner of that colour. */
function probeByColour(
  remainder: Remainder,
  size: number,
  layer: Layer,
  period: number,
  width: number,
  fill: (probes: Matrix, cell: number) => void,
  heard: MatrixList,
  onProgress: (fraction: number) => void,
): void {
  const cells = indexRange(0, layer.members.records.length);
  const colours = Math.min(period ** 2, cells.length);
  const perPass = Math.max(1, Math.floor(MAX_WIDTH / width));
  for (let first = 0; first < colours; first += perPass) {
    onProgress(first / colours);
    const columnsOf = (x: Matrix, cell: number): Matrix =>
      colRange(x, (colourOf(cell, period) - first) * width, width);
    const isProbed = (cell: number): boolean =>
      colourOf(cell, period) >= first && colourOf(cell, period) < first + perPass;
    scoped(() => {
      const probes = zeros(size, width * Math.min(perPass, colours - first));
      for (const cell of cells.filter(isProbed)) fill(rowsOf(columnsOf(probes, cell), layer, cell), cell);
      const images = remainder(probes);
      for (const cell of cells)
        indicesAt(layer.partners, cell).forEach(
          (partner, slot) =>
            isProbed(partner) &&
            storeItem(heard, layer.slots * cell + slot, rowsOf(columnsOf(images, partner), layer, cell)),
        );
    });
  }
}

interface SampleArgs {
  layer: Layer;
  seed: number;
  /** What was heard in each batch of probes, and its width. */
  batches: { heard: MatrixList; width: number }[];
  /** A singular value, or a column of a sample, below this is dropped. */
  negligible: number;
  unresolved: Pointer;
}

function drawProbes(probes: Matrix, seed: number, layer: Layer, cell: number, batch: number): Matrix {
  return fillWithProbes(probes, new RandomStream(seed, 'plane', layer.farLevel ?? 0, cell, batch));
}

/** The probes on a partner, and the block's product with them. */
function sketchOf({ layer, seed, batches }: SampleArgs, cell: number, partner: number): Sketch {
  return {
    probes: sideBySide(
      batches.map(({ width }, batch) =>
        drawProbes(blank(indicesAt(layer.members, partner).length, width), seed, layer, partner, batch),
      ),
    ),
    images: sideBySide(batches.map(({ heard }) => itemAt(heard, slotOf(layer, cell, partner)))),
  };
}

const checkSamples = defineLoop('plane.check', (args: SampleArgs, cell) => {
  for (const partner of indicesAt(args.layer.partners, cell)) {
    const { images } = sketchOf(args, cell, partner);
    const { rank } = pivotedQrInPlace(images, { relative: 0, absolute: args.negligible });
    if (rank > 0 && rank + SPARE_PROBES > images.cols) integersAt(args.unresolved, 1)[0] = 1;
  }
});

/** (3.10), from the samples on both sides of each block. */
const compressBlocks = defineLoop('plane.compress', (args: SampleArgs, cell) => {
  const { layer, negligible } = args;
  for (const partner of indicesAt(layer.partners, cell).filter((other) => other > cell)) {
    scoped(() => {
      const forward = sketchOf(args, cell, partner);
      const backward = sketchOf(args, partner, cell);
      const { left, values, rowBasis, rowWeights } = svdBySketching(forward, backward, {
        relative: 0,
        absolute: negligible,
      });
      const inverseRoots = values.map((value) => 1 / Math.sqrt(value));
      storeItem(layer.blocks, slotOf(layer, cell, partner), scaleColumns(left, inverseRoots));
      storeItem(
        layer.blocks,
        slotOf(layer, partner, cell),
        scaleColumns(multiply(rowBasis, rowWeights), inverseRoots),
      );
    });
  }
});

/** Each near block was read from both sides, with some noise. */
const symmetrize = defineLoop('plane.symmetrize', ({ layer }: { layer: Layer }, cell) => {
  for (const partner of indicesAt(layer.partners, cell).filter((other) => other >= cell)) {
    const block = itemAt(layer.blocks, slotOf(layer, cell, partner));
    const mirrored = itemAt(layer.blocks, slotOf(layer, partner, cell));
    adjoint(copy(scale(addScaled(block, 1, adjoint(mirrored)), 0.5)), mirrored);
  }
});

function cellsOn(tree: Tree, level: number): Int32Array[] {
  return Array.from(boxSizes(tree, level), (size, cell) => indexRange(boxStart(tree, level, cell), size));
}

export function peelPlane(
  arena: Arena,
  operator: LinearOperator,
  tree: Tree,
  options: PlanePeelingOptions,
  observer: Pick<InverseObserver, 'onPeeled' | 'onProbing'>,
): PeeledPlane {
  const size = operator.rows;
  const depth = cellDepth(operator.rows);
  const layers: Layer[] = [];
  let products = 0;
  let saturated = false;
  const remainder: Remainder = (x) => {
    const y = operator.apply(x);
    products += x.cols;
    for (const layer of layers) subtractFar({ layer, x, y }, layer.members.records.length, 2e4);
    return y;
  };
  const leaves = cellsOn(tree, depth);
  const widest = Math.max(...leaves.map(({ length }) => length));
  const progress = (left: number): void =>
    observer.onProbing(products, products / (products + left + NEAR_PERIOD ** 2 * widest));
  observer.onPeeled({ level: 1, depth, ranks: new Int32Array(), products });
  for (let level = 2; level <= depth; level++) {
    const cells = cellsOn(tree, level);
    const layer = {
      ...createLayer(arena, size, cells, INTERACTIONS, (cell) => interactionsOf(level, cell)),
      farLevel: level,
    };
    const colours = Math.min(FAR_PERIOD ** 2, cells.length);
    // The error of the products has no low rank. A probe spreads it evenly over the cells.
    const noise = NOISE_MARGIN * options.noise * Math.sqrt(size / colours / cells.length);
    withArena((working) =>
      scoped(() => {
        const args: SampleArgs = {
          layer,
          seed: options.seed,
          batches: [],
          negligible: options.norm * Math.max(options.tolerance * FAR_MARGIN, noise),
          unresolved: scratch(4),
        };
        const unresolved = integersAt(args.unresolved, 1).fill(1);
        for (let probes = 0; unresolved[0] && probes < MAX_PLANE_PROBES;) {
          const batch = args.batches.length;
          const width = probes ? MORE_PROBES : FIRST_PROBES;
          const heard = createList(working, layer.blocks.length);
          const fill = (block: Matrix, cell: number): void =>
            void drawProbes(block, options.seed, layer, cell, batch);
          probeByColour(remainder, size, layer, FAR_PERIOD, width, fill, heard, (done) =>
            progress(colours * width * (1 - done) + (depth - level) * 4 * FAR_PERIOD ** 2),
          );
          args.batches.push({ heard, width });
          probes += width;
          unresolved[0] = 0;
          checkSamples(args, cells.length, 1e5);
        }
        saturated ||= unresolved[0] === 1;
        compressBlocks(args, cells.length, 1e6);
      }),
    );
    layers.push(layer);
    observer.onPeeled({ level, depth, ranks: sizesOf(layer.blocks, 'cols'), products });
  }
  const near = createLayer(arena, size, leaves, NEIGHBOURS, (cell) => neighboursOf(depth, cell));
  const farProducts = products;
  probeByColour(
    remainder,
    size,
    near,
    NEAR_PERIOD,
    widest,
    (block) => addToDiagonal(block, 1),
    near.blocks,
    () => progress(farProducts - products),
  );
  leaves.forEach(({ length }, cell) =>
    indicesAt(near.partners, cell).forEach((partner, slot) =>
      setRecord(
        near.blocks,
        NEIGHBOURS * cell + slot,
        itemAt(near.blocks, NEIGHBOURS * cell + slot).pointer,
        length,
        leaves[partner].length,
      ),
    ),
  );
  symmetrize({ layer: near }, leaves.length, 1e5);
  return { layers: [...layers, near], products, saturated };
}
