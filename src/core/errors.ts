/** The user's input cannot be used. The message names the cause. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The computation ran but could not finish. */
export class ComputationError extends Error {
  override name = 'ComputationError';
}

/** A preconditioner could not be built for this matrix, though a solve can do without one. */
export class BreakdownError extends ComputationError {}

/** Thrown from a checkpoint to unwind a run that was stopped. */
export class Cancelled extends Error {
  override name = 'Cancelled';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
