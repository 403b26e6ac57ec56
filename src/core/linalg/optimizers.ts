// Steps that change weights by their gradient.
import { machine } from '../simd/machine';
import type { Weights } from './differentiable';
import { colRange, entriesOf } from './matrix';

export interface AdamOptions {
  readonly rate: number;
  /** From 1. */
  readonly step: number;
  readonly isReal: boolean;
}

const MOMENTUM = 0.9;
const MEMORY = 0.999;
const FLOOR = 1e-12;

/**
 * One step of Adam (Kingma and Ba, Algorithm 1), on weights from `createWeights` whose gradient has been
 * summed. It updates the values and both running means, and clears the gradient. Real and imaginary parts are
 * separate parameters, and `isReal` holds the imaginary ones still. `step` must count from 1 for the
 * correction of bias. Nothing ensures descent: too high a rate diverges, and a gradient that is not finite
 * spoils the weights with no error.
 */
export function adamStep(weights: Weights, { rate, step, isReal }: AdamOptions): void {
  const corrected = (rate * Math.sqrt(1 - MEMORY ** step)) / (1 - MOMENTUM ** step);
  machine().loops.adamStep(
    weights.rows,
    weights.pointer,
    weights.stride,
    Number(!isReal),
    corrected,
    MOMENTUM,
    MEMORY,
    FLOOR,
  );
}

export interface MomentumOptions {
  readonly rate: number;
  readonly momentum: number;
  readonly weightDecay: number;
  /** The gradient is a sum over this many. */
  readonly images: number;
}

/** One step of gradient descent with momentum, which also clears the gradient. The velocity takes the third column. */
export function momentumStep(weights: Weights, isReal: boolean, options: MomentumOptions): void {
  const { rate, momentum, weightDecay, images } = options;
  const [values, gradient, velocity] = [0, 1, 2].map((col) => entriesOf(colRange(weights, col, 1)));
  for (let k = 0; k < values.length; k += isReal ? 2 : 1) {
    velocity[k] = momentum * velocity[k] + gradient[k] / images + weightDecay * values[k];
    values[k] -= rate * velocity[k];
  }
  gradient.fill(0);
}
