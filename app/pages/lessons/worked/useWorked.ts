import { useCallback } from 'react';
import { type QueryResult, useQuery } from '../../../state/useQuery';

/** Computes in the page, but only once the figure is near the window. `compute` must be a stable function. */
export function useWorked<Args extends unknown[], Value>(
  compute: (...args: Args) => Value,
  ...args: Args
): QueryResult<Args, Value> {
  return useQuery(
    useCallback((asked: Args) => Promise.resolve(compute(...asked)), [compute]),
    args,
  );
}
