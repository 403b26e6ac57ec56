import { type ReactNode, useMemo } from 'react';
import type { Scattered, ScatterRequest } from '../../../src/core/scattering/scatterer';
import type { SeismicRequest, VelocityPanel } from '../../../src/core/seismic/panel';
import { shadesOfSection } from '../../plots/parts/section-shades';
import { ShadedImage } from '../../plots/parts/ShadedImage';
import { WaveImage } from '../../plots/parts/WaveImage';
import { useJob } from '../../state/useJob';

export type WaveKind = 'field' | 'gather';

const RECT = { x: 0, y: 0, width: 384, height: 256 };

function Field(): ReactNode {
  const scattering = { curve: 'dish', wavelength: 0.3, angle: 15 };
  const field = useJob<ScatterRequest, Scattered>({ scattering, field: 'total', isDraft: true }).reply?.field;
  return field && <WaveImage {...RECT} field={field} limit={2} isAmplitude={false} isMoving={false} />;
}

function Gather(): ReactNode {
  const found = useJob<SeismicRequest, VelocityPanel>({
    seismic: { size: 250, tol: 0.5 },
    isDraft: true,
  }).reply;
  const picture = useMemo(() => found && shadesOfSection(found.gather), [found]);
  return picture && <ShadedImage {...RECT} picture={picture} />;
}

/** It fills its box, cropped if that has another shape. */
export function WaveThumbnail({ kind }: { kind: WaveKind }): ReactNode {
  return (
    <svg viewBox={`0 0 ${RECT.width} ${RECT.height}`} preserveAspectRatio="xMidYMid slice" aria-hidden="true">
      {kind === 'field' ? <Field /> : <Gather />}
    </svg>
  );
}
