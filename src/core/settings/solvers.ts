// Which preconditioners a run sets up.
import { extentFor } from '../butterfly/shapes';
import { definitionOf } from '../kernels/catalogue';
import {
  type Contender,
  statedTolerance,
  preconditionerOf,
  RACE_ON_CURVES,
  USUAL_RACE,
} from '../preconditioners/contenders';
import { PRECONDITIONERS } from '../preconditioners/registry';
import { type Experiment, reaches } from './experiment';
import { settingText } from './field';

/** Who solves, in order. Outside a race, the baseline is plain CG, or on curves GMRES, and the spectra need Ġ. */
export function contendersOf(experiment: Experiment): Contender[] {
  const { race, preconditioner, until } = experiment;
  if (!reaches(experiment, 'solve')) return [];
  if (race) return [...new Set(race.split(','))];
  const baseline = definitionOf(experiment).selfInteracting ? 'gmres' : 'cg';
  const others = until === 'spectra' ? ['inverse', 'cg'] : [baseline];
  return [preconditioner, ...others.filter((other) => other !== preconditioner)];
}

/** The Ġ whose construction the run shows: the last in a race. */
export function shownInverse(experiment: Experiment): Contender | undefined {
  return experiment.until === 'invert'
    ? 'inverse'
    : contendersOf(experiment).findLast((contender) => preconditionerOf(contender) === 'inverse');
}

/** Nothing, where there is no damping. A noise level alone asks for it. */
export function dampingOf({ damp, noiseLevel }: Experiment): number | 'auto' | undefined {
  return (damp ?? (noiseLevel && 'auto')) || undefined;
}

/** Whether a test solve follows its solution over λ: to choose one, or for a race to show. */
export function tracesDamping(experiment: Experiment): boolean {
  const damping = dampingOf(experiment);
  return damping === 'auto' || (damping !== undefined && experiment.race !== undefined);
}

export function whyCannotStart(contender: Contender, experiment: Experiment): string | undefined {
  const matrix = {
    extent: extentFor(experiment),
    definition: definitionOf(experiment),
    isDamped: dampingOf(experiment) !== undefined,
  };
  return PRECONDITIONERS[preconditionerOf(contender)].whyUnfit?.(matrix) || undefined;
}

/** Those of the usual race that can start on this kernel. Its last Ġ takes the tolerance that is set for Ġ. */
export function usualRaceFor(experiment: Experiment): string {
  const usual = definitionOf(experiment).selfInteracting
    ? RACE_ON_CURVES.split(',')
    : USUAL_RACE.split(',').filter((contender) => !whyCannotStart(contender, experiment));
  const last = usual.findLastIndex(statedTolerance);
  const { inverseTol } = experiment;
  return [
    ...new Set(inverseTol && last >= 0 ? usual.with(last, `inverse:${settingText(inverseTol)}`) : usual),
  ].join();
}
