import { methodFor } from '../methods/auto';
import { type Contender, preconditionerOf } from '../preconditioners/contenders';
import { type Experiment, reaches } from './experiment';
import { METHODS } from '../methods/registry';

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
  race: 'Race',
  spectra: 'Spectra',
} as const;

export type Stage = keyof typeof STAGE_TITLES;

/** Who solves, in order. Outside a race, the adjoint alone is the baseline, and the spectra need Ġ. */
export function contendersOf(experiment: Experiment): Contender[] {
  const { race, preconditioner, until } = experiment;
  if (!reaches(experiment, 'solve')) return [];
  return [
    ...new Set(race?.split(',') ?? [preconditioner, ...(until === 'spectra' ? ['inverse'] : []), 'adjoint']),
  ];
}

/** The Ġ whose construction the run shows: the last in a race. */
export function shownInverse(experiment: Experiment): Contender | undefined {
  return experiment.until === 'invert'
    ? 'inverse'
    : contendersOf(experiment).findLast((contender) => preconditionerOf(contender) === 'inverse');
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
  if (shownInverse(experiment) && !experiment.race) stages.push('peel', 'invert');
  if (reaches(experiment, 'solve')) stages.push(experiment.race ? 'race' : 'solve');
  if (reaches(experiment, 'spectra')) stages.push('spectra');
  return stages;
}
