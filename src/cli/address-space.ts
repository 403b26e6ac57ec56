// Running under a limit on address space, as `ulimit -v` and many batch systems set.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { ComputationError } from '../core/errors';
import { MAX_BYTES } from '../core/simd/memory';
import { formatBytes } from '../core/units';

/**
 * V8 reserves 10 GiB of addresses around every WebAssembly memory, however small, so that a stray access traps.
 * With this flag it checks each access instead. Node reads it only as it starts.
 */
const NO_GUARDS = '--disable-wasm-trap-handler';
/** Below this, the guards of a pool and of its successor may leave no room for the threads. */
const ROOM_FOR_GUARDS = 32 * 2 ** 30;
/** The addresses that Node itself takes, with room for its arrays, and those that each thread adds. */
const NODE_BYTES = 1.4e9;
const THREAD_BYTES = 0.15e9;
/** Threads may take this share of what Node leaves, and the memory gets the rest. */
const THREADS_SHARE = 0.35;
const MIN_MEMORY_BYTES = 50e6;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Only Linux enforces one. */
function addressLimit(): number {
  try {
    return Number(
      /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity,
    );
  } catch {
    return Infinity;
  }
}

export interface Room {
  readonly maxThreads: number;
  readonly memoryBytes: number;
}

/** V8 aborts the process if a thread finds no room, so the limit is shared out beforehand. */
export function roomToRun(): Room {
  const limit = addressLimit();
  if (limit === Infinity) return { maxThreads: Infinity, memoryBytes: MAX_BYTES };
  const left = limit - NODE_BYTES;
  const maxThreads = Math.max(1, Math.floor((THREADS_SHARE * left) / THREAD_BYTES));
  return { maxThreads, memoryBytes: Math.min(MAX_BYTES, left - maxThreads * THREAD_BYTES) };
}

export function requireRoom(): void {
  if (roomToRun().memoryBytes > MIN_MEMORY_BYTES) return;
  throw new ComputationError(
    `Address space is limited to ${formatBytes(addressLimit())}, which leaves no room to compute. Raise the limit, as with ulimit -v 8000000.`,
  );
}

export function needsRestart(): boolean {
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS ?? '').split(' ')];
  return addressLimit() < ROOM_FOR_GUARDS && !flags.includes(NO_GUARDS);
}

/** Runs the same command in a second process, and ends as that one does. */
export async function restartWithoutGuards(): Promise<void> {
  if (!process.allowedNodeEnvironmentFlags.has(NO_GUARDS)) {
    throw new ComputationError(
      `Address space is limited to ${formatBytes(addressLimit())}, and Node ${process.versions.node} reserves 11 GB of it for each WebAssembly memory. Lift the limit with ulimit -v unlimited, or use a Node that has ${NO_GUARDS}.`,
    );
  }
  const child = spawn(process.execPath, [NO_GUARDS, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    // Otherwise glibc reserves another 64 MB for each thread that allocates.
    env: { MALLOC_ARENA_MAX: '2', ...process.env },
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  process.exitCode = code ?? 128 + constants.signals[signal];
}
