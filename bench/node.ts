import type { FactorizationSummary } from '../src/core/experiment/events';
import { parseSettings } from '../src/core/experiment/experiment';
import type { RunRequest } from '../src/core/experiment/pipeline';
import { type Report, EMPTY_REPORT, withEvent } from '../src/core/experiment/report';
import { Engine } from '../src/workers/engine';
import { nodeHost } from '../src/workers/node-host';

export interface Measured extends Report {
  readonly factorization: FactorizationSummary;
  readonly peakBytes: number;
}

let runs = 0;

/** Runs settings, given as in an address, on the built Node workers. A new seed each time keeps any phase from being reused. */
export type RunInNode = (query: string, request?: Partial<RunRequest>) => Promise<Measured>;

export async function withNodeEngine(use: (engine: Engine) => Promise<void>): Promise<void> {
  const engine = new Engine(nodeHost(new URL('../dist/node/worker.js', import.meta.url)));
  await use(engine).finally(() => engine.close());
}

function runnerOn(engine: Engine): RunInNode {
  return async (query, request) => {
    const experiment = parseSettings(new URLSearchParams(`until=factorize&seed=${++runs}&${query}`));
    let report = EMPTY_REPORT;
    const ending = await engine.run(
      { experiment, ...request },
      (event) => (report = withEvent(report, event)),
    );
    if (ending.state !== 'done' || !report.factorization)
      throw new Error(`${query}: ${JSON.stringify(ending)}`);
    return { ...report, factorization: report.factorization, peakBytes: ending.peakBytes };
  };
}

export function withNodeWorkers(use: (run: RunInNode) => Promise<void>): Promise<void> {
  return withNodeEngine((engine) => use(runnerOn(engine)));
}
