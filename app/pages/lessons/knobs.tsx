// Controls for any setting of a step, by its name in an address. A parameter is param=NAME.

import type { ReactNode } from 'react';
import { type Pairs, settingText, writeFields } from '../../../src/core/settings/field';
import { Segmented } from '../../controls/Choice';
import { linearScale, powerScale, Slider } from '../../controls/Slider';
import { useSettings } from '../../state/experiment-store';
import type { Route } from '../../state/route';
import { readingOf } from '../../state/tool-use';
import { viewSettingsOf } from '../../state/view';
import { changeSettings, toolUseOn, useStepState } from './step-state';

/** Those at their defaults too. */
function settingsIn(route: Route): Pairs {
  const tool = toolUseOn(route)?.tool;
  return tool ? writeFields(tool.fields, readingOf(tool, route).settings, [], {}) : [];
}

function useSetting(name: string): [value: string | undefined, change: (value: string | number) => void] {
  const stepState = useStepState();
  const value = useSettings((route) =>
    [...settingsIn(route), ...viewSettingsOf(route.view)]
      .map((pair) => pair.join('='))
      .find((pair) => pair.startsWith(`${name}=`)),
  );
  return [value?.slice(name.length + 1), (to) => changeSettings(stepState, `${name}=${to}`)];
}

interface KnobProps {
  readonly set: string;
  readonly label: string;
  readonly min: number;
  readonly max: number;
  readonly step?: number;
  /** If given, the slider moves through its powers. */
  readonly base?: number;
}

export function Knob({ set, label, min, max, step = 1, base }: KnobProps): ReactNode {
  const [value, change] = useSetting(set);
  const power = (end: number): number => Number((Math.log(end) / Math.log(base ?? 10)).toFixed(9));
  const scale = base ? powerScale(base, power(min), power(max), step) : linearScale(min, max, step);
  return (
    <Slider
      inline
      name={label}
      label={label}
      value={Number(value ?? min)}
      scale={scale}
      format={settingText}
      onChange={change}
    />
  );
}

/** `options` are VALUE:LABEL, with commas between them. */
export function Switch({ set, label, options }: { set: string; label: string; options: string }): ReactNode {
  const [value, change] = useSetting(set);
  const choices = options
    .split(',')
    .map((option) => option.trim().split(':'))
    .map(([choice, text = choice]) => ({ value: choice, label: text }));
  return <Segmented label={label} value={value ?? choices[0].value} options={choices} onChange={change} />;
}
