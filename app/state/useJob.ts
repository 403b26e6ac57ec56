import { useEffect, useRef, useState } from 'react';
import { Cancelled, messageOf } from '../../src/core/errors';
import type { Report } from '../../src/core/pipeline/report';
import { resultOf, type Ticket } from '../../src/workers/engine';
import type { Job } from '../../src/workers/job';
import { fullEngine } from './workers';

export interface JobState<Asked, Reply> {
  readonly state: 'idle' | 'running' | 'done' | 'failed';
  /** The latest reply and its job. It stays when a later job fails. */
  readonly reply?: Reply;
  readonly answered?: Asked;
  readonly seconds?: number;
  /** The reply is to an earlier job. */
  readonly stale: boolean;
  readonly error?: string;
  readonly progress?: Report['progress'];
}

/** A job that is no longer wanted may go on for this long, so that a drag gets answers. */
const PATIENCE_MILLISECONDS = 400;

/** Has the workers do a job whenever it changes, compared as JSON. Those that come meanwhile are skipped but for the last. */
export function useJob<Asked extends Job, Reply>(job: Asked | undefined): JobState<Asked, Reply> {
  const key = JSON.stringify(job) as string | undefined;
  const [answer, setAnswer] = useState<{ key: string; reply: Reply; answered: Asked; seconds: number }>();
  const [failure, setFailure] = useState<{ key: string; message: string }>();
  const [progress, setProgress] = useState<Report['progress']>();
  const queue = useRef<{ wanted?: string; active?: { key: string; ticket: Ticket; started: number } }>({});

  useEffect(() => {
    const state = queue.current;
    const start = (asked: string): void => {
      const answered = JSON.parse(asked) as Asked;
      const started = performance.now();
      const ticket = fullEngine.enqueue(answered, (event) => event.type === 'progress' && setProgress(event));
      state.active = { key: asked, ticket, started };
      void ticket.ended.then((ending) => {
        state.active = undefined;
        // The workers get their next job first, so that they compute while this one is drawn.
        if (state.wanted && (state.wanted !== asked || ending.state === 'stopped')) start(state.wanted);
        setProgress(undefined);
        try {
          const reply = resultOf(ending).reply as Reply;
          setAnswer({ key: asked, reply, answered, seconds: (performance.now() - started) / 1000 });
          setFailure(undefined);
        } catch (error) {
          if (!(error instanceof Cancelled)) setFailure({ key: asked, message: messageOf(error) });
        }
      });
    };
    state.wanted = key;
    const { active } = state;
    if (!active && key) start(key);
    const left = active && active.key !== key && PATIENCE_MILLISECONDS - (performance.now() - active.started);
    const timer = active && typeof left === 'number' ? setTimeout(active.ticket.stop, left) : undefined;
    return () => clearTimeout(timer);
  }, [key]);

  useEffect(() => {
    const state = queue.current;
    return () => {
      state.wanted = undefined;
      state.active?.ticket.stop();
    };
  }, []);

  const error = failure && failure.key === key ? failure.message : undefined;
  const isAnswered = answer !== undefined && answer.key === key;
  const state = !key ? 'idle' : error ? 'failed' : isAnswered ? 'done' : 'running';
  return { ...answer, state, stale: answer !== undefined && !isAnswered, error, progress };
}
