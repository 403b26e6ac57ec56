// Which preconditioners a run sets up.
import { type Contender, preconditionerOf } from '../preconditioners/contenders';
import { type Experiment, reaches } from './experiment';

/** Who solves, in order. Outside a race, plain CG is the baseline, and the spectra need Ġ. */
export function contendersOf(experiment: Experiment): Contender[] {
  const { race, preconditioner, until } = experiment;
  if (!reaches(experiment, 'solve')) return [];
  if (race) return [...new Set(race.split(','))];
  const others = until === 'spectra' ? ['inverse', 'cg'] : ['cg'];
  return [preconditioner, ...others.filter((other) => other !== preconditionerOf(preconditioner))];
}

/** The Ġ whose construction the run shows: the last in a race. */
export function shownInverse(experiment: Experiment): Contender | undefined {
  return experiment.until === 'invert'
    ? 'inverse'
    : contendersOf(experiment).findLast((contender) => preconditionerOf(contender) === 'inverse');
}
