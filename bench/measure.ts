// Runs settings on an engine and keeps the figures. It works in Node and in a page.
import type { FactorizationSummary, Throughput } from '../src/core/pipeline/events';
import { parseSettings } from '../src/core/settings/experiment';
import { EMPTY_REPORT, type Report, summaryOnly, withEvent } from '../src/core/pipeline/report';
import type { Engine } from '../src/workers/engine';

export interface Measured extends Report {
  readonly factorization: FactorizationSummary;
  /** From the request until the factors are built and checked. On a first run the workers' start is part of it. */
  readonly waitSeconds: number;
  readonly peakBytes: number;
  readonly throughput?: Throughput;
}

export interface Extras {
  readonly baselines?: boolean;
  readonly throughput?: boolean;
}

/** Takes settings as in an address. A new seed each time keeps any stage from being reused. */
export type Measure = (query: string, extras?: Extras) => Promise<Measured>;

let runs = 0;

export function measureOn(engine: Engine): Measure {
  return async (query, { baselines, throughput } = {}) => {
    const experiment = parseSettings(new URLSearchParams(`until=factorize&seed=${++runs}&${query}`));
    let report = EMPTY_REPORT;
    let waitSeconds = NaN;
    const start = performance.now();
    const ending = await engine.run({ experiment, baselines }, (event) => {
      if (event.type === 'factorized') waitSeconds = (performance.now() - start) / 1000;
      report = withEvent(report, event);
    });
    if (ending.state !== 'done' || !report.factorization)
      throw new Error(`${query}: ${JSON.stringify(ending)}`);
    return {
      ...summaryOnly(report),
      factorization: report.factorization,
      waitSeconds,
      peakBytes: ending.peakBytes,
      throughput: throughput
        ? await engine.reply({ experiment, query: { name: 'throughput', details: {} } })
        : undefined,
    };
  };
}
