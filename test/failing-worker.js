// A worker whose one job fails on the helper thread, in the way that the request names.
import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { ComputationError, InputError } from '../src/core/errors.ts';
import { allocate } from '../src/core/simd/heap.ts';
import { integersAt, machine } from '../src/core/simd/machine.ts';
import { checkpoint, defineLoop } from '../src/core/simd/parallel.ts';
import { apiWith } from '../src/workers/api.ts';

const OUTSIDE_THE_MEMORY = 2 ** 31;
const ACTIONS = {
  nothing: () => undefined,
  trap: () => machine().loops.sumOfSquares(1, OUTSIDE_THE_MEMORY),
  bug: () => null.length,
  input: () => {
    throw new InputError('Bad input.');
  },
  computation: () => {
    throw new ComputationError('No way on.');
  },
};

let isLeader = false;

const fail = defineLoop('test.fail', ({ onLeader, onHelper, arrivals }) => {
  // Each thread waits for the other, so that neither takes both indices.
  const arrived = integersAt(arrivals, 1);
  Atomics.add(arrived, 0, 1);
  while (Atomics.load(arrived, 0) < 2) checkpoint();
  ACTIONS[isLeader ? onLeader : onHelper]();
});

function run({ onLeader, onHelper }) {
  isLeader = true;
  const arrivals = allocate(4);
  integersAt(arrivals, 1).fill(0);
  fail({ onLeader, onHelper, arrivals }, 2, 1e9);
  return {};
}

expose(apiWith({ dispatcher: { run, release: () => undefined } }), nodeEndpoint(parentPort));
