import { Scatterer } from '../../scattering/scatterer';
import type { Runner } from '../runner';
import type { ScatterTypes } from './tool';

export function openRunner(): Runner<ScatterTypes> {
  const scatterer = new Scatterer();
  return {
    run: (settings, { emit, memoryLimit }) =>
      emit({ type: 'found', found: scatterer.run(settings, memoryLimit, emit) }),
    release: () => scatterer.release(),
  };
}
