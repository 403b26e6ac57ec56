import { use, useEffect, useRef, useState } from 'react';
import { Cancelled, messageOf } from '../../src/core/errors';
import { AwakeContext } from '../plots/parts/WhenVisible';

export interface Answer<Question, Value> {
  /** The question that `value` answers, which lags behind the latest one. */
  readonly question?: Question;
  readonly value?: Value;
  /** The value, if it answers the latest question. */
  readonly fresh?: Value;
  readonly error?: string;
}

/**
 * Puts a question to a worker whenever it changes, compared as JSON. At most one is under way: those that
 * come meanwhile are skipped but for the last, so a drag never builds a queue. `ask` must be a stable function.
 * Nothing is asked while the figure is off screen.
 */
export function useAnswer<Question, Value>(
  ask: (question: Question) => Promise<Value>,
  question: Question | undefined,
): Answer<Question, Value> {
  const [answer, setAnswer] = useState<Answer<Question, Value>>({});
  const queue = useRef<{ busy: boolean; next?: Question; answered?: string }>({ busy: false });
  const key = JSON.stringify(question) as string | undefined;
  const isAwake = use(AwakeContext);

  useEffect(() => {
    const state = queue.current;
    state.next =
      key === undefined || !isAwake || key === state.answered ? undefined : (JSON.parse(key) as Question);
    const drain = async (): Promise<void> => {
      state.busy = true;
      for (let asked; (asked = state.next) !== undefined;) {
        state.next = undefined;
        state.answered = JSON.stringify(asked);
        try {
          setAnswer({ question: asked, value: await ask(asked) });
        } catch (error) {
          state.answered = undefined;
          if (!(error instanceof Cancelled)) setAnswer({ question: asked, error: messageOf(error) });
        }
      }
      state.busy = false;
    };
    if (!state.busy) void drain();
  }, [ask, key, isAwake]);

  return { ...answer, fresh: JSON.stringify(answer.question) === key ? answer.value : undefined };
}
