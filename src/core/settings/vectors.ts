// The user's own vectors in an experiment, and what is to be done with them.
import type { FileReference } from '../kernels/files';
import type { Experiment } from './experiment';
import { namesOf } from './field';
import { VECTOR_FIELDS } from './fields';

export const ACTIONS = namesOf(VECTOR_FIELDS);
export type Action = (typeof ACTIONS)[number];

export const NO_VECTORS = { apply: undefined, adjoint: undefined, solve: undefined, isColumn: false };

export function vectorsOf(experiment: Experiment): { action: Action; file: FileReference } | undefined {
  return ACTIONS.flatMap((action) => (experiment[action] ? { action, file: experiment[action] } : [])).at(0);
}
