import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../src/core/errors';

export interface Answer<Question, Value> {
  /** The question that `value` answers, which lags behind the latest one. */
  readonly question?: Question;
  readonly value?: Value;
  readonly error?: string;
}

/**
 * Puts a question to a worker whenever it changes, compared as JSON. At most one is under way: those that
 * come meanwhile are skipped but for the last, so a drag never builds a queue. `ask` must be a stable function.
 */
export function useAnswer<Question, Value>(
  ask: (question: Question) => Promise<Value>,
  question: Question | undefined,
): Answer<Question, Value> {
  const [answer, setAnswer] = useState<Answer<Question, Value>>({});
  const queue = useRef<{ busy: boolean; next?: Question }>({ busy: false });
  const key = JSON.stringify(question) as string | undefined;

  useEffect(() => {
    const state = queue.current;
    state.next = key === undefined ? undefined : (JSON.parse(key) as Question);
    const drain = async (): Promise<void> => {
      state.busy = true;
      for (let asked; (asked = state.next) !== undefined;) {
        state.next = undefined;
        try {
          setAnswer({ question: asked, value: await ask(asked) });
        } catch (error) {
          setAnswer({ question: asked, error: messageOf(error) });
        }
      }
      state.busy = false;
    };
    if (!state.busy) void drain();
  }, [ask, key]);

  return answer;
}
