import { setEntry, zeros, type Complex, type Matrix } from '../linalg/matrix';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';

export const SIGNALS = ['packet', 'spike', 'chirp', 'steps', 'noise'] as const;
export type SignalName = (typeof SIGNALS)[number];

const wave = (turns: number, size: number): Complex => [
  size * Math.cos(2 * Math.PI * turns),
  size * Math.sin(2 * Math.PI * turns),
];

/** As functions of t in [0, 1). Each turns slowly enough to be drawn. */
const SHAPES: Record<'packet' | 'chirp' | 'steps', (t: number, length: number) => Complex> = {
  packet: (t, length) => wave(Math.min(24, length / 8) * t, Math.exp(-(((t - 0.7) / 0.09) ** 2))),
  chirp: (t, length) => wave(Math.min(20, length / 10) * t * t, Math.sin(Math.PI * t) ** 0.5),
  steps: (t) => [t < 0.1 || t > 0.9 ? 0 : t < 0.3 ? 1 : t < 0.45 ? -0.5 : t < 0.7 ? 0.4 : 4 * (0.7 - t), 0],
};

/** A vector of about unit height. A spike stands at the share `spikeAt` of its length. */
export function signalOf(name: SignalName, length: number, seed: number, spikeAt = 0.7): Matrix {
  if (name === 'noise') return whiteNoise(length, 1, new RandomStream(seed, 'signal'));
  const signal = zeros(length, 1);
  if (name === 'spike') setEntry(signal, Math.min(length - 1, Math.floor(spikeAt * length)), 0, [1, 0]);
  else for (let k = 0; k < length; k++) setEntry(signal, k, 0, SHAPES[name](k / length, length));
  return signal;
}
