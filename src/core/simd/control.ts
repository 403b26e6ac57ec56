// The words through which a pool of threads shares out work. The page holds them too, to stop a run.

/** Counts the tasks posted; helpers sleep on it. */
export const POSTED = 0;
/** The task that helpers may still join, or 0. */
export const OPEN = 1;
/** The first index that no thread has claimed. */
export const NEXT_INDEX = 2;
/** How many helpers are inside the task. */
export const BUSY = 3;
export const TASK_BYTES = 4;
/** Every run with this number or a lower one is to stop. */
export const STOPPED_UP_TO = 5;
export const CURRENT_RUN = 6;

/** Where helpers leave an error's message: the word for its length, which is 0 if there is none, and its first byte. */
export interface Mailbox {
  readonly lengthWord: number;
  readonly offset: number;
}

export const MAILBOX_BYTES = 1024;
/** For a trap, or any other error that nothing raised on purpose. */
export const CRASH: Mailbox = { lengthWord: 7, offset: MAILBOX_BYTES };
export const BAD_INPUT: Mailbox = { lengthWord: 8, offset: 2 * MAILBOX_BYTES };
export const FAILURE: Mailbox = { lengthWord: 9, offset: 3 * MAILBOX_BYTES };

export const TASK_OFFSET = 4 * MAILBOX_BYTES;
const CONTROL_BYTES = 1 << 16;

export function createControl(): SharedArrayBuffer {
  return new SharedArrayBuffer(CONTROL_BYTES);
}

export function requestStop(control: SharedArrayBuffer, run: number): void {
  Atomics.store(new Int32Array(control), STOPPED_UP_TO, run);
}
