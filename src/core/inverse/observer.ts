import type { EliminationStep } from './elimination';
import type { PeeledLevel } from './peeling';

export interface InverseObserver {
  readonly onPeeled: (level: PeeledLevel) => void;
  /** `fraction` is of all the probing, roughly. */
  readonly onProbing: (products: number, fraction: number) => void;
  readonly onSkeletonized: (step: EliminationStep) => void;
  readonly onWarning: (message: string) => void;
}
