// The settings of a spectrum, for its page and its command.
import {
  atStage,
  choice,
  type Field,
  file,
  numbers,
  positive,
  type SettingsOf,
  text,
  THREADS,
  whole,
  withDefault,
} from '../settings/field';
import { DAMP } from '../settings/fields';
import { sliceText } from '../user-text';
import type { Series } from './reading/read-series';
import { READING_FIELDS } from './reading/settings';

/** Of the polynomial that is fitted with the waves. With `auto` the samples decide. */
export const DEGREES = { auto: undefined, none: 0, linear: 1, quadratic: 2, cubic: 3 };
export const TRENDS = Object.keys(DEGREES) as (keyof typeof DEGREES)[];

const MAX_LABEL = 60;

function label(flag: string, help: string): Field<string> {
  return {
    ...text(flag, help, `at most ${MAX_LABEL} characters`, ({ length }) => length <= MAX_LABEL),
    isFromFile: true,
  };
}

export const SPECTRUM_FIELDS = {
  /** Once it is read, a row a sample: time, value, and any uncertainty. */
  series: file('series', 'a table with times and values; by default the CO₂ at Mauna Loa', 'series'),
  // The series that was read holds their effect. They stay so that a command can read its file again.
  ...atStage('view', {
    ...READING_FIELDS,
    timeLabel: label('time-label', 'what its times are'),
    valueLabel: label('value-label', 'what its values are'),
    leftOut: { ...withDefault(whole('left-out', 'its rows without a value', 0, 1e9), 0), isFromFile: true },
  }),
  trend: withDefault(choice('trend', 'the polynomial that is fitted with the waves', TRENDS), 'auto'),
  maxFrequency: positive(
    'max-frequency',
    'the highest frequency, in cycles a unit of time; by default the samples decide',
  ),
  damp: { ...DAMP, help: 'asks for the least-squares spectrum, with this λ' },
  gap: numbers('gap', 'the first and last time of a stretch to leave out', 2, -1e300, 1e300),
  threads: THREADS,
};

export type SpectrumSettings = SettingsOf<typeof SPECTRUM_FIELDS>;

/** What reading a table has settled. */
export function settingsFromSeries({
  timeLabel,
  valueLabel,
  unit,
  leftOut,
}: Series): Partial<SpectrumSettings> {
  return {
    timeLabel: sliceText(timeLabel, 0, MAX_LABEL),
    valueLabel: sliceText(valueLabel, 0, MAX_LABEL),
    unit,
    leftOut,
  };
}
