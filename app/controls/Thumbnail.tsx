import { type ReactNode, useMemo } from 'react';
import { kernelSpecOf } from '../../src/core/kernels/problem';
import { realShades, sliceOf } from '../../src/core/pictures/shades';
import type { Experiment } from '../../src/core/settings/experiment';
import { ShadedImage } from '../plots/parts/ShadedImage';
import { useRuns } from '../state/experiment-store';
import { usePicture } from '../state/worker-queries';

/** A part of K's entries, or `data`: what K makes of the experiment's image. */
export type ThumbnailKind = 'phase' | 'real' | 'magnitude' | 'data';

interface ThumbnailProps {
  readonly experiment: Experiment;
  readonly kind: ThumbnailKind;
  readonly side: number;
}

/** The experiment's kernel with `side` points on each axis. It fills its box, cropped if that is not square. */
export function Thumbnail({ experiment, kind, side }: ThumbnailProps): ReactNode {
  const spec = kernelSpecOf({ ...experiment, n: side });
  // Data take a product each, so they wait for the page's own pictures.
  const isBusy = useRuns(({ current }) => current?.state === 'running');
  const scene = kind === 'data' && !isBusy ? { spec, image: experiment.image ?? 'head' } : undefined;
  const data = usePicture('scene', scene).value?.data;
  const entries = usePicture(
    'kernel',
    kind === 'data' ? undefined : { spec, pixels: Math.max(64, side), part: kind },
  ).value;
  const picture = useMemo(
    () => (data ? realShades(sliceOf(data, side, side >> 1)) : entries),
    [data, entries, side],
  );
  const size = Math.max(48, 2 * side);
  return (
    <svg viewBox={`0 0 ${size} ${size}`} preserveAspectRatio="xMidYMid slice" aria-hidden="true">
      {picture && <ShadedImage picture={picture} x={0} y={0} width={size} height={size} />}
    </svg>
  );
}
