import { use } from 'react';
import type { KernelSpec } from '../../../src/core/kernels/kernel';
import { kernelSpecOf } from '../../../src/core/kernels/problem';
import { toleranceFloor } from '../../../src/core/methods/tolerances';
import type { PictureRequest } from '../../../src/core/pictures/kernel/entries';
import type { Shades } from '../../../src/core/pictures/shades';
import { clamp, type Size } from '../../plots/parts/geometry';
import { FigureHostContext } from '../../plots/parts/host';
import { matrixSide } from '../../plots/parts/matrix-frame';
import type { Run } from '../../state/experiment-store';
import { usePicture } from '../../state/worker-queries';

const MAX_PIXELS = 640;

export const matrixHeight = (width: number): number => Math.min(width + 36, 520);

/** K, or where K̇ is a sum the term that the figures show. */
export function picturedSpec({ settings: experiment, report }: Run, shuffled = false): KernelSpec {
  return { ...(report.trees?.spec ?? kernelSpecOf(experiment)), ...(shuffled && { boxes: 'shuffled' }) };
}

/** A picture of the run's K for a plot of the given size. One of another K is never given. */
export function useKernelPicture(
  run: Run,
  size: Size,
  options: (Omit<PictureRequest, 'spec' | 'pixels'> & { shuffled?: boolean }) | undefined,
): Shades | undefined {
  const spec = picturedSpec(run, options?.shuffled);
  const pixelRatio = devicePixelRatio * (use(FigureHostContext).magnification ?? 1);
  const pixels = Math.min(MAX_PIXELS, Math.round(matrixSide(size).side * pixelRatio));
  const { query, value } = usePicture('kernel', options && { spec, pixels, ...options });
  return options && JSON.stringify(query?.spec) === JSON.stringify(spec) ? value : undefined;
}

/** The accuracy that a run was asked for, or the one it reached where a rank or an order was fixed. */
export function toleranceOf({ settings: experiment, report: { factorization } }: Run): number {
  const tol = factorization
    ? (factorization.tol ?? Number(factorization.error.toPrecision(1)))
    : experiment.tol;
  return clamp(tol, toleranceFloor(experiment.n), 0.5);
}
