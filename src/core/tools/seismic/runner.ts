import { scanVelocities } from '../../seismic/panel';
import type { Runner } from '../runner';
import type { SeismicTypes } from './tool';

export function openRunner(): Runner<SeismicTypes> {
  return { run: (settings, { emit }) => emit({ type: 'found', found: scanVelocities(settings, emit) }) };
}
