import type { ReactNode } from 'react';
import { readFields, settingText } from '../../src/core/settings/field';
import { DAMP } from '../../src/core/settings/fields';
import { Term } from '../text/Term';
import { powerScale, Slider } from './Slider';

interface DampSliderProps {
  readonly value: number;
  /** The track's ends. */
  readonly least: number;
  readonly most: number;
  readonly inline?: boolean;
  readonly onChange: (damp: number) => void;
}

export function DampSlider({ least, most, ...slider }: DampSliderProps): ReactNode {
  const [low, high] = [least, most].map((end) => Math.round(4 * Math.log10(end)) / 4);
  const parse = (text: string): number | string => {
    const { damp } = readFields({ damp: DAMP }, [[DAMP.flag, text]]).values;
    return typeof damp === 'number' ? damp : 'λ must be a number from 0 to 1e100.';
  };
  return (
    <Slider
      {...slider}
      name="damp"
      label={<Term id="damping" />}
      scale={powerScale(10, low, high, 0.25)}
      format={settingText}
      parse={parse}
    />
  );
}
