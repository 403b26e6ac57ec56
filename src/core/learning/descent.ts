// Steps of Adam on ‖(T − model)·x‖², for a few random probes x a step. On average that is the loss (4).

import { multiply, realScratch, scale } from '../linalg/arithmetic';
import type { Layer, Weights } from '../linalg/differentiable';
import { interleave } from '../linalg/interleave';
import { entriesOf, rowRange, setEntry, zeros, type Matrix } from '../linalg/matrix';
import { createList, itemAt, storeItem, type MatrixList } from '../linalg/matrix-list';
import { adamStep } from '../linalg/optimizers';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import { doublesAt, type Pointer } from '../simd/machine';
import { checkpoint, defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { modelLayer } from './apply-model';
import { modelLayout, type ModelShape } from './model';

const PROBES_PER_STEP = 8;
const MAX_BATCHES = 48;

/** Probes of ±1 and their products with the target, interleaved, a batch after another. */
export interface Batches {
  readonly inputs: MatrixList;
  readonly outputs: MatrixList;
}

/** The target is divided by `unit`. */
export function prepareBatches(
  arena: Arena,
  target: Matrix,
  unit: number,
  size: number,
  seed: number,
): Batches {
  const inputs = createList(arena, MAX_BATCHES);
  const outputs = createList(arena, MAX_BATCHES);
  fillBatches(
    { target, unit, size, seed, inputs, outputs },
    MAX_BATCHES,
    PROBES_PER_STEP * target.rows * target.cols,
  );
  return { inputs, outputs };
}

interface FillArgs extends Batches {
  target: Matrix;
  unit: number;
  size: number;
  seed: number;
}

const fillBatches = defineLoop(
  'descent.batches',
  ({ target, unit, size, seed, inputs, outputs }: FillArgs, batch) => {
    const probes = zeros(size, PROBES_PER_STEP);
    const stream = new RandomStream(seed, 'batches', batch);
    for (let j = 0; j < probes.cols; j++)
      for (let i = 0; i < target.cols; i++) setEntry(probes, i, j, [stream.uniform() < 0.5 ? -1 : 1, 0]);
    storeItem(inputs, batch, interleave(probes));
    storeItem(
      outputs,
      batch,
      interleave(scale(multiply(target, rowRange(probes, 0, target.cols)), 1 / unit)),
    );
  },
);

/** ‖model·x − wanted‖² over the entries of `wanted`. Its gradient, over 2, is added to that of the layer's weights. */
export function lossAndGradient(layer: Layer, realPart: boolean, x: Matrix, wanted: Matrix): number {
  const { y, back } = layer(x);
  const residual = zeros(y.rows, y.cols);
  const actual = entriesOf(y);
  const expected = entriesOf(wanted);
  const differences = entriesOf(residual);
  let loss = 0;
  for (let k = 0; k < expected.length; k += realPart ? 2 : 1) {
    differences[k] = actual[k] - expected[k];
    loss += differences[k] ** 2;
  }
  back(residual);
  return loss;
}

/** What one trial's next steps need. It is plain data, so any thread can take them. */
export interface Descent {
  readonly shape: ModelShape;
  readonly weights: Weights;
  readonly isReal: boolean;
  readonly rate: number;
  readonly steps: number;
  readonly isRounded: boolean;
}

interface AdvanceArgs extends Batches {
  descents: Descent[];
  count: number;
  losses: Pointer;
}

const advanceEach = defineLoop(
  'descent.advance',
  ({ descents, count, inputs, outputs, losses }: AdvanceArgs, index) => {
    const { shape, weights, isReal, rate, steps, isRounded } = descents[index];
    const layer = modelLayer(shape, weights, isRounded);
    const trained = isRounded ? rowRange(weights, 0, modelLayout(shape).twiddles) : weights;
    let total = 0;
    for (let step = steps + 1; step <= steps + count; step++) {
      checkpoint();
      total += scoped(() =>
        lossAndGradient(
          layer,
          shape.realPart,
          itemAt(inputs, step % inputs.length),
          itemAt(outputs, step % inputs.length),
        ),
      );
      adamStep(trained, { rate, step, isReal });
    }
    doublesAt(losses, descents.length)[index] = total / (count * PROBES_PER_STEP * shape.size);
  },
);

/** Takes `count` steps of each, side by side. For a target of norm √size, the losses are squared relative errors. */
export function advanceDescents(batches: Batches, descents: Descent[], count: number): number[] {
  return scoped(() => {
    const losses = realScratch(descents.length);
    advanceEach({ ...batches, descents, count, losses: losses.byteOffset }, descents.length, 1e6);
    return [...losses];
  });
}
