// An image with its spectrum and its data, before any run.
import { dimensionOf } from '../kernels/catalogue';
import { directOperator } from '../kernels/direct';
import type { KernelSpec } from '../kernels/kernel';
import { entryAt } from '../linalg/matrix';
import { centredFourier, imageOn, realParts, spectrumOf } from '../signals/images';
import { scoped } from '../simd/scratch';

export interface Scene {
  readonly image: Float32Array;
  /** Magnitudes. */
  readonly spectrum: Float32Array;
  /** The real part of K f̂ by direct sums, where those are quick. */
  readonly data?: Float32Array;
}

const MAX_PREVIEWED = 4096;

export function sceneOf({ spec, image: name }: { spec: KernelSpec; image: string }): Scene {
  const dimension = dimensionOf({ kernel: spec.id });
  const image = imageOn(spec.n, dimension, name);
  return scoped(() => {
    const spectrum = spectrumOf(image, centredFourier(spec.n, dimension));
    return {
      image,
      spectrum: image.map((_, k) => Math.hypot(...entryAt(spectrum, k, 0))),
      data: image.length <= MAX_PREVIEWED ? realParts(directOperator(spec).apply(spectrum)) : undefined,
    };
  });
}
