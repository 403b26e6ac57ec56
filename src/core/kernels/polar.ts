// Frequencies as a radius and angles, CDY (1.2), in which a conical phase is smooth. The angles are in turns.

import { cosTurns, sinTurns } from './cone';
import { hoisted, oscillationOf } from './evaluate';
import type { Kernel } from './kernel';

/** `scales` stretches each coordinate, so that one cube of the tree suits them all. */
export function toPolar(frequencies: Float64Array, scales: readonly number[]): Float64Array {
  const dimension = scales.length;
  const polar = new Float64Array(frequencies.length);
  for (let k = 0; k < polar.length; k += dimension) {
    const across = Math.hypot(frequencies[k], frequencies[k + 1]);
    const up = dimension > 2 ? frequencies[k + 2] : 0;
    polar[k] = scales[0] * Math.hypot(across, up);
    polar[k + 1] = scales[1] * ((Math.atan2(frequencies[k + 1], frequencies[k]) / (2 * Math.PI) + 1) % 1);
    if (dimension > 2) polar[k + 2] = (scales[2] * Math.atan2(across, up)) / (2 * Math.PI);
  }
  return polar;
}

export function fromPolar(polar: Float64Array, scales: readonly number[]): Float64Array {
  const dimension = scales.length;
  const frequencies = new Float64Array(polar.length);
  // In a grid of nodes the radius runs fastest, so most points have the direction of the one before.
  for (let k = 0, cosine = 0, sine = 0, up = 0, across = 1; k < polar.length; k += dimension) {
    if (k === 0 || polar[k + 1] !== polar[k + 1 - dimension]) {
      cosine = cosTurns(polar[k + 1] / scales[1]);
      sine = sinTurns(polar[k + 1] / scales[1]);
    }
    if (dimension > 2 && (k === 0 || polar[k + 2] !== polar[k - 1])) {
      up = cosTurns(polar[k + 2] / scales[2]);
      across = sinTurns(polar[k + 2] / scales[2]);
    }
    const radius = polar[k] / scales[0];
    frequencies[k] = radius * across * cosine;
    frequencies[k + 1] = radius * across * sine;
    if (dimension > 2) frequencies[k + 2] = radius * up;
  }
  return frequencies;
}

/** The same matrix, with its columns' points in polar coordinates. */
export function inPolar(kernel: Kernel, scales: readonly number[]): Kernel {
  const { dimension, phase, amplitude } = oscillationOf(kernel);
  const coordinates = toPolar(kernel.cols.coordinates, scales);
  const width = 2 ** Math.ceil(Math.log2(coordinates.reduce((a, b) => Math.max(a, b), 2)));
  const cartesian = hoisted((polar) => fromPolar(polar, scales));
  return {
    ...kernel,
    cols: { dimension, count: kernel.cols.count, coordinates, low: 0, width },
    oscillation: {
      dimension,
      phase: (xs, polar, out) => phase(xs, cartesian(polar), out),
      amplitude: amplitude && ((xs, polar, block) => amplitude(xs, cartesian(polar), block)),
    },
  };
}
