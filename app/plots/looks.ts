import type { Preconditioner } from '../../src/core/experiment/events';
import type { Look } from './parts/Legend';

export const PRECONDITIONER_LOOKS: Record<Preconditioner, Look> = {
  inverse: { label: 'with Ġ', colour: 'var(--inverse)', marker: 'circle' },
  adjoint: { label: 'adjoint alone', colour: 'var(--adjoint)', dash: '5 3', marker: 'square' },
};
