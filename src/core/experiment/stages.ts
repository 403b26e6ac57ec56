import { methodFor } from './auto';
import { type Experiment, reaches } from './experiment';
import { METHODS } from './methods';

export const STAGE_TITLES = {
  trees: 'Trees',
  interpolate: 'Interpolate',
  'sweep-out': 'Sweep out',
  'sweep-in': 'Sweep in',
  probe: 'Probe',
  'block-rows': 'Block rows',
  'block-columns': 'Block columns',
  skeletons: 'Skeletons',
  check: 'Check',
  peel: 'Peel',
  invert: 'Invert',
  solve: 'Solve',
  spectra: 'Spectra',
} as const;

export type Stage = keyof typeof STAGE_TITLES;

/** A solve with the adjoint alone has no use for Ġ. */
export function needsInverse(experiment: Experiment): boolean {
  return (
    reaches(experiment, 'invert') && (experiment.until !== 'solve' || experiment.preconditioner === 'inverse')
  );
}

export function stagesOf(experiment: Experiment): Stage[] {
  const skipped: Stage[] = {
    both: [],
    out: ['sweep-in' as const],
    none: ['sweep-out' as const, 'sweep-in' as const],
  }[experiment.sweeps];
  const stages: Stage[] = [
    'trees',
    ...METHODS[methodFor(experiment)].stages.filter((stage) => !skipped.includes(stage)),
    'check',
  ];
  if (needsInverse(experiment)) stages.push('peel', 'invert');
  if (reaches(experiment, 'solve')) stages.push('solve');
  if (reaches(experiment, 'spectra')) stages.push('spectra');
  return stages;
}
