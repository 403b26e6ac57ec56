import { holdFile, referenceTo } from '../../kernels/files';
import { findSpectrum } from '../../series/spectrum';
import type { Runner } from '../runner';
import { MAUNA_LOA } from './example';
import type { SpectrumTypes } from './tool';

export function openRunner(): Runner<SpectrumTypes> {
  const example = referenceTo(MAUNA_LOA, 'co2-concentration.csv');
  return {
    run: (settings, { emit, memoryLimit }) =>
      emit({ type: 'found', found: findSpectrum(settings.series ?? example, settings, memoryLimit, emit) }),
    release: holdFile(example, MAUNA_LOA),
  };
}
