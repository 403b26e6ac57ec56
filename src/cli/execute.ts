import { totalmem } from 'node:os';
import { MEMORY_LIMIT_BYTES } from '../core/settings/cost';
import type { RunEvent } from '../core/pipeline/events';
import type { RunRequest, RunResult } from '../core/pipeline/pipeline';
import { EMPTY_REPORT, type Report, withEvent } from '../core/pipeline/report';
import { STAGE_TITLES } from '../core/settings/stages';
import { Engine, resultOf } from '../workers/engine';
import { MemoryLedger } from '../workers/ledger';
import { nodeHost } from '../workers/node-host';
import type { OperatorSource } from '../workers/node-operator';
import { requireRoom, roomToRun } from './address-space';
import { loadedFiles } from './files';

const { maxThreads, memoryBytes } = roomToRun();
const ledger = new MemoryLedger(totalmem(), memoryBytes);

export const memoryLimit = Math.min(MEMORY_LIMIT_BYTES, ledger.limitFor());

let engine: Engine | undefined;

let abort: (reason: Error) => void;
const aborted = new Promise<never>((_, reject) => (abort = reject));
// It may come between two waits, and then fails the next.
aborted.catch(() => undefined);

/** Makes the command fail from outside its run, as a timer or a signal must. */
export function abortRun(reason: Error): void {
  abort(reason);
}

export function unlessAborted<Result>(work: Promise<Result>): Promise<Result> {
  return Promise.race([aborted, work]);
}

export function closeEngine(): void {
  engine?.close();
  engine = undefined;
}

/** Under a limit on address space the workers stay for the next action, as their addresses come free only some time later. */
export async function withEngine<Result>(
  action: (engine: Engine) => Promise<Result>,
  operator?: () => OperatorSource,
): Promise<Result> {
  requireRoom();
  engine ??= new Engine({
    ...nodeHost(new URL(/* @vite-ignore */ './worker.js', import.meta.url), operator),
    ledger,
    maxThreads,
    files: (reference) => loadedFiles.get(reference),
  });
  try {
    return await unlessAborted(action(engine));
  } finally {
    if (maxThreads === Infinity) closeEngine();
  }
}

/** Progress is one line that rewrites itself, and only on a terminal. */
export function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

function show(event: RunEvent): void {
  if (event.type === 'progress')
    showStatus(`${STAGE_TITLES[event.stage]} ${Math.round(100 * event.fraction)}%: ${event.label}`);
  if (event.type === 'warning') {
    showStatus('');
    console.error(`warning: ${event.message}`);
  }
}

export async function execute(
  engine: Engine,
  request: RunRequest,
): Promise<{ report: Report; result: RunResult }> {
  let report = EMPTY_REPORT;
  const ending = await engine.run(request, (event) => {
    report = withEvent(report, event);
    show(event);
  });
  showStatus('');
  return { report, result: resultOf(ending) };
}
