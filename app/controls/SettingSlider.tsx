import type { ReactNode } from 'react';
import { type Experiment, readSettings } from '../../src/core/settings/experiment';
import { FIELDS, settingText } from '../../src/core/settings/fields';
import { useExperimentStore } from '../state/experiment-store';
import { Slider, type SliderScale } from './Slider';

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
  const parse = (text: string): number | string => {
    const { experiment, problems } = readSettings([[flag, text]]);
    return problems[0] ?? (experiment[field] as number);
  };
  return (
    <Slider
      {...slider}
      name={flag}
      format={settingText}
      parse={parse}
      onChange={(value) => changeExperiment(changesFor?.(value) ?? { [field]: value })}
    />
  );
}
