import { type ReactNode, useId } from 'react';
import { controlName } from '../plots/parts/host';

export interface Option<Value> {
  readonly value: Value;
  readonly label: string;
  readonly detail?: string;
  readonly disabled?: boolean;
}

/** Plain options are given as labels by their values. */
export type Options<Value extends string> = readonly Option<Value>[] | { readonly [One in Value]?: string };

function listOf<Value extends string>(options: Options<Value>): readonly Option<Value>[] {
  if (Array.isArray(options)) return options as Option<Value>[];
  return Object.entries(options as Record<string, string>).map(([value, label]) => ({
    value: value as Value,
    label,
  }));
}

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly value: Value;
  readonly options: Options<Value>;
  readonly onChange: (value: Value) => void;
}

export function Select<Value extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="select" data-control={controlName(label)}>
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value as Value)}>
        {listOf(options).map((option) => (
          <option key={option.value} value={option.value} disabled={option.disabled} title={option.detail}>
            {option.label}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A few options side by side, or as a list with a line about each. They are radio buttons, so the arrow keys move between them. */
export function Segmented<Value extends string>({
  label,
  value,
  options,
  onChange,
  isList,
}: ChoiceProps<Value> & { isList?: boolean }): ReactNode {
  const name = useId();
  return (
    <div
      className={isList ? 'option-list' : 'segmented'}
      data-control={controlName(label)}
      role="radiogroup"
      aria-label={label}
    >
      {listOf(options).map((option) => (
        <label key={option.value}>
          <input
            type="radio"
            name={name}
            checked={option.value === value}
            disabled={option.disabled}
            onChange={() => onChange(option.value)}
          />
          {isList && <b>{option.label}</b>}
          <span>{isList ? option.detail : option.label}</span>
        </label>
      ))}
    </div>
  );
}
