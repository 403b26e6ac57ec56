import { parentPort } from 'node:worker_threads';
import { type Endpoint, expose } from 'comlink';
import { api } from './api';

// Node's message ports are event targets too, which is all that comlink needs.
expose(api, parentPort as unknown as Endpoint);
