// The runs of a study, one at a time, so that no timing disturbs another.
import { ComputationError, InputError } from '../errors';
import { dimensionOf } from '../kernels/catalogue';
import { TrainingRun } from '../learning/trainer';
import type { MethodId } from '../methods/registry';
import { Pipeline } from '../pipeline/pipeline';
import { EMPTY_REPORT, reportOf, summaryOnly } from '../pipeline/report';
import { methodFor } from '../settings/auto';
import type { Experiment } from '../settings/experiment';
import { withArena } from '../simd/arena';
import { measureNormalRanks } from './normal-ranks';
import { type Findings, runIfTooLarge, type StudyRequest, type StudyRun, type StudyRuns } from './study-run';

const WARM_UP_SIZE = 512;

export class Study {
  readonly #pipeline = new Pipeline();
  readonly #warmed = new Set<MethodId>();

  constructor(readonly memoryLimit: number) {}

  /** From the smallest size up. One that fails does not stop the rest. `onChange` hears the state of every run. */
  run(requests: readonly (StudyRequest | undefined)[], onChange: (studyRuns: StudyRuns) => void): void {
    let studyRuns: StudyRuns = requests.map(
      (request) =>
        request && (runIfTooLarge(request, this.memoryLimit) ?? { state: 'waiting', report: EMPTY_REPORT }),
    );
    const queue = requests
      .flatMap((request, index) =>
        request && studyRuns[index]?.state === 'waiting' ? { request, index } : [],
      )
      .sort((a, b) => a.request.settings.n - b.request.settings.n);
    try {
      for (const { request, index } of queue) {
        onChange(studyRuns.with(index, { state: 'running', report: EMPTY_REPORT }));
        studyRuns = studyRuns.with(index, this.#attempt(request));
      }
    } finally {
      this.#pipeline.release();
    }
    onChange(studyRuns);
  }

  #attempt(request: StudyRequest): StudyRun {
    try {
      return { state: 'done', report: this.#measure(request) };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
      return { state: 'failed', report: EMPTY_REPORT, message: error.message };
    }
  }

  #measure(request: StudyRequest): Findings {
    switch (request.kind) {
      case 'ranks':
        return { ...EMPTY_REPORT, ranks: measureNormalRanks(request.settings) };
      case 'train':
        return withArena((arena) => {
          const run = new TrainingRun(arena, request.settings);
          run.advance(Infinity);
          return { ...EMPTY_REPORT, trained: run.state().summary, rivals: run.rivals() };
        });
      case 'run': {
        const { settings: experiment, baselines } = request;
        this.#warmUp(experiment, baselines);
        const report = reportOf((emit) =>
          this.#pipeline.run({ experiment, baselines, memoryLimit: this.memoryLimit }, emit),
        );
        return { ...summaryOnly(report), spectra: { preconditioned: report.spectra.preconditioned } };
      }
    }
  }

  /** A method's first run also pays for compiling it. */
  #warmUp(experiment: Experiment, baselines?: boolean): void {
    if (this.#warmed.has(methodFor(experiment))) return;
    this.#warmed.add(methodFor(experiment));
    const n = Math.min(experiment.n, Math.round(WARM_UP_SIZE ** (1 / dimensionOf(experiment))));
    this.#attempt({
      kind: 'run',
      settings: { ...experiment, n, seed: experiment.seed + 1, until: 'factorize' },
      baselines,
    });
  }
}

export function describeStudy(studyRuns: StudyRuns): { fraction: number; label: string } {
  const total = studyRuns.filter(Boolean).length;
  const left = studyRuns.filter((run) => run?.state === 'waiting' || run?.state === 'running').length;
  return { fraction: 1 - left / (total || 1), label: `Run ${Math.min(total, total - left + 1)} of ${total}` };
}
