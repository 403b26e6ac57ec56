import type { FileBytes } from './types.js';

export interface VelocityScanOptions {
  /** A row for each time, from 0, and a column for each trace. */
  readonly gather: readonly ArrayLike<number>[] | FileBytes;
  /** The time between rows, and the distance between traces. */
  readonly dt: number;
  readonly dx: number;
  readonly firstOffset?: number;
  readonly maxSlowness?: number;
  readonly slownesses?: number;
  readonly maxFrequency?: number;
  /** By default 0.02. */
  readonly tol?: number;
}

export interface VelocityScan {
  /** A row for each time, and a column for each of the slownesses. */
  readonly panel: readonly Float64Array[];
  readonly slownesses: Float64Array;
  /** Strongest first. */
  readonly peaks: readonly { readonly time: number; readonly slowness: number; readonly stack: number }[];
  /** Relative, at sampled points. */
  readonly error: number;
  readonly warnings: readonly string[];
}
