import type { ReactNode } from 'react';
import { ShadedImage } from '../../plots/parts/ShadedImage';
import { usePicture } from '../../state/worker-queries';

export type WaveKind = 'field' | 'gather';

/** It fills its box, cropped if that has another shape. */
export function WaveThumbnail({ kind }: { kind: WaveKind }): ReactNode {
  const picture = usePicture('waves', { kind }).value;
  return (
    <svg viewBox="0 0 384 256" preserveAspectRatio="xMidYMid slice" aria-hidden="true">
      {picture && <ShadedImage picture={picture} x={0} y={0} width={384} height={256} />}
    </svg>
  );
}
