import { ComputationError, InputError } from '../../src/core/errors';
import { fileAt } from '../../src/core/kernels/files';
import { entriesOf } from '../../src/core/linalg/matrix';
import { allocate } from '../../src/core/simd/heap';
import { integersAt, machine } from '../../src/core/simd/machine';
import { checkpoint, defineLoop } from '../../src/core/simd/parallel';

const OUTSIDE_THE_MEMORY = 2 ** 31;
const FAULTS = {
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

const fail = defineLoop('toy.fail', ({ onLeader, onHelper, arrivals }) => {
  // Each thread waits for the other, so that neither takes both indices.
  const arrived = integersAt(arrivals, 1);
  Atomics.add(arrived, 0, 1);
  while (Atomics.load(arrived, 0) < 2) checkpoint();
  FAULTS[isLeader ? onLeader : onHelper]();
});

function run({ numbers, count, power, endless, onLeader, onHelper }, { emit }) {
  emit({ type: 'progress', fraction: 0, label: 'Adding' });
  while (endless) checkpoint();
  if (onHelper) {
    isLeader = true;
    const arrivals = allocate(4);
    integersAt(arrivals, 1).fill(0);
    fail({ onLeader, onHelper, arrivals }, 2, 1e9);
  }
  const values = numbers
    ? entriesOf(fileAt(numbers)).filter((_, k) => k % 2 === 0)
    : Array.from({ length: count }, (_, k) => k + 1);
  emit({ type: 'found', found: values.reduce((sum, value) => sum + value ** power, 0) });
}

export const openRunner = () => ({ run });
