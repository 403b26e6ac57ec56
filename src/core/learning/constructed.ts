// The factorizations of Learned Appendix A, written down and not learned.

import { cosTurns, sinTurns } from '../kernels/cone';
import { planFft } from '../linalg/fft';
import { type Complex, complexProduct, fromArray, realColumn, toArray } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { CERTAIN, type Model, modelLayout, type ModelShape, squareShape, type TwiddlePlace } from './model';
import { bitReversedModel } from './recover-bpbp';
import { randomTaps, type TransformId } from './targets';

const turned = (turns: number, size = 1): Complex => [size * cosTurns(turns), size * sinTurns(turns)];

/** Fills one module with the FFT of the given sign, at unitary scale. Without a sign it is the Hadamard transform. */
function writeFourier(model: Model, module: number, sign: number): void {
  for (const { half, start, count } of modelLayout(model).modules[module].factors) {
    for (let pair = 0; pair < count / 4; pair++) {
      const turns = (sign * (pair % half)) / (2 * half);
      model.values.set(
        [0, turns, 0, turns + 0.5].flatMap((angle) => turned(angle, Math.SQRT1_2)),
        2 * start + 8 * pair,
      );
    }
  }
}

/** Multiplies the rows of the first module's last factor. */
function scaleOutputs(model: Model, factorOf: (row: number) => Complex): Model {
  const { half, start, count } = modelLayout(model).modules[0].factors.at(-1) as TwiddlePlace;
  for (let k = 0; k < count; k++) {
    const at = 2 * (start + k);
    model.values.set(
      complexProduct([model.values[at], model.values[at + 1]], factorOf((k >> 2) + (k & 2 ? half : 0))),
      at,
    );
  }
  return model;
}

/** The FFT at unitary scale, with the minus sign unless another is given. */
export function fourierModel(n: number, changes: Partial<ModelShape> = {}, sign = -1): Model {
  const model = bitReversedModel(squareShape(n, changes));
  writeFourier(model, 0, sign);
  // Makhoul's step: the even entries, and then the odd ones backwards.
  if (model.extraStep) model.values[2 * modelLayout(model).modules[0].choices[2].logit] = CERTAIN;
  return model;
}

/** A.3 */
export function hadamardModel(n: number): Model {
  const model = fourierModel(n, {}, 0);
  model.values
    .fill(-CERTAIN, 2 * modelLayout(model).twiddles)
    .forEach((part, k) => (model.values[k] = k % 2 ? 0 : part));
  return model;
}

/** A.2, with k + 1 in the phase. The modulation and the signs of the second half split into one factor for each bit. */
function sineModel(n: number): Model {
  const model = fourierModel(n, { extraStep: true, realPart: true });
  for (const { half, start, count } of modelLayout(model).modules[0].factors) {
    for (let k = 2 * start + 2; k < 2 * (start + count); k += 4)
      model.values.set(
        complexProduct(
          [model.values[k], model.values[k + 1]],
          turned(-1 / (2 * half) + (half === 1 ? 0.5 : 0)),
        ),
        k,
      );
  }
  return scaleOutputs(model, (k) => turned(0.25 - (k + 1) / (4 * n), 2));
}

/** A.4: the inverse FFT, after the FFT times the filter's spectrum. */
function circulantModel(n: number, taps: Float64Array): Model {
  const model = fourierModel(n, { size: taps.length, depth: 2 });
  writeFourier(model, 1, 1);
  const spectrum = scoped(() => toArray(planFft(taps.length)(fromArray(realColumn(taps)), -1)));
  return scaleOutputs(model, (k) => [spectrum.data[2 * k], spectrum.data[2 * k + 1]]);
}

export const CONSTRUCTIONS: Partial<Record<TransformId, (n: number, seed: number) => Model>> = {
  dft: (n) => fourierModel(n),
  dct: (n) =>
    scaleOutputs(fourierModel(n, { extraStep: true, realPart: true }), (k) => turned(-k / (4 * n), 2)),
  dst: sineModel,
  hadamard: hadamardModel,
  hartley: (n) => scaleOutputs(fourierModel(n, { realPart: true }), () => [1, 1]),
  convolution: (n, seed) => circulantModel(n, randomTaps(n, n, seed)),
  toeplitz: (n, seed) => circulantModel(n, randomTaps(2 * n, n, seed)),
};
