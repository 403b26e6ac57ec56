import type { Experiment } from './experiment';

export const STAGE_TITLES = {
  trees: 'Trees',
  interpolate: 'Interpolate',
  'sweep-out': 'Sweep out',
  'sweep-in': 'Sweep in',
  check: 'Check',
  peel: 'Peel',
  invert: 'Invert',
  solve: 'Solve',
  spectra: 'Spectra',
} as const;

export type Stage = keyof typeof STAGE_TITLES;

const PHASES: readonly Experiment['until'][] = ['factorize', 'invert', 'solve', 'spectra'];

export function reaches({ until }: Experiment, phase: Experiment['until']): boolean {
  return PHASES.indexOf(until) >= PHASES.indexOf(phase);
}

/** A solve with the adjoint alone has no use for Ġ. */
export function needsInverse(experiment: Experiment): boolean {
  return (
    reaches(experiment, 'invert') && (experiment.until !== 'solve' || experiment.preconditioner === 'inverse')
  );
}

export function stagesOf(experiment: Experiment): Stage[] {
  const stages: Stage[] = ['trees', 'interpolate'];
  if (experiment.sweeps !== 'none') stages.push('sweep-out');
  if (experiment.sweeps === 'both') stages.push('sweep-in');
  stages.push('check');
  if (needsInverse(experiment)) stages.push('peel', 'invert');
  if (reaches(experiment, 'solve')) stages.push('solve');
  if (reaches(experiment, 'spectra')) stages.push('spectra');
  return stages;
}
