// Runs settings on an engine and keeps the figures. It works in Node and in a page.
import type { FactorizationSummary, Throughput } from '../src/core/pipeline/events';
import { parseSettings } from '../src/core/settings/experiment';
import { type Report, summaryOnly } from '../src/core/pipeline/report';
import { tool } from '../src/core/tools/run/tool';
import type { Engine } from '../src/workers/engine';
import { OpenTool } from '../src/workers/open-tool';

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
  let factorizedAt = NaN;
  const fold: typeof tool.fold = (report, event) => {
    if (event.type === 'factorized') factorizedAt = performance.now();
    return tool.fold(report, event);
  };
  const open = new OpenTool(engine, { ...tool, fold });
  return async (query, { baselines, throughput } = {}) => {
    const experiment = parseSettings(new URLSearchParams(`until=factorize&seed=${++runs}&${query}`));
    const { state, message, report, started, peakBytes = NaN } = await open.run(experiment);
    if (state !== 'done' || !report.factorization) throw new Error(`${query}: ${state}. ${message}`);
    return {
      ...summaryOnly(report),
      factorization: report.factorization,
      waitSeconds: (factorizedAt - started) / 1000,
      peakBytes,
      baselines: baselines ? await open.ask('baselines', {}) : undefined,
      throughput: throughput ? await open.ask('throughput', {}) : undefined,
    };
  };
}
