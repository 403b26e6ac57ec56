// The words through which a team of threads shares out work. The page holds them too, to stop a run.

/** Counts the jobs posted; helpers sleep on it. */
export const POSTED = 0;
/** The job that helpers may still join, or 0. */
export const OPEN = 1;
/** The first index that no thread has claimed. */
export const NEXT_INDEX = 2;
/** How many helpers are inside the job. */
export const BUSY = 3;
export const JOB_BYTES = 4;
/** The length of a helper's error message, or 0. */
export const FAILURE_BYTES = 5;
/** Every run with this number or a lower one is to stop. */
export const STOPPED_UP_TO = 6;
export const CURRENT_RUN = 7;
/** 1 if that error lay in the user's input. */
export const FAILURE_IS_INPUT = 8;

export const FAILURE_OFFSET = 64;
export const JOB_OFFSET = 1024;
const CONTROL_BYTES = 1 << 16;

export function createControl(): SharedArrayBuffer {
  return new SharedArrayBuffer(CONTROL_BYTES);
}

export function requestStop(control: SharedArrayBuffer, run: number): void {
  Atomics.store(new Int32Array(control), STOPPED_UP_TO, run);
}
