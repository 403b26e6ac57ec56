// Stands in for the core's timing where Node loads the core. No test there asks for a steady time, so one try will do.
import { scoped } from '../src/core/simd/scratch';
import { timed } from '../src/core/timing';

export * from '../src/core/timing';

export const bestSeconds = (action) => timed(() => scoped(action))[1];
