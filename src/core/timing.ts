import { scoped } from './simd/scratch';

export function timed<Result>(action: () => Result): [result: Result, seconds: number] {
  const start = performance.now();
  const result = action();
  return [result, (performance.now() - start) / 1000];
}

/** The least time an action takes in several tries. Quick actions are timed in batches, as browsers' clocks are coarse. */
export function bestSeconds(action: () => unknown): number {
  const batchSeconds = 0.001;
  const [, first] = timed(() => scoped(action));
  let best = first > batchSeconds ? first : Infinity;
  for (let tries = first > 1 ? 0 : first > 0.1 ? 2 : 5; tries > 0; tries--) {
    let count = 0;
    let seconds = 0;
    for (
      const start = performance.now();
      seconds < batchSeconds;
      seconds = (performance.now() - start) / 1000
    ) {
      scoped(action);
      count++;
    }
    best = Math.min(best, seconds / count);
  }
  return best;
}
