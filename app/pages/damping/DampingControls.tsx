import type { ReactNode } from 'react';
import { describeFile } from '../../../src/core/kernels/files';
import { dampingOf } from '../../../src/core/settings/solvers';
import { NO_VECTORS } from '../../../src/core/settings/vectors';
import { Segmented } from '../../controls/Choice';
import { DampSlider } from '../../controls/DampSlider';
import { FileButton } from '../../controls/FileButton';
import { FileChip } from '../../controls/FileChip';
import { Section } from '../../controls/Section';
import { ExperimentSetting } from '../../controls/setting-controls';
import { powerScale } from '../../controls/Slider';
import { useExperiment, useExperimentStore, usePageExperiment, useRuns } from '../../state/experiment-store';
import { openFile } from '../../state/opening';
import { withDamping } from './changes';

const USUAL_NOISE_LEVEL = 0.05;

function RightHandSide(): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const { rhs } = usePageExperiment();
  const noise = useExperiment((experiment) => experiment.noise);
  const remove = (): void => changeExperiment({ ...NO_VECTORS, rhs: undefined });
  if (!rhs)
    return <FileButton onFile={(opened) => openFile(opened, 'vector')}>Your right-hand side…</FileButton>;
  return (
    <>
      <FileChip removal="Race on a test signal" onRemove={remove}>
        u from {describeFile(rhs).name}
      </FileChip>
      {noise > 0 && <p className="hint">Noise is added only to a test signal, and not to your data.</p>}
    </>
  );
}

function NoiseLevel(): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const { noiseLevel } = usePageExperiment();
  return (
    <>
      <Segmented
        label="Rule"
        value={noiseLevel ? 'known' : 'unknown'}
        options={{ unknown: 'Noise unknown', known: 'Known' }}
        onChange={(value) =>
          changeExperiment({ noiseLevel: value === 'known' ? USUAL_NOISE_LEVEL : undefined })
        }
      />
      {noiseLevel && (
        <ExperimentSetting.Slider
          field="noiseLevel"
          label="Noise level"
          scale={powerScale(10, -6, -0.25, 0.25)}
        />
      )}
    </>
  );
}

/** What a solve minimizes, and on the Solve page its data. */
export function DampingControls(): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const experiment = usePageExperiment();
  const path = useRuns(
    ({ current, finished }) => (current?.report.damping ?? finished?.report.damping)?.path,
  );
  const { weights, rhs, noiseLevel, n, race, image } = experiment;
  const damping = dampingOf(experiment);
  const largest = path?.largest ?? Math.sqrt(n);
  const dampings = {
    none: undefined,
    auto: 'auto',
    fixed: path?.chosen || Number((largest / 100).toPrecision(1)),
  } as const;
  return (
    <Section title="Data and damping">
      {race && !image && <RightHandSide />}
      <Segmented<keyof typeof dampings>
        label="Damping"
        value={damping === undefined ? 'none' : damping === 'auto' ? 'auto' : 'fixed'}
        options={{ none: 'Undamped', auto: 'Auto', fixed: 'Fixed' }}
        onChange={(value) => changeExperiment(withDamping(experiment, dampings[value]))}
      />
      {typeof damping === 'number' && !race && (
        <DampSlider
          value={damping}
          least={1e-6 * largest}
          most={largest}
          onChange={(damp) => changeExperiment({ damp })}
        />
      )}
      {damping === 'auto' && (rhs || noiseLevel || !race) && <NoiseLevel />}
      {weights ? (
        <FileChip removal="Weigh all rows alike" onRemove={() => changeExperiment({ weights: undefined })}>
          Weights from {describeFile(weights).name}
        </FileChip>
      ) : (
        <FileButton onFile={(file) => openFile(file, 'weights')}>Weights for the rows…</FileButton>
      )}
    </Section>
  );
}
