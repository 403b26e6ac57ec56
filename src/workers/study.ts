import { dimensionOf } from '../core/kernels/catalogue';
import type { TrainingState } from '../core/learning/trainer';
import type { MethodId } from '../core/methods/registry';
import { EMPTY_REPORT, summaryOnly, withEvent } from '../core/pipeline/report';
import { methodFor } from '../core/settings/auto';
import type { NormalRanks } from '../core/studies/normal-ranks';
import { runIfTooLarge, sizeOf, type StudyRequest, type StudyRun } from '../core/studies/study-run';
import { Engine } from './engine';

const WARM_UP_SIZE = 512;

const STATES = {
  done: 'done',
  stopped: 'stopped',
  refused: 'failed',
  failed: 'failed',
  crashed: 'failed',
} as const;

async function runOne(engine: Engine, request: StudyRequest): Promise<StudyRun> {
  let report = EMPTY_REPORT;
  const ending = await engine.run(request, (event) => (report = withEvent(report, event)));
  const reply = ending.state === 'done' ? ending.result.reply : undefined;
  return {
    state: STATES[ending.state],
    report: {
      ...summaryOnly(report),
      spectra: { preconditioned: report.spectra.preconditioned },
      trained: 'training' in request ? (reply as TrainingState | undefined) : undefined,
      ranks: 'ranks' in request ? (reply as NormalRanks | undefined) : undefined,
    },
    message: 'message' in ending ? ending.message : undefined,
  };
}

/**
 * Runs requests one at a time, so that no timing disturbs another, from the cheapest size up. One that fails does not
 * stop the rest. `onChange` hears the state of every run, in the order of the requests.
 */
export async function runStudy(
  engine: Engine,
  requests: readonly (StudyRequest | undefined)[],
  memoryLimit: number,
  onChange: (studyRuns: readonly (StudyRun | undefined)[]) => void,
): Promise<readonly (StudyRun | undefined)[]> {
  let studyRuns = requests.map(
    (request): StudyRun | undefined =>
      request && (runIfTooLarge(request, memoryLimit) ?? { state: 'waiting', report: EMPTY_REPORT }),
  );
  const update = (index: number, studyRun: StudyRun): void =>
    onChange((studyRuns = studyRuns.with(index, studyRun)));
  const queue = requests
    .flatMap((request, index) =>
      request && studyRuns[index]?.state === 'waiting' ? [{ request, index }] : [],
    )
    .sort((a, b) => sizeOf(a.request) - sizeOf(b.request));
  const warmed = new Set<MethodId>();
  let stopped = false;
  onChange(studyRuns);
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
      stopped = (await runOne(engine, { ...request, experiment: small })).state === 'stopped';
    }
    const studyRun: StudyRun = stopped
      ? { state: 'stopped', report: EMPTY_REPORT }
      : await runOne(engine, experiment ? { ...request, experiment, memoryLimit } : request);
    stopped = studyRun.state === 'stopped';
    update(index, studyRun);
  }
  return studyRuns;
}
