// Whether a solution can be trusted and, if it cannot, why not and what to try.
import { DEFAULTS, type Experiment } from '../../settings/experiment';
import { type Conditioning, conditionNumber, MAX_CONDITION } from '../../solvers/conditioning';
import type { Assessment } from '../events';
import { FIELDS } from '../../settings/fields';

/** The settings by which the user has given up accuracy for speed. A solve keeps to them, and refines nothing. */
export function loosenedFlags(experiment: Experiment): string[] {
  const isLoosened = {
    rank: experiment.rank !== undefined,
    order: experiment.order !== undefined,
    tol: (experiment.rank ?? experiment.order) === undefined && experiment.tol > DEFAULTS.tol,
    solveTol: experiment.solveTol > DEFAULTS.solveTol,
    maxIterations: experiment.maxIterations < DEFAULTS.maxIterations,
  };
  return (Object.keys(isLoosened) as (keyof typeof isLoosened)[])
    .filter((name) => isLoosened[name])
    .map((name) => FIELDS[name].flag);
}

/** A solve is refined until its error estimate is below this. */
export const SOLUTION_AIM = 1e-4;

/** One that may not be refined is trusted up to this. */
export const UNREFINED_AIM = 1e-3;

export interface Evidence {
  readonly errorEstimate: number;
  readonly dataResidual: number;
  /** The estimate up to which the solution is trusted. */
  readonly aim: number;
  readonly conditioning: Conditioning;
  /** The relative error of the most accurate form of K that was used. */
  readonly operatorError: number;
  /** Then `conditioning` is not K's own. */
  readonly isDamped: boolean;
  /** Why the solve went no further, as a sentence with the remedy. Absent where everything was tried. */
  readonly hindrance?: string;
}

/** From here on the solution has no correct digit. */
const NO_DIGIT = 0.1;
/** A condition number that could not be pinned down, but is at least this, is as good as infinite. */
const NEARLY_SINGULAR = 1e3;

const figure = (value: number): string => value.toExponential(0).replace('+', '');
const powerBelow = (value: number): string => figure(10 ** Math.floor(Math.log10(value)));

export function hindranceOfFlags(flags: readonly string[]): string {
  return `It was not refined, because ${flags.join(' and ')} ${flags.length > 1 ? 'ask' : 'asks'} for less than the default. Leave ${flags.length > 1 ? 'them' : 'it'} out to have it refined.`;
}

function causeOf({ conditioning, operatorError, dataResidual, isDamped }: Evidence): string {
  const matrix = isDamped ? 'The damped problem' : 'K';
  const condition = conditionNumber(conditioning);
  if (conditioning.rank === 'unknown')
    return `The iterations did not reach ${isDamped ? 'the damped problem' : 'K'}'s least singular value; its condition number is above ${powerBelow(condition)}.`;
  if (conditioning.rank === 'blurred')
    return `${matrix} is singular to within its error of ${figure(operatorError)}: its condition number is above ${powerBelow(condition)}, so very different f fit the data equally well.`;
  const noise = condition * dataResidual > 10 ? ' As no f fits the data, it counts twice over.' : '';
  return `${matrix} has a condition number of about ${figure(condition)}, which magnifies its error of ${figure(operatorError)} and whatever the iteration leaves.${noise}`;
}

function remedyFor({ conditioning, isDamped }: Evidence): string {
  return conditioning.rank === 'unknown' && conditionNumber(conditioning) < MAX_CONDITION
    ? 'Raise max-iterations, or try another preconditioner.'
    : `${isDamped ? 'Damp more' : 'Damp the solve by a fixed λ'}, use fewer unknowns, add rows where the samples have gaps, or bring the rows and columns to one scale.`;
}

export function judge(evidence: Evidence): Assessment {
  const { errorEstimate, dataResidual, aim, conditioning, hindrance } = evidence;
  const condition = conditionNumber(conditioning);
  const figures = { dataResidual, condition, errorEstimate };
  if (errorEstimate <= aim) return { ...figures, verdict: 'trusted' };
  const isSingular =
    conditioning.rank === 'unknown' ? condition > NEARLY_SINGULAR : conditioning.rank !== 'full';
  const isUndetermined = isSingular && !(errorEstimate < NO_DIGIT);
  const finding = isUndetermined
    ? 'f is not determined.'
    : `The solution may be ${errorEstimate < NO_DIGIT ? `off by ${figure(errorEstimate)} of its size` : 'wholly wrong'}.`;
  return {
    ...figures,
    verdict: isUndetermined ? 'undetermined' : 'inaccurate',
    doubt: `${finding} ${causeOf(evidence)} ${hindrance ?? remedyFor(evidence)}`,
  };
}
