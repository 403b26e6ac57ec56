// The residual network of He, Zhang, Ren and Sun, as Learned C.3 adapts it to 32 × 32 images, up to its classifier.

import type { MomentumOptions } from '../linalg/optimizers';
import { combineColumns, numbersOf, partOf, type Singles, zeroSingles } from '../linalg/real-singles';
import { RandomStream } from '../linalg/stream';
import { sumBy } from '../numbers';
import type { Arena } from '../simd/arena';
import {
  convolve,
  type Maps,
  type MapsPass,
  normalize,
  type NormalizeOptions,
  type Trainable,
} from './convolutional-layers';

export interface ResnetShape {
  /** Layers with weights on the longest path: 10 or 18. */
  readonly depth: number;
  /** Channels in the first stage. Each later one has twice as many as the one before. */
  readonly width: number;
  /** Of the images. */
  readonly channels: number;
}

export interface Resnet {
  /** In the order in which they act: a convolution's taps, and then the gain and the bias of its normalization. */
  readonly weights: readonly Trainable[];
  readonly parameters: number;
  readonly features: number;
  /** The features of each image, in scratch memory, and a way to take their gradient back to the weights. */
  readonly pass: (x: Maps, isTraining: boolean) => { y: Singles; back: (gradient: Singles) => void };
  /** One step of gradient descent with momentum. */
  readonly descend: (options: MomentumOptions) => void;
}

const STAGES = 4;

/** A convolution with its normalization. */
type Unit = (x: Maps, options: NormalizeOptions) => MapsPass;

function residualBlock(first: Unit, second: Unit, projection?: Unit): Unit {
  return (x, options) => {
    const inner = first(x, options);
    const projected = projection?.(x, { ...options, rectifies: false });
    const { y, back } = second(inner.y, { ...options, shortcut: projected?.y ?? x });
    return {
      y,
      back: (gradient) => {
        const earlier = inner.back(back(gradient));
        return combineColumns(earlier, earlier, projected?.back(gradient) ?? gradient, () => [1, 1, 0]);
      },
    };
  };
}

function averagePixels(x: Maps): { y: Singles; back: (gradient: Singles) => Singles } {
  const pixels = x.side ** 2;
  const y = zeroSingles(x.rows / pixels, x.cols);
  const averageOf = (place: number): number =>
    Math.floor(place / (pixels * x.cols)) * x.cols + (place % x.cols);
  const averages = numbersOf(y);
  numbersOf(x).forEach((value, place) => (averages[averageOf(place)] += value / pixels));
  const back = (gradient: Singles): Singles => {
    const slopes = numbersOf(gradient);
    const earlier = zeroSingles(x.rows, x.cols);
    numbersOf(earlier).forEach((_, place, all) => (all[place] = slopes[averageOf(place)] / pixels));
    return earlier;
  };
  return { y, back };
}

/** Its weights live in `arena`, and are drawn from `seed` as He and others do. */
export function createResnet(arena: Arena, { depth, width, channels }: ResnetShape, seed: number): Resnet {
  const stream = new RandomStream(seed, 'resnet');
  const weights: (Trainable & { readonly velocity: Singles })[] = [];
  const trainable = (rows: number, cols: number, start: () => number): Trainable => {
    const all = zeroSingles(3 * rows, cols, arena);
    const [values, gradient, velocity] = [0, 1, 2].map((k) => partOf(all, k * rows * cols, rows, cols));
    numbersOf(values).forEach((_, k, numbers) => (numbers[k] = start()));
    weights.push({ values, gradient, velocity });
    return { values, gradient };
  };
  const unit = (inputs: number, outputs: number, taps: number, stride: number): Unit => {
    const isFirst = weights.length === 0;
    const deviation = Math.sqrt(2 / (taps ** 2 * outputs));
    const filters = trainable(taps ** 2 * inputs, outputs, () => deviation * stream.normal());
    const normalization = {
      gain: trainable(1, outputs, () => 1),
      bias: trainable(1, outputs, () => 0),
      mean: new Float64Array(outputs),
      variance: new Float64Array(outputs).fill(1),
    };
    return (x, options) => {
      const convolved = convolve({ weights: filters, taps, stride, isFirst }, x);
      const { y, back } = normalize(normalization, convolved.y, options);
      return { y, back: (gradient) => convolved.back(back(gradient)) };
    };
  };

  const layers = [unit(channels, width, 3, 1)];
  for (let stage = 0; stage < STAGES; stage++) {
    const outputs = width << stage;
    for (let block = 0; block < (depth - 2) / (2 * STAGES); block++) {
      const stride = stage > 0 && block === 0 ? 2 : 1;
      layers.push(
        residualBlock(
          unit(outputs / stride, outputs, 3, stride),
          unit(outputs, outputs, 3, 1),
          stride > 1 ? unit(outputs / stride, outputs, 1, stride) : undefined,
        ),
      );
    }
  }

  return {
    weights,
    parameters: sumBy(weights, ({ values }) => values.rows * values.cols),
    features: width << (STAGES - 1),
    pass: (x, isTraining) => {
      const backs = layers.map((layer) => {
        const { y, back } = layer(x, { isTraining, rectifies: true });
        x = y;
        return back;
      });
      const { y, back } = averagePixels(x);
      return { y, back: (gradient) => void backs.reduceRight((later, step) => step(later), back(gradient)) };
    },
    descend: ({ rate, momentum, weightDecay, images }) => {
      for (const { values, gradient, velocity } of weights) {
        combineColumns(gradient, gradient, values, () => [1 / images, weightDecay, 0]);
        combineColumns(velocity, velocity, gradient, () => [momentum, 1, 0]);
        combineColumns(values, values, velocity, () => [1, -rate, 0]);
      }
    },
  };
}
