import type { Preconditioner } from '../../src/core/experiment/events';
import { METHOD_IDS, type MethodId } from '../../src/core/experiment/methods';
import { type Look, MARKER_NAMES } from './parts/Legend';

export const PRECONDITIONER_LOOKS: Record<Preconditioner, Look> = {
  inverse: { label: 'with Ġ', colour: 'var(--inverse)', marker: 'circle' },
  adjoint: { label: 'adjoint alone', colour: 'var(--adjoint)', dash: '5 3', marker: 'square' },
};

export function methodLook(method: MethodId): Look {
  return { label: method, colour: `var(--${method})`, marker: MARKER_NAMES[METHOD_IDS.indexOf(method)] };
}
