// Controls for what a figure shows. Each writes one field of the view, and is told its value, as the figure chooses the usual one.
import type { ComponentProps, ReactNode } from 'react';
import { useExperimentStore } from '../state/experiment-store';
import type { View } from '../state/view';
import { type Options, Segmented, Select } from './Choice';
import { linearScale, Slider } from './Slider';

export type ViewName<Value> = {
  [Name in keyof View]-?: View[Name] extends Value | undefined ? Name : never;
}[keyof View];

interface ViewSliderProps extends Pick<ComponentProps<typeof Slider>, 'name' | 'value' | 'disabled'> {
  readonly view: ViewName<number>;
  readonly label?: string;
  readonly range: readonly [min: number, max: number];
}

export function ViewSlider({ view, range, ...slider }: ViewSliderProps): ReactNode {
  const { changeView } = useExperimentStore();
  const onChange = (value: number): void => changeView({ [view]: value });
  return <Slider inline label={slider.name} scale={linearScale(...range)} {...slider} onChange={onChange} />;
}

interface ViewChoiceProps<Name extends ViewName<string>> {
  readonly view: Name;
  readonly label: string;
  readonly value: NonNullable<View[Name]>;
  readonly options: Options<NonNullable<View[Name]>>;
  /** A list that drops down, in place of options side by side. */
  readonly isMenu?: boolean;
}

export function ViewChoice<Name extends ViewName<string>>({
  view,
  isMenu,
  ...choice
}: ViewChoiceProps<Name>): ReactNode {
  const { changeView } = useExperimentStore();
  const Choice = isMenu ? Select : Segmented;
  return <Choice {...choice} onChange={(value) => changeView({ [view]: value })} />;
}
