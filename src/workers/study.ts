import { methodFor } from '../core/methods/auto';
import type { MethodId } from '../core/methods/registry';
import { EMPTY_REPORT, summaryOnly, withEvent } from '../core/pipeline/report';
import { dimensionOf } from '../core/kernels/catalogue';
import { sizeOf, type Trial, trialIfTooLarge, type TrialRequest } from '../core/studies/study-run';
import type { TrainingState } from '../core/learning/trainer';
import { Engine } from './engine';

const WARM_UP_SIZE = 512;

const STATES = {
  done: 'done',
  stopped: 'stopped',
  refused: 'failed',
  failed: 'failed',
  crashed: 'failed',
} as const;

async function runTrial(engine: Engine, request: TrialRequest): Promise<Trial> {
  let report = EMPTY_REPORT;
  const ending = await engine.run(request, (event) => (report = withEvent(report, event)));
  return {
    state: STATES[ending.state],
    report: {
      ...summaryOnly(report),
      trained:
        'training' in request && ending.state === 'done' ? (ending.result.reply as TrainingState) : undefined,
    },
    message: 'message' in ending ? ending.message : undefined,
  };
}

/**
 * Runs requests one at a time, so that no timing disturbs another, from the cheapest size up. One that fails does not
 * stop the rest. `onChange` hears the state of every trial, in the order of the requests.
 */
export async function runStudy(
  engine: Engine,
  requests: readonly (TrialRequest | undefined)[],
  memoryLimit: number,
  onChange: (trials: readonly (Trial | undefined)[]) => void,
): Promise<readonly (Trial | undefined)[]> {
  let trials = requests.map(
    (request): Trial | undefined =>
      request && (trialIfTooLarge(request, memoryLimit) ?? { state: 'waiting', report: EMPTY_REPORT }),
  );
  const update = (index: number, trial: Trial): void => onChange((trials = trials.with(index, trial)));
  const queue = requests
    .flatMap((request, index) => (request && trials[index]?.state === 'waiting' ? [{ request, index }] : []))
    .sort((a, b) => sizeOf(a.request) - sizeOf(b.request));
  const warmed = new Set<MethodId>();
  let stopped = false;
  onChange(trials);
  for (const { request, index } of queue) {
    const experiment = 'experiment' in request ? request.experiment : undefined;
    if (!stopped) update(index, { state: 'running', report: EMPTY_REPORT });
    // A method's first run also pays for compiling it.
    if (!stopped && experiment && !warmed.has(methodFor(experiment))) {
      warmed.add(methodFor(experiment));
      const small = {
        ...experiment,
        n: Math.min(experiment.n, Math.round(WARM_UP_SIZE ** (1 / dimensionOf(experiment)))),
        seed: experiment.seed + 1,
        until: 'factorize',
      } as const;
      stopped = (await runTrial(engine, { ...request, experiment: small })).state === 'stopped';
    }
    const trial: Trial = stopped
      ? { state: 'stopped', report: EMPTY_REPORT }
      : await runTrial(engine, experiment ? { ...request, experiment, memoryLimit } : request);
    stopped = trial.state === 'stopped';
    update(index, trial);
  }
  return trials;
}
