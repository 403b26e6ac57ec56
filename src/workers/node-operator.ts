// How each of Node's workers comes by the user's operator: it loads their module, or asks the main thread to ask their program.
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { InputError, messageOf } from '../core/errors';
import { codeFor, type UserOperator } from '../core/formats/user-code';
import type { OperatorDescription } from '../core/kernels/operator-description';
import { holdOperator, type OperatorCode } from '../core/kernels/own-operator';
import type { ComplexArray } from '../core/linalg/matrix';

export interface ProductRequest {
  readonly isAdjoint: boolean;
  readonly vectors: ComplexArray;
}

export type ProductReply = { readonly vectors: ComplexArray } | { readonly error: string };

/** A worker sleeps on `answered` until the reply is on the port. */
export interface ProgramLine {
  readonly port: MessagePort;
  readonly answered: Int32Array;
}

export type OperatorSource = { readonly description: OperatorDescription } & (
  { readonly url: string } | ProgramLine
);

/** Its default export, or else its named ones. What it logs goes to standard error, as standard output is for results. */
export async function importOperator<Given extends UserOperator>(url: string, name: string): Promise<Given> {
  const { log } = console;
  console.log = console.error;
  try {
    const exported = (await import(/* @vite-ignore */ url)) as Given & { default?: Given };
    return exported.default ?? exported;
  } catch (error) {
    throw new InputError(`Cannot load ${name}. ${messageOf(error)}`);
  } finally {
    console.log = log;
  }
}

function askingOn({ port, answered }: ProgramLine): OperatorCode {
  return {
    product: (isAdjoint, vectors) => {
      Atomics.store(answered, 0, 0);
      port.postMessage({ isAdjoint, vectors } satisfies ProductRequest);
      Atomics.wait(answered, 0, 0);
      const reply = receiveMessageOnPort(port)?.message as ProductReply;
      if ('error' in reply) throw new InputError(reply.error);
      return reply.vectors;
    },
  };
}

export async function loadOperator(source: OperatorSource): Promise<void> {
  const { description } = source;
  if ('port' in source) return void holdOperator(description.key, askingOn(source));
  const code = codeFor(await importOperator(source.url, description.name), description);
  console.log = console.error;
  holdOperator(description.key, { ...code, isOnEveryThread: true });
}
