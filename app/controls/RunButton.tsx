import type { ReactNode } from 'react';
import { estimateCost } from '../../src/core/settings/limits';
import { formatBytes, formatSeconds } from '../../src/core/units';
import { useExperimentStore, usePageExperiment, useRuns } from '../state/experiment-store';
import { expectedSeconds } from '../state/workers';

export function RunButton(): ReactNode {
  const { runNow, stopRun } = useExperimentStore();
  const experiment = usePageExperiment();
  const running = useRuns(({ current }) => current?.state === 'running');
  const rough = (value: number, digits: number): number => Number(value.toPrecision(digits));
  return (
    <div className="action-row run-row">
      <button
        type="button"
        className={running ? 'button' : 'button primary'}
        onClick={running ? stopRun : runNow}
      >
        {running ? 'Stop' : 'Run'}
      </button>
      <p className="hint" data-expected-seconds={expectedSeconds(experiment)}>
        Needs about {formatBytes(rough(estimateCost(experiment).bytes, 2))} and{' '}
        {formatSeconds(rough(expectedSeconds(experiment), 1))}
      </p>
    </div>
  );
}
