import { use, useEffect, useRef, useState } from 'react';
import { Cancelled, messageOf } from '../../src/core/errors';
import { VisibleContext } from '../plots/parts/WhenVisible';

export interface QueryResult<Query, Value> {
  /** The query that `value` answers, which lags behind the latest one. */
  readonly query?: Query;
  readonly value?: Value;
  /** The value, if it answers the latest query. */
  readonly fresh?: Value;
  readonly error?: string;
}

/**
 * Puts a query to a worker whenever it changes, compared as JSON. At most one is under way: those that
 * come meanwhile are skipped but for the last, so a drag never builds a queue. `ask` must be a stable function.
 * Nothing is asked while the figure is off screen.
 */
export function useQuery<Query, Value>(
  ask: (query: Query) => Promise<Value>,
  query: Query | undefined,
): QueryResult<Query, Value> {
  const [answer, setAnswer] = useState<QueryResult<Query, Value>>({});
  const queue = useRef<{ busy: boolean; next?: Query; answered?: string }>({ busy: false });
  const key = JSON.stringify(query) as string | undefined;
  const isVisible = use(VisibleContext);

  useEffect(() => {
    const state = queue.current;
    state.next =
      key === undefined || !isVisible || key === state.answered ? undefined : (JSON.parse(key) as Query);
    const drain = async (): Promise<void> => {
      state.busy = true;
      for (let asked; (asked = state.next) !== undefined;) {
        state.next = undefined;
        state.answered = JSON.stringify(asked);
        try {
          setAnswer({ query: asked, value: await ask(asked) });
        } catch (error) {
          state.answered = undefined;
          if (!(error instanceof Cancelled)) setAnswer({ query: asked, error: messageOf(error) });
        }
      }
      state.busy = false;
    };
    if (!state.busy) void drain();
  }, [ask, key, isVisible]);

  return { ...answer, fresh: JSON.stringify(answer.query) === key ? answer.value : undefined };
}
