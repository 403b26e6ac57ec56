import type { SolveSummary } from '../../src/core/pipeline/events';
import { rebuiltTolerance } from '../../src/core/pipeline/result-words';
import { type Contender, statedTolerance, preconditionerOf } from '../../src/core/preconditioners/contenders';
import { PRECONDITIONERS } from '../../src/core/preconditioners/registry';
import { count, scientific } from '../../src/core/units';
import type { SeriesStyle } from './parts/Legend';

/** Every Ġ has one colour. The looser its tolerance, the more broken its line. Its solve tells if it was rebuilt at another. */
export function contenderStyle(contender: Contender, solve?: SolveSummary): SeriesStyle {
  const name = preconditionerOf(contender);
  const tol = statedTolerance(contender);
  const { title, dash, marker } = PRECONDITIONERS[name];
  const style = { label: title, colour: `var(--${name})`, dash, marker };
  if (tol === undefined) return style;
  const rebuilt = solve && rebuiltTolerance(solve);
  const digits = Math.max(1, Math.round(-Math.log10(tol)));
  return {
    ...style,
    label: rebuilt ? `Ġ at ${scientific(rebuilt)} (${scientific(tol)} failed)` : `Ġ at ${scientific(tol)}`,
    dash: digits < 6 ? `${digits ** 2 / 2} 3` : undefined,
  };
}

const OUTCOME_WORDS: Record<SolveSummary['outcome'], string> = {
  converged: 'converged',
  'iteration-limit': 'hit the limit',
  stagnated: 'stagnated',
  indefinite: 'broke down',
  failed: 'could not start',
};

/** A small residual is not enough: the solution must be near the right one too. */
export function hasSucceeded({ outcome, verdict = 'trusted' }: SolveSummary): boolean {
  return outcome === 'converged' && verdict === 'trusted';
}

export function outcomeWords({ outcome, verdict }: SolveSummary): string {
  if (outcome !== 'converged') return OUTCOME_WORDS[outcome];
  return verdict === 'undetermined'
    ? 'f not determined'
    : verdict === 'inaccurate'
      ? 'f inaccurate'
      : 'converged';
}

/** With how its solve ended, once it has. */
export function outcomeStyle(contender: Contender, solve: SolveSummary | undefined): SeriesStyle {
  const style = contenderStyle(contender, solve);
  if (!solve) return style;
  return {
    ...style,
    label: `${style.label}: ${hasSucceeded(solve) ? count(solve.iterations) : outcomeWords(solve)}`,
  };
}
