import { kernelFor } from '../kernels/catalogue';
import { fileAt } from '../kernels/files';
import { kernelSpecOf } from '../kernels/problem';
import { addScaled, norm, scale } from '../linalg/arithmetic';
import {
  copyInto,
  dropImaginary,
  entriesOf,
  isRealMatrix,
  type Matrix,
  matrixIn,
  storedIn,
} from '../linalg/matrix';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import type { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { TRANSFORMS } from './targets';
import type { Training } from './training';

function loadClean(arena: Arena, training: Training): Matrix {
  const { matrix, transform, n, seed } = training;
  if (matrix) return fileAt(matrix);
  const target = matrixIn(arena, n, n);
  if (transform !== 'kernel')
    entriesOf(target).set(TRANSFORMS[transform].create(n, seed, training.recurrence).data);
  else
    scoped(() =>
      scale(
        copyInto(target, kernelFor(kernelSpecOf(training)).entries(indexRange(0, n), indexRange(0, n))),
        1 / Math.sqrt(n),
      ),
    );
  return target;
}

/** `clean` is the target before any noise was added. A real one gets real noise. */
export function loadTarget(arena: Arena, training: Training): { target: Matrix; clean?: Matrix } {
  const clean = loadClean(arena, training);
  if (!training.noise) return { target: clean };
  const target = storedIn(arena, clean);
  scoped(() => {
    const noise = whiteNoise(clean.rows, clean.cols, new RandomStream(training.seed, 'target noise'));
    if (isRealMatrix(clean)) dropImaginary(noise);
    addScaled(target, (training.noise * norm(clean)) / norm(noise), noise);
  });
  return { target, clean };
}
