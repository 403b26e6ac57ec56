import type { ReactNode } from 'react';
import { ExperimentSetting } from '../../controls/setting-controls';
import { powerScale } from '../../controls/Slider';
import { usePageExperiment } from '../../state/experiment-store';
import { withNoise } from './changes';

const SCALE = powerScale(10, -6.5, 0, 0.5);

export function NoiseSlider(): ReactNode {
  const experiment = usePageExperiment();
  return (
    <ExperimentSetting.Slider
      inline
      field="noise"
      label="noise"
      shown={experiment.noise}
      scale={{ ...SCALE, toValue: (position) => (position < -6 ? 0 : SCALE.toValue(position)) }}
      changesFor={(noise) => withNoise(experiment, noise)}
    />
  );
}
