import type { ReactNode } from 'react';
import type { Experiment } from '../../src/core/settings/experiment';
import { settingText } from '../../src/core/settings/field';
import { FIELDS } from '../../src/core/settings/fields';
import { useExperimentStore } from '../state/experiment-store';
import { parserOf, Slider, type SliderScale } from './Slider';

type NumericName = {
  [Name in keyof typeof FIELDS]: NonNullable<Experiment[Name]> extends number ? Name : never;
}[keyof typeof FIELDS];

interface SettingSliderProps {
  readonly field: NumericName;
  readonly label: ReactNode;
  readonly value: number;
  readonly scale: SliderScale;
  readonly inline?: boolean;
  /** Where other settings follow this one. */
  readonly changesFor?: (value: number) => Partial<Experiment>;
}

/** A slider for one setting of the experiment. Typed text passes the same gate as the address does. */
export function SettingSlider({ field, changesFor, ...slider }: SettingSliderProps): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const { flag } = FIELDS[field];
  return (
    <Slider
      {...slider}
      name={flag}
      format={settingText}
      parse={parserOf(FIELDS[field])}
      onChange={(value) => changeExperiment(changesFor?.(value) ?? { [field]: value })}
    />
  );
}
