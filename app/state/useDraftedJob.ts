import { useEffect, useState } from 'react';
import type { Job } from '../../src/workers/job';
import { type JobState, useJob } from './useJob';

/** The whole job starts once the settings have rested this long after their draft. */
const REST_MILLISECONDS = 250;

/** A quick draft of a job first, and the job itself when no other has followed. It is done only after both. */
export function useDraftedJob<Asked extends Job & { isDraft?: boolean }, Reply>(
  job: Asked | undefined,
  draftOf: (job: Asked) => Asked = (whole) => whole,
): JobState<Asked, Reply> {
  const key = JSON.stringify(job) as string | undefined;
  const [rested, setRested] = useState<string>();
  const isDraft = rested !== key;
  const state = useJob<Asked, Reply>(job && isDraft ? { ...draftOf(job), isDraft } : job);
  const isDrafted = isDraft && state.state === 'done';
  useEffect(() => {
    const timer = isDrafted ? setTimeout(() => setRested(key), REST_MILLISECONDS) : undefined;
    return () => clearTimeout(timer);
  }, [isDrafted, key]);
  return isDrafted ? { ...state, state: 'running' } : state;
}
