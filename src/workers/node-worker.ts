import { type Endpoint, expose } from 'comlink';
import { parentPort } from 'node:worker_threads';
import { JobDispatcher } from './dispatcher';
import { apiWith } from './api';

// Node's message ports are event targets too, which is all that comlink needs.
expose(apiWith({ dispatcher: new JobDispatcher() }), parentPort as unknown as Endpoint);
