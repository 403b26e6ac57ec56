// What a butterfly has to beat, timed in the same run and on the same threads.
import { sampledError } from '../../butterfly/accuracy';
import { kernelFor } from '../../kernels/catalogue';
import { denseRows } from '../../kernels/dense-rows';
import { directSums } from '../../kernels/direct';
import { griddingNufft } from '../../kernels/gridding';
import type { KernelSpec } from '../../kernels/kernel';
import { hasRealEntries } from '../../kernels/real-entries';
import { applyFactor, streamThrough } from '../../linalg/factor';
import { planFft } from '../../linalg/fft';
import { interleave, MAX_WIDTH } from '../../linalg/interleave';
import { blank, colRange, copy, copyInto, rowRange, type Matrix } from '../../linalg/matrix';
import { passwiseOperator } from '../../linalg/operator';
import { whiteNoise } from '../../linalg/random';
import { RandomStream } from '../../linalg/stream';
import { withArena } from '../../simd/arena';
import { scoped } from '../../simd/scratch';
import { indexRange } from '../../trees/points';
import type { Baselines, Throughput } from '../events';
import type { Factorization } from './factorize';
import { bestSeconds } from '../../timing';

/** A larger matrix is timed on this many of its entries, which is past any cache, and the time scaled up. */
const MAX_DENSE_ENTRIES = 1 << 22;
const STRIP_ROWS = 16;
const MAX_REACH = 15;

/** A real matrix takes the bytes and the operations of a complex one with half its rows, which is timed in its place. */
function timeDense(
  spec: KernelSpec,
  x: Matrix,
  isReal: boolean,
): Pick<Baselines, 'directSeconds' | 'denseSeconds'> {
  const { rows, composition } = kernelFor(spec);
  if (composition) {
    const outer = timeDense(composition.outer, x, isReal);
    return { ...outer, directSeconds: 2 * outer.directSeconds };
  }
  const height = isReal ? rows.count / 2 : rows.count;
  const strips = Math.max(1, Math.floor(Math.min(height, MAX_DENSE_ENTRIES / x.rows) / STRIP_ROWS));

  return withArena((arena) => {
    const dense = denseRows(arena, spec, Math.min(strips * STRIP_ROWS, rows.count), STRIP_ROWS, 1);
    const share = dense.layout.rows / rows.count;
    const timedRows = indexRange(0, dense.layout.rows);

    const asRow = interleave(x);
    return {
      directSeconds:
        bestSeconds(() => directSums(spec, false, timedRows, x, blank(timedRows.length, 1))) / share,
      denseSeconds:
        bestSeconds(() => applyFactor(dense, false, asRow, blank(1, dense.layout.rows))) *
        (height / dense.layout.rows),
    };
  });
}

/** The narrowest spreading that reaches `error`. */
function timeGridding(spec: KernelSpec, x: Matrix, error: number): Baselines['gridding'] {
  const points = kernelFor(spec).cols.coordinates;
  for (let reach = Math.max(2, Math.floor(-Math.log10(error)) - 1); ; reach++) {
    const nufft = griddingNufft(points, Math.min(reach, MAX_REACH));
    const operator = passwiseOperator(x.rows, x.rows, (_, input, y) => copyInto(y, nufft(input)), 1);
    const reached = sampledError(spec, operator, false);
    if (reached <= error || reach >= MAX_REACH)
      return { error: reached, seconds: bestSeconds(() => nufft(x)) };
  }
}

export function measureBaselines(spec: KernelSpec, error: number): Baselines {
  return scoped(() => {
    const x = whiteNoise(kernelFor(spec).cols.count, 1, new RandomStream(0, 'timing'));
    const fft = planFft(x.rows);
    const isReal = hasRealEntries(spec);
    return {
      ...timeDense(spec, x, isReal),
      isReal,
      fftSeconds: bestSeconds(() => fft(copy(x), -1)),
      gridding: spec.id === 'nufft' ? timeGridding(spec, x, error) : undefined,
    };
  });
}

export function measureThroughput({ product: operator, terms }: Factorization): Throughput {
  return scoped(() => {
    const x = whiteNoise(Math.max(operator.rows, operator.cols), MAX_WIDTH, new RandomStream(0, 'timing'));
    const many = rowRange(x, 0, operator.cols);
    const one = rowRange(colRange(x, 0, 1), 0, operator.cols);
    const back = rowRange(colRange(x, 0, 1), 0, operator.rows);
    const actions = [
      () => operator.apply(one),
      () => operator.applyAdjoint(back),
      () => terms.forEach(({ links }) => links.forEach(({ factor }) => streamThrough(factor))),
    ];
    const rounds = [0, 1, 2].map(() => actions.map(bestSeconds));
    const [applySeconds, adjointSeconds, streamSeconds] = actions.map((_, k) =>
      Math.min(...rounds.map((round) => round[k])),
    );
    return {
      applySeconds,
      adjointSeconds,
      streamSeconds,
      manySeconds: bestSeconds(() => operator.apply(many)) / MAX_WIDTH,
    };
  });
}
