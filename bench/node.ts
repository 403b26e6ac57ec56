import { Engine } from '../src/workers/engine';
import { nodeHost } from '../src/workers/node-host';
import { type Measure, measureOn } from './measure';

export async function withNodeEngine(use: (engine: Engine) => Promise<void>): Promise<void> {
  const engine = new Engine(nodeHost(new URL('../dist/node/worker.js', import.meta.url)));
  await use(engine).finally(() => engine.close());
}

/** On the built Node workers. */
export function withNodeWorkers(use: (run: Measure) => Promise<void>): Promise<void> {
  return withNodeEngine((engine) => use(measureOn(engine)));
}
