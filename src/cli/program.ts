// The user's program as an operator. It runs for as long as the command does, and exchanges .npy on its standard streams.
import { InputError, messageOf } from '../core/errors';
import { type ReadArray, realPartsOf } from '../core/formats/arrays';
import { npyLength, readNpy, writeNpy } from '../core/formats/npy';
import { checkedShape } from '../core/formats/user-code';
import type { OperatorDescription } from '../core/kernels/operator-description';
import type { ComplexArray } from '../core/linalg/matrix';
import type { ProductRequest } from '../workers/node-operator';
import { Subprocess } from './subprocess';

const HEAD_BYTES = 1 << 16;
const SECONDS_BETWEEN_LOOKS = 0.1;
const STALLED_EXIT_SECONDS = 1;

export interface Patience {
  /** Over any one answer. */
  readonly answerSeconds: number;
  /** To clean up, once its input has ended. */
  readonly exitSeconds: number;
}

type Shape = Pick<OperatorDescription, 'rows' | 'cols' | 'isReal'>;

export class Program {
  readonly #process: Subprocess;
  readonly #patience: Patience;
  #pieces: Buffer[] = [];
  #length = 0;
  /** How it ended, once it has. */
  #ending?: string;
  #hasStalled = false;
  #isClosed = false;
  #wake?: () => void;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(command: string, patience: Patience) {
    this.#patience = patience;
    this.#process = new Subprocess(command, (piece) => {
      // Its output is still drained, so that a last write does not kill it.
      if (this.#isClosed) return;
      this.#pieces.push(piece);
      this.#length += piece.length;
      this.#wake?.();
    });
    void this.#process.ending.then((how) => {
      this.#ending = how;
      this.#wake?.();
    });
  }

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
    const { answerSeconds } = this.#patience;
    const failure = (how: string): InputError => new InputError(`The program, asked for ${what}, ${how}.`);
    for (let waited = 0; ;) {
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
      this.#hasStalled = waited >= answerSeconds;
      if (this.#hasStalled)
        throw failure(
          `has stalled: no whole answer came in ${answerSeconds} s. It must flush its output after each one. If it is just slow, raise --operator-timeout`,
        );
      waited += await this.#nextNews();
    }
  }

  /** Waits for output or an ending, and gives the seconds. A wait is short, so that little counts of the time for which the command is suspended. */
  async #nextNews(): Promise<number> {
    const start = performance.now();
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, 1000 * SECONDS_BETWEEN_LOOKS).unref();
      this.#wake = () => resolve(clearTimeout(timer));
    });
    return Math.min(SECONDS_BETWEEN_LOOKS, (performance.now() - start) / 1000);
  }

  /** It writes that first, unasked. A third number says whether it is real. */
  async shape(): Promise<Shape> {
    const numbers = realPartsOf(await this.#read('its shape'));
    if (numbers.length !== 3) return checkedShape('the program', numbers);
    if (numbers[2] !== 0 && numbers[2] !== 1)
      throw new InputError(
        `The number after the shape of the program must be 1 if it is real and 0 if not, and it is ${numbers[2]}.`,
      );
    return { ...checkedShape('the program', numbers.slice(0, 2)), isReal: numbers[2] === 1 };
  }

  /** Requests wait for their turn. */
  product({ isAdjoint, vectors }: ProductRequest, shape: Shape): Promise<ComplexArray> {
    const ask = async (): Promise<ComplexArray> => {
      const what = isAdjoint ? 'the adjoint' : 'a product';
      const length = isAdjoint ? shape.cols : shape.rows;
      const sides = [vectors.rows, vectors.cols];
      this.#process.write(writeNpy('<i8', [], BigInt64Array.of(BigInt(isAdjoint))));
      this.#process.write(
        shape.isReal ? writeNpy('<f8', sides, realPartsOf(vectors)) : writeNpy('<c16', sides, vectors.data),
      );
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

  readonly close = async (): Promise<void> => {
    this.#isClosed = true;
    const { exitSeconds } = this.#patience;
    const hasExited = await this.#process.end(this.#hasStalled ? STALLED_EXIT_SECONDS : exitSeconds);
    if (!hasExited && !this.#hasStalled)
      console.error(
        `warning: The program was stopped, as it had not exited ${exitSeconds} s after its input ended. If it needs longer, raise --operator-timeout.`,
      );
  };
}
