import type { ReactNode } from 'react';
import { METHODS } from '../../src/core/methods/registry';
import { methodFor } from '../../src/core/settings/auto';
import { formatBytes } from '../../src/core/units';
import { useExperimentStore, useSettings } from '../state/experiment-store';
import { canShareMemory, engine, useMemoryLimit } from '../state/workers';
import { Term } from '../text/Term';
import { Select } from './Choice';
import { TOLERANCE_SCALE } from './MethodControls';
import { SettingSlider } from './SettingSlider';
import { linearScale, powerScale } from './Slider';

function MemoryHint(): ReactNode {
  return <p className="hint">A run may use {formatBytes(useMemoryLimit())} of memory in this tab.</p>;
}

export function AdvancedControls(): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const page = useSettings((settings) => settings.page);
  const experiment = useSettings((settings) => settings.experiment);
  return (
    <details>
      <summary>Advanced</summary>
      {page === 'factorize' && (
        <Select
          label="Run until"
          value={experiment.until}
          options={[
            { value: 'factorize', label: 'Factorized' },
            { value: 'invert', label: 'Inverted' },
            { value: 'solve', label: 'Solved' },
            { value: 'spectra', label: 'The end' },
          ]}
          onChange={(until) => changeExperiment({ until })}
        />
      )}
      {METHODS[methodFor(experiment)].stages.includes('sweep-out') && (
        <Select
          label="Sweeps"
          value={experiment.sweeps}
          options={[
            { value: 'both', label: 'Out and in' },
            { value: 'out', label: 'Out only' },
            { value: 'none', label: 'None' },
          ]}
          onChange={(sweeps) => changeExperiment({ sweeps })}
        />
      )}
      <Select
        label="Precision"
        value={experiment.precision}
        options={[
          { value: 'auto', label: 'Automatic' },
          { value: 'double', label: 'Double' },
          { value: 'single', label: 'Single' },
        ]}
        onChange={(precision) => changeExperiment({ precision })}
      />
      <Select
        label="Check"
        value={experiment.check}
        options={[
          { value: 'auto', label: 'Automatic' },
          { value: 'sampled', label: 'Sampled rows' },
          { value: 'full', label: 'Every entry' },
        ]}
        onChange={(check) => changeExperiment({ check })}
      />
      <Select
        label="Skeletons"
        value={experiment.skeletonization}
        options={[
          { value: 'plain', label: 'Plain' },
          { value: 'cholesky', label: 'Cholesky-scaled' },
        ]}
        onChange={(skeletonization) => changeExperiment({ skeletonization })}
      />
      <SettingSlider
        field="inverseTol"
        label={
          <>
            Tolerance of <Term id="Gdot" />
          </>
        }
        value={experiment.inverseTol ?? experiment.tol}
        scale={TOLERANCE_SCALE}
      />
      <SettingSlider
        field="skeletonTol"
        label="Of its skeletons alone"
        value={experiment.skeletonTol ?? experiment.inverseTol ?? experiment.tol}
        scale={TOLERANCE_SCALE}
      />
      {(experiment.inverseTol ?? experiment.skeletonTol) !== undefined && (
        <button
          type="button"
          className="link-button"
          onClick={() => changeExperiment({ inverseTol: undefined, skeletonTol: undefined })}
        >
          Follow the error asked
        </button>
      )}
      <SettingSlider
        field="solveTol"
        label="Residual to reach"
        value={experiment.solveTol}
        scale={powerScale(10, -14, -1)}
      />
      <SettingSlider
        field="maxIterations"
        label="Iteration limit"
        value={experiment.maxIterations}
        scale={linearScale(100, 10000, 100)}
      />
      <SettingSlider field="seed" label="Seed" value={experiment.seed} scale={linearScale(0, 20)} />
      {canShareMemory ? (
        <SettingSlider
          field="threads"
          label="Threads"
          value={engine.threadsFor(experiment.threads)}
          scale={linearScale(1, Math.max(2, navigator.hardwareConcurrency))}
        />
      ) : (
        <p className="hint">
          {crossOriginIsolated
            ? 'This browser shares no memory between workers'
            : 'This host is not cross-origin isolated'}
          , so runs use one thread.
        </p>
      )}
      <MemoryHint />
    </details>
  );
}
