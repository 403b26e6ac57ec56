import type { ReactNode } from 'react';
import { METHODS } from '../../src/core/methods/registry';
import { preconditionerOf } from '../../src/core/preconditioners/contenders';
import { methodFor } from '../../src/core/settings/auto';
import type { Experiment } from '../../src/core/settings/experiment';
import type { FieldName } from '../../src/core/settings/fields';
import { whyUnused } from '../../src/core/settings/unused';
import { formatBytes } from '../../src/core/units';
import { useExperiment, useExperimentStore, usePageExperiment } from '../state/experiment-store';
import { engine, useMemoryLimit } from '../state/workers';
import { Term } from '../text/Term';
import { Select } from './Choice';
import { TOLERANCE_SCALE } from './MethodControls';
import { SettingSlider } from './SettingSlider';
import { linearScale, powerScale } from './Slider';

function MemoryHint(): ReactNode {
  return <p className="hint">A run may use {formatBytes(useMemoryLimit())} of memory in this tab.</p>;
}

/** Under a control that does nothing to this page's run. */
function UnusedHint({ field, controls }: { field: FieldName; controls: string }): ReactNode {
  const experiment = usePageExperiment();
  const isSolving = useExperiment(({ solve }) => solve !== undefined) && !experiment.race;
  const reason = whyUnused(field, experiment);
  const isUnused = reason && !(isSolving && !whyUnused(field, experiment, 'solve'));
  return (
    isUnused && (
      <p className="hint">
        {controls} no effect here, as {reason}.
      </p>
    )
  );
}

/** A race of Ġs with tolerances of their own gives the new one to its last. */
function withInverseTol({ race }: Experiment, inverseTol: number): Partial<Experiment> {
  const contenders = race?.split(',') ?? [];
  const last = contenders.findLastIndex((contender) => preconditionerOf(contender) === 'inverse');
  if (last < 0 || contenders.includes('inverse')) return { inverseTol };
  return { inverseTol, race: contenders.with(last, 'inverse').join() };
}

export function AdvancedControls({ choosesEnd }: { choosesEnd?: boolean }): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const experiment = useExperiment();
  const onPage = usePageExperiment();
  return (
    <details>
      <summary>Advanced</summary>
      {choosesEnd && (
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
      <UnusedHint field="precision" controls="The precision has" />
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
        changesFor={(inverseTol) => withInverseTol(experiment, inverseTol)}
      />
      <SettingSlider
        field="skeletonTol"
        label="Of its skeletons alone"
        value={experiment.skeletonTol ?? experiment.inverseTol ?? experiment.tol}
        scale={TOLERANCE_SCALE}
      />
      {whyUnused('skeletonTol', onPage) ? (
        <UnusedHint field="skeletonTol" controls="The settings of Ġ have" />
      ) : (
        <UnusedHint field="inverseTol" controls="The tolerance of Ġ has" />
      )}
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
      <UnusedHint field="maxIterations" controls="The residual and the limit have" />
      <SettingSlider field="seed" label="Seed" value={experiment.seed} scale={linearScale(0, 20)} />
      {engine.host.canShareMemory ? (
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
