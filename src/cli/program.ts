// The user's program as an operator. It runs for as long as the command does, and exchanges .npy on its standard streams.
import { type ChildProcess, spawn } from 'node:child_process';
import { InputError, messageOf } from '../core/errors';
import { type ReadArray, realPartsOf } from '../core/formats/arrays';
import { npyLength, readNpy, writeNpy } from '../core/formats/npy';
import { checkedShape } from '../core/formats/user-code';
import type { ComplexArray } from '../core/linalg/matrix';
import type { ProductRequest } from '../workers/node-operator';

const HEAD_BYTES = 1 << 16;

export class Program {
  readonly #child: ChildProcess;
  readonly #seconds: number;
  #pieces: Buffer[] = [];
  #length = 0;
  /** How it ended, once it has. */
  #ending?: string;
  #wake?: () => void;
  #turn: Promise<unknown> = Promise.resolve();

  /** It may take `seconds` over any one answer. */
  constructor(command: string, seconds: number) {
    this.#seconds = seconds;
    // In a group of its own, so that what the shell starts can be ended with it.
    this.#child = spawn(command, {
      shell: true,
      stdio: ['pipe', 'pipe', 'inherit'],
      detached: process.platform !== 'win32',
    });
    const end = (how: string): void => {
      this.#ending ??= how;
      this.#wake?.();
    };
    this.#child.on('error', (error) => end(`could not start: ${messageOf(error)}`));
    this.#child.on('close', (status, signal) =>
      end(signal ? `was killed by ${signal}` : `exited with status ${status}`),
    );
    this.#child.stdin?.on('error', () => undefined);
    this.#child.stdout?.on('data', (piece: Buffer) => {
      this.#pieces.push(piece);
      this.#length += piece.length;
      this.#wake?.();
    });
    process.once('exit', this.close);
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, this.#interrupt);
  }

  readonly #interrupt = (signal: string): void => {
    this.close();
    process.kill(process.pid, signal);
  };

  #whole(): Buffer | undefined {
    const head = Buffer.concat(this.#pieces, Math.min(HEAD_BYTES, this.#length));
    let needed: number | undefined;
    try {
      needed = npyLength(head);
    } catch (error) {
      const start = JSON.stringify(head.toString('utf8', 0, 40));
      throw new InputError(
        `wrote ${start} to its standard output. ${messageOf(error)} Print messages to standard error instead`,
      );
    }
    if (needed === undefined || this.#length < needed) return undefined;
    const bytes = Buffer.concat(this.#pieces);
    this.#pieces = [bytes.subarray(needed)];
    this.#length -= needed;
    return bytes.subarray(0, needed);
  }

  async #read(what: string): Promise<ReadArray> {
    const deadline = performance.now() + 1000 * this.#seconds;
    const failure = (how: string): InputError => new InputError(`The program, asked for ${what}, ${how}.`);
    for (;;) {
      let bytes: Buffer | undefined;
      try {
        bytes = this.#whole();
        if (bytes) return readNpy(bytes);
      } catch (error) {
        throw failure(
          bytes
            ? `gave an array that cannot be used. ${messageOf(error).replace(/\.$/, '')}`
            : messageOf(error),
        );
      }
      if (this.#ending) throw failure(this.#ending);
      if (performance.now() >= deadline)
        throw failure(
          `has stalled: no whole answer came in ${this.#seconds} s. It must flush its output after each one. If it is just slow, raise --operator-timeout`,
        );
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, deadline - performance.now());
        this.#wake = () => resolve(clearTimeout(timer));
      });
    }
  }

  /** It writes that first, unasked. */
  async shape(): Promise<{ rows: number; cols: number }> {
    return checkedShape('the program', realPartsOf(await this.#read('its shape')));
  }

  /** `length` is that of each vector in the answer. Requests wait for their turn. */
  product({ isAdjoint, vectors }: ProductRequest, length: number): Promise<ComplexArray> {
    const ask = async (): Promise<ComplexArray> => {
      const what = isAdjoint ? 'the adjoint' : 'a product';
      this.#child.stdin?.write(writeNpy('<i8', [], BigInt64Array.of(BigInt(isAdjoint))));
      this.#child.stdin?.write(writeNpy('<c16', [vectors.rows, vectors.cols], vectors.data));
      const { rows, cols, data } = await this.#read(what);
      if (rows !== length || cols !== vectors.cols)
        throw new InputError(
          `The program, asked for ${what}, gave the wrong shape: ${rows} × ${cols}, where ${length} × ${vectors.cols} is needed.`,
        );
      return { rows, cols, data };
    };
    const answer = this.#turn.then(ask);
    this.#turn = answer;
    return answer;
  }

  readonly close = (): void => {
    const { pid, stdin, stdout } = this.#child;
    for (const signal of ['SIGINT', 'SIGTERM']) process.off(signal, this.#interrupt);
    process.off('exit', this.close);
    stdin?.destroy();
    stdout?.destroy();
    this.#child.unref();
    if (this.#ending !== undefined || pid === undefined) return;
    try {
      process.kill(process.platform === 'win32' ? pid : -pid);
    } catch {
      // It has just ended by itself.
    }
  };
}
