import type { ReactNode } from 'react';
import { estimateCost } from '../../src/core/experiment/limits';
import { formatBytes, formatSeconds } from '../../src/core/experiment/units';
import { startRun, stopRun, useRuns } from '../state/runs';
import { changeExperiment, useSettings } from '../state/settings';
import { expectedSeconds } from '../state/workers';

export function runNow(): void {
  // Accepting what could be read of a bad address may start the run by itself.
  if (useSettings.getState().problems.length > 0) changeExperiment({});
  if (useRuns.getState().current?.state !== 'running') startRun(useSettings.getState().experiment);
}

export function RunButton(): ReactNode {
  const experiment = useSettings((settings) => settings.experiment);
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
      <p className="hint">
        Needs about {formatBytes(rough(estimateCost(experiment).bytes, 2))} and{' '}
        {formatSeconds(rough(expectedSeconds(experiment), 1))}
      </p>
    </div>
  );
}
