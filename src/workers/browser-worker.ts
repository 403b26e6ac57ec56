// The worker that every page needs. It is kept small: it neither trains nor reads files.

import { type QueryRequest, runOrQuery } from '../core/pictures/run/queries';
import { Pipeline, type RunRequest } from '../core/pipeline/pipeline';
import { serve } from './browser-endpoint';

const pipeline = new Pipeline();
serve({
  dispatcher: {
    run: (job, emit) => runOrQuery(pipeline, job as RunRequest | QueryRequest, emit),
    release: () => pipeline.release(),
  },
});
