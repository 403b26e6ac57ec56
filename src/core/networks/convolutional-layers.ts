// Convolution and batch normalization, with their gradients. What they return lasts as long as the enclosing scope.

import { copyInto, type Matrix } from '../linalg/matrix';
import {
  blankSingles,
  combineColumns,
  flipped,
  type Gathered,
  gathered,
  keepWherePositive,
  multiplyGathered,
  numbersOf,
  offsets,
  partOf,
  type Singles,
  sumColumns,
  zeroSingles,
} from '../linalg/real-singles';
import { scoped } from '../simd/scratch';

/** A batch of square images, with a row for each pixel and a column for each channel. */
export interface Maps extends Singles {
  readonly side: number;
}

/** `back` takes the gradient of y to that of the input, and overwrites the gradients of the layer's weights. */
export interface MapsPass {
  readonly y: Maps;
  readonly back: (gradient: Singles) => Singles;
}

export interface Trainable {
  readonly values: Singles;
  readonly gradient: Singles;
}

export interface Convolution {
  /** A row for each tap and input channel, and a column for each output channel. */
  readonly weights: Trainable;
  /** Taps along one axis: 1 or 3. */
  readonly taps: number;
  readonly stride: number;
  /** No gradient is wanted for its input, which may have idle channels after those that the weights use. */
  readonly isFirst?: boolean;
}

const SINGLES_PER_ENTRY = 4;

/** Every `step`th pixel from `start` on, as a matrix that `copyInto` can move. */
function pixelRun(maps: Maps, start: number, count: number, step: number): Matrix {
  const rows = maps.cols / SINGLES_PER_ENTRY;
  return { pointer: partOf(maps, start * maps.cols, 1, 1).pointer, rows, cols: count, stride: step * rows };
}

/** With zeros around each image, and `spacing` from one of its pixels to the next. */
function padded(x: Maps, margin: number, spacing = 1): Maps {
  if (margin === 0 && spacing === 1) return x;
  const side = spacing * x.side + 2 * margin;
  const y = { ...zeroSingles((x.rows / x.side ** 2) * side ** 2, x.cols), side };
  for (let line = 0; line < x.rows / x.side; line++) {
    const row = Math.floor(line / x.side) * side + spacing * (line % x.side) + margin;
    copyInto(pixelRun(y, row * side + margin, x.side, spacing), pixelRun(x, line * x.side, x.side, 1));
  }
  return y;
}

/** A row for each place of the window. Nothing is copied. */
function patchesOf(x: Maps, taps: number, stride: number, channels: number): Gathered {
  const places = Math.ceil((x.side - taps + 1) / stride);
  const line = x.side * x.cols;
  return {
    pointer: x.pointer,
    rows: offsets([x.rows / x.side ** 2, x.side * line], [places, stride * line], [places, stride * x.cols]),
    cols: offsets([taps, line], [taps, x.cols], [channels, 1]),
  };
}

export function convolve({ weights, taps, stride, isFirst }: Convolution, x: Maps): MapsPass {
  const margin = (taps - 1) / 2;
  const inputs = weights.values.rows / taps ** 2;
  const outputs = weights.values.cols;
  const patches = (): Gathered => patchesOf(padded(x, margin), taps, stride, inputs);
  const y = { ...blankSingles(x.rows / stride ** 2, outputs), side: x.side / stride };
  scoped(() => multiplyGathered(patches(), gathered(weights.values), y));
  const back = (gradient: Singles): Singles => {
    scoped(() => multiplyGathered(flipped(patches()), gathered(gradient), weights.gradient));
    if (isFirst) return gradient;
    const earlier = blankSingles(x.rows, inputs);
    // The transpose is a convolution too, with the taps in reverse and the channels exchanged.
    return scoped(() =>
      multiplyGathered(
        patchesOf(padded({ ...gradient, side: y.side }, margin, stride), taps, 1, outputs),
        {
          pointer: weights.values.pointer,
          rows: offsets([taps ** 2, -inputs * outputs], [outputs, 1]),
          cols: offsets([inputs, outputs]),
        },
        earlier,
      ),
    );
  };
  return { y, back };
}

export interface Normalization {
  readonly gain: Trainable;
  readonly bias: Trainable;
  /** Running averages over the batches of training, which stand in for a batch's own afterwards. */
  readonly mean: Float64Array;
  readonly variance: Float64Array;
}

export interface NormalizeOptions {
  readonly isTraining: boolean;
  /** It ends in a ReLU, and `back` first takes its argument through that, in place. */
  readonly rectifies: boolean;
  /** Added before the ReLU. */
  readonly shortcut?: Singles;
}

const VARIANCE_FLOOR = 1e-5;
const NEW_SHARE = 0.1;

function batchMoments(layer: Normalization, x: Singles): Pick<Normalization, 'mean' | 'variance'> {
  const { sums, products } = sumColumns(x, x);
  const mean = sums.map((sum) => sum / x.rows);
  const variance = products.map((product, c) => Math.max(0, product / x.rows - mean[c] ** 2));
  for (let c = 0; c < x.cols; c++) {
    layer.mean[c] += NEW_SHARE * (mean[c] - layer.mean[c]);
    layer.variance[c] += NEW_SHARE * (variance[c] - layer.variance[c]);
  }
  return { mean, variance };
}

/** Batch normalization, after Ioffe and Szegedy. `back` holds only for training. */
export function normalize(
  layer: Normalization,
  x: Maps,
  { isTraining, rectifies, shortcut }: NormalizeOptions,
): MapsPass {
  const { mean, variance } = isTraining ? batchMoments(layer, x) : layer;
  const spread = variance.map((one) => Math.sqrt(one + VARIANCE_FLOOR));
  const bias = numbersOf(layer.bias.values);
  const factor = Float64Array.from(numbersOf(layer.gain.values), (gain, c) => gain / spread[c]);
  const y = { ...blankSingles(x.rows, x.cols), side: x.side };
  combineColumns(
    y,
    x,
    shortcut ?? x,
    (c) => [factor[c], shortcut ? 1 : 0, bias[c] - factor[c] * mean[c]],
    rectifies ? 0 : -Infinity,
  );
  const back = (gradient: Singles): Singles => {
    if (rectifies) keepWherePositive(gradient, y);
    const { sums, products } = sumColumns(gradient, x);
    const byGain = products.map((product, c) => (product - mean[c] * sums[c]) / spread[c]);
    numbersOf(layer.bias.gradient).set(sums);
    numbersOf(layer.gain.gradient).set(byGain);
    // Nothing needs x after this, so the result takes its room.
    return combineColumns(x, gradient, x, (c) => {
      const alongX = (-factor[c] * byGain[c]) / (spread[c] * x.rows);
      return [factor[c], alongX, -alongX * mean[c] - (factor[c] * sums[c]) / x.rows];
    });
  };
  return { y, back };
}
