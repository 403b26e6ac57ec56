import type { SolveSummary } from './events';

/** Completes "The solve …". */
export function describeOutcome({ outcome, iterations, residual }: SolveSummary): string {
  const count = `${iterations} iteration${iterations === 1 ? '' : 's'}`;
  const reached = `residual ${residual.toExponential(1)}`;
  switch (outcome) {
    case 'converged':
      return `converged in ${count}`;
    case 'iteration-limit':
      return `reached max-iterations, ${iterations}, at ${reached}`;
    case 'stagnated':
      return `stagnated at ${reached} after ${count}, as rounding allows no less`;
    case 'indefinite':
      return `broke down after ${count} at ${reached}, as the system is singular to working precision`;
  }
}
