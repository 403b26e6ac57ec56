import { useExperiment, useView } from '../../state/experiment-store';

export function useSlice(): number {
  const n = useExperiment((experiment) => experiment.n);
  return Math.min(n - 1, useView('slice') ?? n >> 1);
}
