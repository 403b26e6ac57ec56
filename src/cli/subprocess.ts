// The life of the user's program. It is given time to clean up, and it does not outlive the command.
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { Cancelled, messageOf } from '../core/errors';
import { abortRun } from './execute';

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** After an interrupt, the time in which the program may notice by itself that its input has ended. */
const SECONDS_AFTER_INTERRUPT = 2;
/** Between a signal that it can handle and one that it cannot. */
const SECONDS_BEFORE_KILL = 3;
const HAS_GROUPS = process.platform !== 'win32';

/** Whether it settled in time. The wait keeps the command alive no longer than the program does. */
function settlesWithin(seconds: number, event: Promise<unknown>): Promise<boolean> {
  return new Promise((settle) => {
    setTimeout(settle, 1000 * seconds, false).unref();
    void event.then(() => settle(true));
  });
}

export class Subprocess {
  /** How it ended, once all that it wrote has been read. */
  readonly ending: Promise<string>;
  readonly #child: ChildProcessByStdio<Writable, Readable, null>;
  readonly #exited: Promise<unknown>;
  #interrupted?: Promise<void>;

  constructor(command: string, onOutput: (piece: Buffer) => void) {
    // In a group of its own, so that what the shell starts can be ended with it.
    const child = spawn(command, { shell: true, stdio: ['pipe', 'pipe', 'inherit'], detached: HAS_GROUPS });
    this.#child = child;
    this.#exited = new Promise((settle) => child.on('exit', settle).on('error', settle));
    this.ending = new Promise((end) => {
      child.on('error', (error) => end(`could not start: ${messageOf(error)}`));
      child.on('close', (status, signal) =>
        end(signal ? `was killed by ${signal}` : `exited with status ${status}`),
      );
    });
    // A program that has gone is reported by its ending.
    child.stdin.on('error', () => undefined);
    child.stdout.on('data', onOutput);
    process.on('exit', this.#onCrash);
    for (const signal of INTERRUPTS) process.on(signal, this.#onInterrupt);
  }

  write(bytes: Uint8Array): void {
    this.#child.stdin.write(bytes);
  }

  #signal(signal: NodeJS.Signals): void {
    const { pid } = this.#child;
    try {
      if (pid !== undefined && HAS_GROUPS) process.kill(-pid, signal);
      else this.#child.kill();
    } catch {
      // Nothing of it is left.
    }
  }

  readonly #onCrash = (): void => this.#signal('SIGTERM');

  /** A terminal and npm may each send the signal, so a second one changes nothing. */
  readonly #onInterrupt = (signal: NodeJS.Signals): void => {
    abortRun(new Cancelled('The run was interrupted.'));
    this.#interrupted ??= this.#stop(SECONDS_AFTER_INTERRUPT, signal).then(() => {
      this.#stopListening();
      process.kill(process.pid, signal);
    });
  };

  #stopListening(): void {
    process.off('exit', this.#onCrash);
    for (const signal of INTERRUPTS) process.off(signal, this.#onInterrupt);
  }

  /** Ends its input, then signals, and then kills. It tells whether the first was enough. */
  async #stop(seconds: number, signal: NodeJS.Signals): Promise<boolean> {
    const { stdin, stdout } = this.#child;
    stdin.end();
    const hasExited = await settlesWithin(seconds, this.#exited);
    // Also after an exit, for what it left running.
    this.#signal(signal);
    if (!(await settlesWithin(SECONDS_BEFORE_KILL, this.ending))) this.#signal('SIGKILL');
    stdin.destroy();
    stdout.destroy();
    return hasExited;
  }

  /** Tells whether it ended by itself within `seconds`. After an interrupt, the command dies of that signal instead. */
  async end(seconds: number): Promise<boolean> {
    await this.#interrupted;
    const hasExited = await this.#stop(seconds, 'SIGTERM');
    await this.#interrupted;
    this.#stopListening();
    return hasExited;
  }
}
