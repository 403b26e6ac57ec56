// As published in the Learned paper.
import type { HiddenLayerId, LastLayer } from './plans';

/** Test accuracy on MNIST-bg-rot, MNIST-noise and CIFAR-10, and the compression factor. */
export const TABLE_1: Record<HiddenLayerId, readonly number[]> = {
  dense: [44.08, 65.15, 46.03, 1],
  'bpbp-complex': [46.26, 77, 49.93, 39.4],
  'bpbp-real': [46.16, 75, 48.69, 56.9],
  'ldr-td': [45.81, 78.45, 45.33, 56.9],
  'toeplitz-like': [42.67, 75.75, 41.78, 56.9],
  fastfood: [38.13, 63.55, 39.64, 78.7],
  circulant: [34.46, 65.35, 34.28, 93],
  'low-rank': [35.67, 52.25, 32.28, 56.9],
};

/** Test accuracy of ResNet18 on CIFAR-10, with its standard deviation. */
export const TABLE_2: Record<LastLayer, string> = {
  none: '93.58 ± 0.15%',
  dense: '93.89 ± 0.19%',
  'bpbp-complex': '94.01 ± 0.09%',
};
