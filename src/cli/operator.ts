// The user's own code, from a flag and from nowhere else.
import type { Command } from 'commander';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { InputError, messageOf } from '../core/errors';
import { contentsOf, type GivenArray } from '../core/formats/plain-arrays';
import { describeOperator, type UserOperator } from '../core/formats/user-code';
import type { OperatorDescription } from '../core/kernels/operator-description';
import { between, parseField } from '../core/settings/fields';
import {
  importOperator,
  type OperatorSource,
  type ProductReply,
  type ProductRequest,
} from '../workers/node-operator';
import { holdArray, readWith } from './files';
import type { Options } from './options';
import { Program } from './program';

export interface OpenOperator {
  readonly description: OperatorDescription;
  /** The points that a module brings. Flags override them. */
  readonly settings: [flag: string, value: string][];
  /** For each new worker. */
  readonly source: () => OperatorSource;
  readonly close: () => void;
}

const KEY = 'flag';
const USUAL_SECONDS = 60;
const TIMEOUT = between(
  'operator-timeout',
  `the seconds that the program may take over one answer (default: ${USUAL_SECONDS})`,
  0.01,
  1e6,
);

export function addOperatorOptions(command: Command): Command {
  return command
    .option(
      '--operator <file>',
      'your own operator: a JavaScript module with a shape, and entries or apply and adjoint',
    )
    .option(
      '--operator-command <command>',
      'your own operator: a program that exchanges .npy on its standard streams',
    )
    .option(`--${TIMEOUT.flag} <value>`, TIMEOUT.help);
}

async function openModule(path: string): Promise<OpenOperator> {
  await readWith(path, () => undefined);
  const url = pathToFileURL(resolve(path)).href;
  const given = await importOperator<UserOperator & Partial<Record<'rowPoints' | 'colPoints', GivenArray>>>(
    url,
    basename(path),
  );
  const description = describeOperator(given, KEY, basename(path));
  const settings = (['rowPoints', 'colPoints'] as const).flatMap((side): OpenOperator['settings'] =>
    given[side] ? [[side.replace('P', '-p'), holdArray(contentsOf(side, given[side]), side)]] : [],
  );
  return { description, settings, source: () => ({ description, url }), close: () => undefined };
}

async function openProgram(command: string, seconds: number): Promise<OpenOperator> {
  const program = new Program(command, seconds);
  const shape = await program.shape().catch((error: unknown) => {
    program.close();
    throw error;
  });
  const description = { key: KEY, name: 'the program', ...shape, access: 'products' } as const;
  const source = (): OperatorSource => {
    const { port1: own, port2: port } = new MessageChannel();
    const answered = new Int32Array(new SharedArrayBuffer(4));
    const answer = (reply: ProductReply): void => {
      own.postMessage(reply);
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    };
    own.on('message', (request: ProductRequest) => {
      program.product(request, request.isAdjoint ? shape.cols : shape.rows).then(
        (vectors) => answer({ vectors }),
        (error: unknown) => answer({ error: messageOf(error) }),
      );
    });
    own.unref();
    return { description, port, answered };
  };
  return { description, settings: [], source, close: program.close };
}

export async function openOperator({
  operator,
  operatorCommand,
  operatorTimeout = String(USUAL_SECONDS),
  save,
}: Options): Promise<OpenOperator | undefined> {
  if ((operator ?? operatorCommand) === undefined) return undefined;
  if (operator !== undefined && operatorCommand !== undefined)
    throw new InputError('Give --operator or --operator-command, not both.');
  if (save !== undefined)
    throw new InputError(
      'An experiment file never holds code, so --save cannot go with an operator. Use --export for its factors.',
    );
  return operator === undefined
    ? openProgram(operatorCommand ?? '', parseField(TIMEOUT, operatorTimeout))
    : openModule(operator);
}
