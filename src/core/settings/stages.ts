import { METHODS } from '../methods/registry';
import { methodFor } from './auto';
import { type Experiment, reaches } from './experiment';
import { shownInverse, tracesDamping } from './solvers';

export const STAGE_TITLES = {
  trees: 'Trees',
  interpolate: 'Interpolate',
  'sweep-out': 'Sweep out',
  'sweep-in': 'Sweep in',
  probe: 'Probe',
  'block-rows': 'Block rows',
  'block-columns': 'Block columns',
  hierarchy: 'Hierarchy',
  skeletons: 'Skeletons',
  separate: 'Separate',
  check: 'Check',
  damp: 'Damp',
  peel: 'Peel',
  invert: 'Invert',
  solve: 'Solve',
  race: 'Race',
  spectra: 'Spectra',
} as const;

export type Stage = keyof typeof STAGE_TITLES;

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
  if (reaches(experiment, 'invert') && tracesDamping(experiment)) stages.push('damp');
  if (shownInverse(experiment) && !experiment.race) stages.push('peel', 'invert');
  if (reaches(experiment, 'solve')) stages.push(experiment.race ? 'race' : 'solve');
  if (reaches(experiment, 'spectra')) stages.push('spectra');
  return stages;
}
